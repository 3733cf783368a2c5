#include "analysis/queueing/sparse_sources.hpp"

#include <algorithm>
#include <cmath>

namespace fddisim {

Seconds upper_bound_of(const Distribution& time) {
  return time.kind() == Distribution::Kind::exponential ? Seconds(HUGE_VAL) : Seconds(time.max());
}

int frames_at_once(const Source& source) {
  return source.message * (2 * source.jitter.max() > source.gap.min() ? 2 : 1);
}

// What is sent during a wait was started within one wait of it, and had arrived at most one wait
// before that.
std::optional<Seconds> worst_wait_of_sparse_sources(const std::vector<Flow>& flows,
                                                    Seconds idle_rotation) {
  Seconds wait = idle_rotation;
  Seconds shortest_gap{HUGE_VAL};
  for (const Flow& flow : flows) {
    for (const Source& source : flow.sources) {
      const int frames = frames_at_once(source);
      if (source.saturated || source.buffer < static_cast<std::size_t>(frames)) {
        return {};
      }
      wait += frames * upper_bound_of(flow.frame);
      shortest_gap = std::min<Seconds>(
          shortest_gap,
          source.shortest_gap() + (frames > source.message ? source.gap.min() : Ticks{0}));
    }
  }
  return 3 * wait < shortest_gap ? std::optional(wait) : std::nullopt;
}

}  // namespace fddisim
