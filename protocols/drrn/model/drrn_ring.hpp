#pragma once

#include <memory>
#include <vector>

#include "models/faults.hpp"
#include "models/hardware.hpp"
#include "models/traffic.hpp"

namespace fddisim {

/// The faults that only a DRRN has. The last strikes only at random, never by a script.
namespace drrn {
inline constexpr ScriptedFault::Kind shortcut = ScriptedFault::own_kind(0),
                                     late_copy = ScriptedFault::own_kind(1),
                                     errors_in_both_copies = ScriptedFault::own_kind(2);
}  // namespace drrn

/// A double ring with redundant nodes (DRRN) that runs its own token protocol (Malinowski, "Double
/// ring with redundant nodes - a model of highly reliable ring network"). A station's address is
/// its number, and the stations are spread evenly over the modules, in order.
struct DrrnRing {
  /// Its topology is a DRRN.
  std::shared_ptr<const Hardware> hardware;
  /// The delays of a link between modules, a station's cable, a station and a node. The second node
  /// of each module is slower by the skew.
  Ticks link{0};
  Ticks drop{0};
  Ticks station_latency{0};
  Ticks node_latency{0};
  Ticks skew{0};
  /// Whether a station receives each frame whole before it passes it on.
  bool store_and_forward = false;
  /// The maximum frame circulation time (MFCT): how long the monitor waits for the token.
  Ticks mfct{0};
  /// The other stations wait so many times as long.
  double patience = 0;
  /// A frame that comes again within this time is a copy.
  Ticks copy_window{0};
  /// A station that raises the shortcut alarm stops forwarding.
  bool alarm_halts = true;
  /// Transmission time of one octet.
  Seconds octet{0};
  /// Transmission time of a free token or a ballot.
  Ticks token_time{0};
  Ticks frame_overhead{0};
  /// A frame's time is that of the token that carries it.
  std::vector<Flow> flows;
  MacFaults faults;

  [[nodiscard]] int size() const { return hardware->stations; }
  [[nodiscard]] const network::Drrn& topology() const {
    return std::get<network::Drrn>(hardware->topology);
  }
  [[nodiscard]] int modules() const { return static_cast<int>(topology().modules()); }
  [[nodiscard]] int module_of(int station) const { return station * modules() / size(); }
  /// The first station of a module. `module` may be one past the last.
  [[nodiscard]] int first_station(int module) const {
    return (module * size() + modules() - 1) / modules();
  }

  /// The ring latency through the first node of each module, with this many live stations.
  [[nodiscard]] Ticks latency(int stations) const;
  /// The extra latency of a lap through the second nodes.
  [[nodiscard]] Ticks skew_of_a_lap() const { return (size() + modules()) * skew; }
  /// The lap time of a free token through the first nodes.
  [[nodiscard]] Ticks idle_lap() const;
  [[nodiscard]] Ticks longest_frame() const;
  /// The longest time between two tokens at a station of a ring without faults.
  [[nodiscard]] Ticks slowest_lap() const;

  /// The chance that one copy of a token of this length is corrupted in a pass.
  [[nodiscard]] double copy_loss(Ticks length) const;
  /// The chance that a pass has a fault of any kind, taking every token to be as long as the
  /// longest.
  [[nodiscard]] Probability token_loss() const;

  /// Whether a frame gets all the way round. `dead` has the stations that do not relay it.
  [[nodiscard]] bool closed(const Damage& damage, const std::vector<bool>& dead) const;
};

}  // namespace fddisim
