#pragma once

#include <memory>
#include <vector>

#include "models/faults.hpp"
#include "models/hardware.hpp"
#include "models/traffic.hpp"

namespace fddisim {

/// A double ring with redundant nodes that runs its own token protocol (Malinowski, "Double ring
/// with redundant nodes - a model of highly reliable ring network"). A station's address is its
/// number, and the stations are spread evenly over the modules, in order.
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
  /// A station receives each frame whole before it passes it on.
  bool store_and_forward = false;
  /// The monitor waits this long for the token, and the others this many times as long.
  Ticks mfct{0};
  double patience = 0;
  /// A frame that comes again within this time is a copy.
  Ticks copy_window{0};
  /// A station that raises the shortcut alarm stops forwarding.
  bool alarm_halts = true;
  Seconds octet{0};
  /// Of a free token or a ballot.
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
  /// Also for one past the last module.
  [[nodiscard]] int first_station(int module) const {
    return (module * size() + modules() - 1) / modules();
  }

  /// The way round by the first nodes, with so many live stations.
  [[nodiscard]] Ticks latency(int stations) const;
  /// What it takes longer by the second nodes.
  [[nodiscard]] Ticks skew_of_a_lap() const { return (size() + modules()) * skew; }
  /// Of a free token, by the first nodes.
  [[nodiscard]] Ticks idle_lap() const;
  [[nodiscard]] Ticks longest_frame() const;
  /// The longest time between two tokens at a station of a ring without faults.
  [[nodiscard]] Ticks slowest_lap() const;

  /// That one copy of a token of this length is corrupted in a pass.
  [[nodiscard]] double copy_loss(Ticks length) const;
  /// That a pass has a fault of any kind. It takes every token to be as exposed as the longest.
  [[nodiscard]] Probability token_fault() const;

  /// Whether a frame gets all the way round. `dead` has the stations that do not relay it.
  [[nodiscard]] bool closed(const Damage& damage, const std::vector<bool>& dead) const;
};

}  // namespace fddisim
