#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "models/queues/queues.hpp"
#include "protocols/drrn/model/drrn_ring.hpp"
#include "protocols/drrn/model/events.hpp"
#include "protocols/drrn/model/frames.hpp"
#include "protocols/drrn/model/timetable.hpp"
#include "sim/event_queue.hpp"

// All that changes in a running DRRN, as plain data. The rules that change it have a file each:
// nodes, station and faults. They cite the rules of docs/drrn.md. The file jump computes what they
// would do on a quiet ring.

namespace fddisim::drrn {

enum class Counter : std::size_t {
  token_losses,
  duplicate_tokens,
  holder_deaths,
  lost_copies,
  failures,
  repairs,

  replaced_tokens,
  ballots,
  elections_won,
  dropped_tokens,
  freed_tokens,
  alarms,
};

/// In the order of the enumerators.
inline constexpr std::array<CounterName, 12> counter_names = {{
    {"faults", "token_losses"},
    {"faults", "duplicate_tokens"},
    {"faults", "holder_deaths"},
    {"faults", "lost_copies"},
    {"faults", "failures"},
    {"faults", "repairs"},
    {"recovery", "replaced_tokens"},
    {"recovery", "ballots"},
    {"recovery", "elections_won"},
    {"recovery", "dropped_tokens"},
    {"recovery", "freed_tokens"},
    {"recovery", "alarms"},
}};

/// Lookup tables derived from a DrrnRing. All running copies of the ring share them.
struct Layout : QueueLayout {
  explicit Layout(DrrnRing described);

  /// A ring without a token counts a pass this often, so that its clock runs on.
  [[nodiscard]] Ticks idle_period() const { return 2 * election_timeout; }

  DrrnRing ring;
  /// The module of each station; the first station of each module, followed by the station count.
  std::vector<int> module_of;
  std::vector<int> first_station;
  Ticks idle_lap;
  Ticks election_timeout;
  FaultMix token_faults;
};

struct Event {
  /// In the order in which events of the same tick happen.
  enum class Kind : std::uint8_t {
    at_node,
    at_station,
    station_returns,
    shortcut_mended,
    part_fails,
    part_returns,
    script,
    wear,
    idle,
    timer
  };

  Kind kind;
  /// A node, a station, a part or a line of the script.
  std::uint32_t place = 0;
  Packet packet = {};
};

/// A candidate has yielded once it has forwarded a better ballot.
enum class ElectionRole : std::uint8_t { none, candidate, yielded, monitor };

/// Data that a station has sent, and has not seen again.
struct SentData {
  Queues::Sent frame;
  std::uint32_t sequence;
  bool delivered;
};

struct Station {
  ElectionRole role = ElectionRole::none;
  /// Whether it has died while holding the token.
  bool crashed = false;
  /// Whether it has raised the shortcut alarm.
  bool alarmed = false;
  /// The number of shortcuts that skip it in the first node.
  int shortcuts = 0;
  /// The stamp of the latest token or ballot that it issued.
  std::int64_t issued = 0;
  /// The start of its wait timer, and the time of its pending timer event.
  Ticks last_sent{0};
  Ticks timer = never;
  std::optional<SentData> message = {};
  StampTable memory = {};
};

/// A frame that leaves a station.
struct Handover {
  int station;
  Packet packet;
  /// When a copy leaves for each of the two nodes; `never` if that copy is lost.
  std::array<Ticks, 2> departures;
};

struct State {
  using Layout = drrn::Layout;

  /// It is ready to run after `start_afresh`.
  State(const Layout& described, StreamKey key, Start how);

  Station& at(int station) { return stations[static_cast<std::size_t>(station)]; }
  [[nodiscard]] bool alive(int station) const { return !dead[static_cast<std::size_t>(station)]; }
  [[nodiscard]] bool in_one_piece() const { return stranded.empty(); }
  /// Only while the ring is closed.
  const Timetable& current_timetable() {
    if (!timetable) {
      timetable = std::make_shared<const Timetable>(layout->ring, damage, dead);
    }
    return *timetable;
  }
  [[nodiscard]] bool carries_frames() const { return closed; }
  /// One token goes round by the usual rules. Data of a dead sender takes two laps to be freed.
  [[nodiscard]] bool quiet() const { return closed && quiet_laps > 2; }
  [[nodiscard]] bool settled() const { return planned == 0 && (!closed || quiet()); }

  void schedule(Ticks due, const Event& event) {
    events.schedule(due, static_cast<std::uint8_t>(event.kind), event);
  }
  void count(Counter counter) const {
    records.row[layout->columns.own(static_cast<std::size_t>(counter))] += 1;
  }
  /// Reports an abnormal event, which also ends the quiet.
  void note(const EventKind& kind, int station, int peer = RingEvent::nobody, Ticks span = {}) {
    quiet_laps = 0;
    records.note({kind, now, station, span, peer});
  }

  /// Moves the origin of time to now.
  void rewind_clock();

  const Layout* layout;
  Start start;
  Random random;
  Queues queues;
  Records records;
  EventQueue<Event> events;
  Ticks now{0};
  std::vector<Station> stations;
  /// For each node, its duplicate filter.
  std::vector<StampTable> filters;
  std::int64_t stamps = 0;
  std::uint32_t sequences = 0;

  /// The token that a station has just passed on. Its copies are not yet among the events.
  std::optional<Handover> passed;
  /// Set when a pass ends without a token having been passed on.
  bool idled = false;
  Ticks last_pass{0};
  /// From which station, and about when, the token next goes on free. Only forecasts read this.
  int free_after = 0;
  Ticks free_at{0};
  /// Laps that the monitor has counted since the last fault, time-out or ballot.
  std::int64_t quiet_laps = 0;

  Damage damage;
  /// Whether each station is dead.
  std::vector<bool> dead;
  /// Whether a frame can get all the way round.
  bool closed = true;
  /// Built on first use for the present damage and dead stations; null until then.
  std::shared_ptr<const Timetable> timetable;
  /// The stations that are dead, or all if the ring is not closed.
  std::vector<int> stranded;
  /// The number of pending events that will start or end a fault, other than by wear or the script.
  int planned = 0;
  /// Lines of the script that wait for a token or a ballot to strike.
  std::vector<ScriptedFault> armed;
};

}  // namespace fddisim::drrn
