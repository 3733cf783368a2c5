#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "analysis/metrics.hpp"

namespace fddisim::config {

/// How a replayed file was understood.
struct ReplaySummary {
  struct Sender {
    std::string name;
    /// Its number.
    int station;
    std::size_t frames;
    /// 0 if its station is not one of the flow's.
    double load;
  };
  /// In bytes, without `ring.frame_overhead`.
  struct Sizes {
    double least;
    double mean;
    double most;
  };

  std::string file;
  std::string reading;
  std::size_t frames;
  /// From the first frame to the last, and until the first comes again.
  Ticks duration;
  Ticks cycle;
  std::optional<Sizes> sizes;
  std::vector<Sender> senders;
};

/// Adds the tables that `check` shows. `index` is the replay's place among those of its point.
void show_replay(ReplaySummary summary, std::size_t index, Metrics& tables);

}  // namespace fddisim::config
