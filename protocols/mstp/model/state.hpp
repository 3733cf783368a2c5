#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "models/queues/queues.hpp"
#include "models/ring.hpp"
#include "protocols/mstp/model/layout.hpp"

// The state of a running bus, as plain data. The rules are in the files beside this one.

namespace fddisim::mstp {

/// What a device is doing. `wait`, `pass` and `poll` are the states of the standard's manager that
/// end with a time-out. In the modes from `use` on, it does that thing at the time `due`.
enum class Mode : std::uint8_t {
  off,
  idle,
  sending,
  wait,
  pass,
  poll,
  /// Sends its next frame as the token's holder: the states Use and Done.
  use,
  pass_token,
  /// Goes on as after a poll that was not answered.
  end_poll,
  answer_poll,
  reply,
  postpone
};

/// A reply that a node owes.
struct Reply {
  std::uint32_t request = 0;
  std::uint32_t feed = 0;
  /// The station that has it, and the one that it goes to.
  int from = 0;
  int to = 0;
  Ticks ready{0};
  /// When the request will have been given up.
  Ticks expires{0};
};

/// A node, or a second device with its address.
struct Device {
  Mode mode = Mode::off;
  bool sole = false;
  /// It has repeated the token that it is passing.
  bool repeated = false;
  /// NS and PS of the standard, as addresses; TC and FC.
  int successor = 0;
  int polled = 0;
  int token_count = 0;
  int frame_count = 0;
  Ticks usage_delay{0};
  /// When the oldest of its repeats and postponed replies is queued.
  Ticks extra_due = never;
  /// See Mode. In `wait`, `pass` and `poll`, it is the end of its own last frame.
  Ticks due{0};
  /// What its next time-out is late by; see `timer_step` in line.cpp.
  Ticks lateness{0};
  Ticks up_since{0};
  Reply reply = {};

  // The rest serves only to name the causes of misses and to steer splitting.

  /// When it last sent a new frame, and since when its queue has not been empty.
  Ticks last_sent = -never;
  Ticks busy_since{0};
  /// The new frames that it has sent since then.
  int sent_since = 1;
  /// Set while it is out of the ring: a guess of when it will be back.
  Ticks back_at = never;
  /// When it last came back, and why it had been out.
  Ticks rejoined = -never;
  Cause why_out = Cause::token_loss;
};

/// A frame on the line.
struct Transmission {
  int device;
  FrameType type;
  /// An address.
  int to;
  Ticks start;
  Ticks end;
  /// How long after its start it is first damaged.
  Ticks damaged_after = never;
  bool collided = false;
  /// Its sender holds the token, or has gone off while sending it.
  bool with_token = false;
  bool orphaned = false;
  /// The request that it is or answers; 0 for none.
  std::uint32_t request = 0;
  /// For a request: its source.
  std::uint32_t feed = 0;
  /// For one-way data: the frame, and the part of its loss that has been tallied.
  std::optional<Queues::Sent> data = {};
  double tallied_loss = 0;

  [[nodiscard]] bool damaged() const { return damaged_after != never; }
};

/// A request that has been sent at least once. It is kept until it is settled and its repeats have
/// left the queue, or until the application gives up.
struct Request {
  std::uint32_t id;
  Queues::Sent frame;
  int from;
  int to;
  std::uint32_t list;
  Ticks arrival;
  Ticks busy_since;
  Ticks answered = never;
  /// The attempts that have been sent, and those of them that are lost.
  int sent = 0;
  int lost = 0;
  Cause lost_to = Cause::damaged_frame;
  /// How long its latest reply takes to be ready, and when that is.
  Ticks reply_delay{0};
  Ticks reply_ready{0};
};

/// How far a source is in its poll list.
struct Turn {
  std::size_t destination = 0;
  /// The requests of the present list that have left the queue.
  int taken = 0;
  std::uint32_t list = 0;
  Ticks last_arrival = -never;
};

/// A poll list with requests that are not settled yet.
struct OpenList {
  std::uint32_t id;
  Ticks start;
  int left;
};

/// A time in which the bus stood still.
struct Stop {
  Ticks start = never;
  Ticks end = never;
  Cause cause = Cause::token_loss;
};

struct State {
  State(const Layout& shared, StreamKey key, Start start);

  [[nodiscard]] Device& device(int index) { return devices[static_cast<std::size_t>(index)]; }
  [[nodiscard]] const Device& device(int index) const {
    return devices[static_cast<std::size_t>(index)];
  }
  [[nodiscard]] int station_of(int index) const {
    return layout->station_of[static_cast<std::size_t>(index)];
  }
  [[nodiscard]] const Node& node_of(int index) const { return layout->bus.node(station_of(index)); }
  [[nodiscard]] int station_at(int address) const {
    return layout->node_at[static_cast<std::size_t>(address)];
  }
  /// The managers at an address that are on.
  [[nodiscard]] int managers_at(int address) const {
    return managers[static_cast<std::size_t>(address)];
  }
  /// The time of a station's oldest queued frame, which may lie in the future.
  [[nodiscard]] Ticks next_frame(int station) const {
    return std::min(queues.head_arrival(static_cast<std::size_t>(station)),
                    device(station).extra_due);
  }

  void count(Counter counter) const { records.row[layout->column(counter)] += 1; }
  void note(const EventKind& kind, int index, Ticks span = Ticks{0},
            int peer = RingEvent::nobody) const {
    records.note({kind, now, station_of(index), span, peer});
  }
  /// Changes a device's mode, and keeps `active` up to date.
  void set_mode(int index, Mode mode, Ticks due = Ticks{0});
  /// Draws `clean` anew.
  void draw_next_error();
  /// Moves all times to a clock that starts now.
  void restart_clock();

  const Layout* layout;
  Random random;
  Queues queues;
  Records records;
  /// No arrival after this has had any effect.
  Ticks now{0};

  std::vector<Device> devices;
  /// The devices that are neither off nor idle.
  std::vector<int> active;
  /// Scratch space, kept to avoid allocations.
  std::vector<int> listeners;
  std::array<std::uint8_t, wire::highest_manager + 1> managers{};

  /// The frames being sent. They belong to a burst: one frame, or several that overlap.
  std::vector<Transmission> line;
  Ticks burst_start{0};
  bool burst_collided = false;
  /// The end of the last burst.
  Ticks silent_since{0};
  /// The time on the wire until the next bit error. First tokens have faults of their own instead.
  Ticks clean = never;

  std::vector<Request> requests;
  std::vector<Reply> postponed;
  /// The earliest time at which a request is given up.
  Ticks next_expiry = never;
  /// By feed.
  std::vector<Turn> turns;
  std::vector<OpenList> lists;
  /// The last number given to a request or a list.
  std::uint32_t serial = 0;

  /// Faults that come at a time, latest first; those that wait for a pass; and those that wait for
  /// a frame to strike.
  std::vector<ScriptedFault> planned;
  std::vector<ScriptedFault> by_pass;
  std::vector<ScriptedFault> armed;
  /// A fault has decided the fate of the next repeat of the token: damaged or not.
  std::optional<bool> repeat_damaged;

  /// The passes so far. A pass ends when a manager starts to send the token for the first time.
  Passes passes = 0;
  /// When the token last reached a lower address.
  Ticks last_wrap = never;
  /// The stop that is under way, if it has a start, and the recent one that matters most.
  Stop stop;
  Stop last_stop;
  /// Guesses of when the token will go round again, and when all that died will be back in the
  /// ring.
  Ticks stop_ends{0};
  Ticks all_back{0};
  /// Rotations for which the jump over whole ones is not tried again.
  int jump_rest = 0;
};

}  // namespace fddisim::mstp
