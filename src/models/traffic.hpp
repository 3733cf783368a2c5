#pragma once

#include <string>
#include <vector>

#include "sim/distribution.hpp"

namespace fddisim {

/// When the frames of one flow arrive at one station.
struct Source {
  /// Counted from 0. Files and reports count from 1.
  int station = 0;
  /// Between nominal arrivals: exponential for a Poisson source, constant for a periodic one.
  Distribution gap;
  /// Added to each nominal arrival. At most the shortest gap, so that frames stay in order.
  Distribution jitter;
  /// The next frame arrives as the last one has been sent; `gap` and `jitter` are unused.
  bool saturated = false;

  [[nodiscard]] bool poisson() const { return gap.kind() == Distribution::Kind::exponential; }
  [[nodiscard]] bool jittered() const { return jitter.max() > Ticks{0}; }
  /// Frames offered per second; 0 for a saturated source, whose rate depends on the ring.
  [[nodiscard]] double rate() const { return saturated ? 0 : 1 / in_seconds(gap.mean()); }
};

/// Frames of one kind, with a result of their own. Sources at one station share its queue.
struct Flow {
  std::string name;
  /// The time that a frame takes to send.
  Distribution frame;
  std::vector<Source> sources;
  /// A frame misses each of these that its wait exceeds.
  std::vector<Ticks> deadlines;
};

}  // namespace fddisim
