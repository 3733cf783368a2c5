#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "models/queues/queue_layout.hpp"
#include "protocols/timed_token/model/counters.hpp"
#include "protocols/timed_token/model/timed_token_ring.hpp"

namespace fddisim {

/// Lookup tables derived from a TimedTokenRing. All running copies of the ring share them.
struct MacLayout : QueueLayout {
  static constexpr std::size_t outage_bins = 15;

  explicit MacLayout(TimedTokenRing described);

  [[nodiscard]] Column column(Counter counter) const {
    return columns.own(static_cast<std::size_t>(counter));
  }
  /// The column for the total time of all outages.
  [[nodiscard]] Column outage_time() const { return columns.own(counter_names.size()); }
  [[nodiscard]] Column outage_bin(std::size_t bin) const { return outage_time() + 1 + bin; }

  [[nodiscard]] const TimedTokenRing::Station& station(int index) const {
    return ring.stations[static_cast<std::size_t>(index)];
  }

  TimedTokenRing ring;
  int size;
  bool one_queue_each;
  /// The route while no part is down.
  std::shared_ptr<const Route> whole;
  /// The station that wins every claim, and about how long a lost token keeps frames waiting.
  int winner;
  Ticks usual_outage;
  /// For each station, how many others it outbids.
  std::vector<int> ranks;
  Ticks claim_time;
  bool corrupts_frames;
  double claim_hazard;
  /// The claim frames that cross a link, up to and including the next that is corrupted.
  Geometric claim_errors;
  std::vector<Ticks> outage_edges;
  FaultMix token_faults;
};

/// The shortest and the longest outage after a lost token, if no other fault strikes.
std::pair<Ticks, Ticks> outage_range(const TimedTokenRing& ring);

/// Where each bin of outages starts. The bins are fine within `outage_range`, and grow
/// geometrically beyond it.
std::vector<Ticks> outage_edges_of(const TimedTokenRing& ring);

}  // namespace fddisim
