#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "models/jump/demand.hpp"
#include "models/queues/queues.hpp"
#include "protocols/timed_token/model/events.hpp"
#include "protocols/timed_token/model/mac_layout.hpp"
#include "protocols/timed_token/model/rotation_log.hpp"
#include "sim/event_queue.hpp"

// All that changes in a running timed-token ring, as plain data. The rules that change it have a
// file each: timers, token, holding, frames_in_flight, claim, faults and reconfiguration. Two more
// files compute what those rules would do, where that is quicker: jump and lost_token.

namespace fddisim::mac {

/// A detached station is on no ring, or on one that is being reconfigured.
enum class Mode : std::uint8_t { repeating, holding, claiming, beaconing, dead, detached };

/// An unbroken run of identical claim or beacon frames on a link.
struct FrameRun {
  enum class Kind : std::uint8_t { none, claim, beacon };

  Kind kind = Kind::none;
  int sender = 0;

  bool operator==(const FrameRun&) const = default;
};

struct Event {
  /// In the order in which events of the same tick happen.
  enum class Kind : std::uint8_t {
    frame_passes,
    run_read,
    claim_won,
    run_arrives,
    holder_ready,
    token_arrives,
    link_mended,
    station_returns,
    duplicate_noticed,
    script,
    wear,
    part_fails,
    part_returns,
    link_set_up,
    route_ready,
    idle,
    alarm
  };

  Kind kind;
  int station;
  /// Tells which frame, run, hold, duplicate, part, change or line of the script it is about.
  std::uint32_t serial = 0;
  FrameRun run = {};
};

/// What every token pass needs of a station.
struct Timers {
  /// T_Opr: the TTRT in operation.
  Ticks ttrt;
  /// When TRT runs out, or ran out: a time in the past stands for a late count of 1. `trt_due` and
  /// `last_token` are not kept up while the ring is jumping.
  Ticks trt_due;
  Ticks last_token;
  /// The times from which the station can use any token, and an early token.
  Ticks wants_token;
  Ticks wants_early_token;
};

struct Station {
  [[nodiscard]] bool silent() const { return mode == Mode::dead || mode == Mode::detached; }
  [[nodiscard]] bool listens() const { return mode == Mode::repeating || mode == Mode::holding; }

  Mode mode = Mode::repeating;
  /// Whether it has adopted a TTRT since the last claim.
  bool operational = true;
  /// Whether it has received a whole frame of `input`.
  bool understood = false;

  /// When it had last received a valid frame. Not kept up while the ring is calm.
  Ticks last_frame = -clock_range;
  /// When its pending alarm event is due.
  Ticks alarm = never;

  /// THT, and what is left of the synchronous allocation, while it holds a token.
  Ticks holding_time{0};
  Ticks sync_time{0};
  std::uint32_t holds = 0;
  /// When it last stopped sending, and last broke off a frame.
  Ticks sent_until = -clock_range;
  Ticks interrupted = -clock_range;

  /// The runs on its incoming and its outgoing link.
  FrameRun input = {};
  FrameRun output = {};
  std::uint32_t input_serial = 0;
  /// Counts the times that it began to read; only the last is completed.
  std::uint32_t readings = 0;
  /// The incoming link is broken until then.
  Ticks deaf_until = -clock_range;
  /// T_Neg: the best bid that it knows.
  Ticks negotiated{0};
};

/// A data frame on its lap of the ring.
struct Flight {
  Queues::Sent frame;
  /// When its end passes `station`, `hops` links from its sender.
  Ticks end;
  int sender;
  int station;
  int hops;
  /// Numbers of links: in its lap, to its destination (0 if that is out of reach), and that it
  /// crosses unharmed.
  int lap;
  int distance;
  int valid_for;
  /// The chance of its destruction that has been tallied already.
  double written_off;
};

struct Token {
  int station;
  Ticks due;
};

/// The damage to a ring's plant, and the progress of its reconfiguration.
struct PlantState {
  Damage damage;
  /// What is in use, or will be when the present halt is over.
  PlantConfig config;
  /// The route that the damage will lead to, and the stations that are on none of its loops.
  std::shared_ptr<const Route> goal;
  std::vector<int> stranded;
  /// Serial numbers of the latest link set-up and the latest halt. Earlier ones have no effect.
  std::uint32_t setups = 0;
  std::uint32_t halts = 0;
  Ticks halted_until = -clock_range;
  /// The number of pending events that will change a part or the route, other than by wear.
  int planned = 0;
  /// With no loop left, a pass is counted now and then, so that the ring's clock runs on.
  bool idling = false;
};

struct State {
  using Layout = MacLayout;

  /// It is ready to run after `start_afresh`.
  State(const MacLayout& described, StreamKey key, Start how);

  Station& at(int station) { return stations[static_cast<std::size_t>(station)]; }
  Timers& timers_of(int station) { return timers[static_cast<std::size_t>(station)]; }
  [[nodiscard]] int loops() const { return static_cast<int>(route->loops.size()); }
  [[nodiscard]] bool calm() const { return uneasy_passes == 0; }
  [[nodiscard]] bool in_one_piece() const { return plant_state.goal->in_one_piece(); }
  [[nodiscard]] bool carries_frames() const { return loops() > 0; }
  [[nodiscard]] bool settled() const;

  [[gnu::always_inline]] void schedule(Ticks due, const Event& event) {
    events.schedule(due, static_cast<std::uint8_t>(event.kind), event);
  }
  void count(Counter counter, double times = 1) const {
    records.row[layout->column(counter)] += times;
  }
  void note(const EventKind& kind, int station, Ticks span = {},
            int peer = RingEvent::nobody) const {
    records.note({kind, now, station, span, peer});
  }

  void draw_clean_claims() { clean_claims = layout->claim_errors.draw(random) - 1; }

  /// Moves the origin of time to now.
  void rewind_clock();

  const MacLayout* layout;
  Start start;
  Random random;
  Queues queues;
  Records records;
  EventQueue<Event> events;
  Ticks now{0};
  std::shared_ptr<const Route> route;
  PlantState plant_state;
  std::vector<Timers> timers;
  std::vector<Station> stations;
  /// For each queue, the end of the last frame sent from it.
  std::vector<Ticks> served;

  /// The token that a station has just passed on. It is not yet among the events.
  std::optional<Token> passed;
  /// Set when a pass ends without a token having been passed on.
  bool idled = false;
  /// The number of tokens, held or on their way.
  int tokens = 0;
  /// Counts the runs of frames that stations have begun.
  std::uint32_t runs = 0;
  /// Counts the duplicates that have turned up.
  std::uint32_t duplicates = 0;
  /// Stations of the route that are not operational.
  int unready = 0;
  std::optional<Ticks> outage_since;
  /// The end of the last outage. Peaks leave out what spans one.
  Ticks restored{0};
  std::int64_t claims_without_token = 0;
  /// The number of claim frames that will still cross a link before one is corrupted.
  std::int64_t clean_claims = 0;
  /// The one token is lost, and nothing has been done about that yet.
  bool loss_pending = false;
  /// Set from a computed claim until its token has been round. No timer can run out, so none is
  /// watched.
  bool restarting = false;

  /// The route's one lap while the ring is jumping, or else null.
  const Lap* lap = nullptr;
  RotationLog rotation;
  DemandIndex demand;
  /// Passes of a jump that have not been entered in `rotation` yet.
  std::int64_t unlogged_passes = 0;
  /// While the token is held: from then on the next token may be late.
  Ticks early_until{0};
  /// Passes until the next attempt to start jumping.
  int steps_before_jump = 0;

  /// A calm ring has one token and nothing amiss. No TVX can run out and no frame can be stripped,
  /// so frames need no events. It becomes calm again after this many undisturbed passes.
  int uneasy_passes = 0;
  /// The one station of a calm ring whose alarm is kept set.
  std::optional<int> alarm_owner;
  /// The latest time until which a link is broken.
  Ticks broken_until = -clock_range;
  /// Time taken up by invalid frames since the last valid one.
  Ticks silence{0};
  /// The frames of a calm ring that a station may yet see, or have seen last.
  std::vector<Flight> in_flight;
  /// Frames that go from event to event, and the vacant places among them.
  std::vector<Flight> flights;
  std::vector<std::uint32_t> vacant_flights;

  /// Lines of the script that wait for a token or a frame to strike.
  std::vector<ScriptedFault> armed;
};

}  // namespace fddisim::mac
