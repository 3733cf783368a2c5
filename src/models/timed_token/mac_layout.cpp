#include "models/timed_token/mac_layout.hpp"

#include <algorithm>

namespace fddisim {
namespace {

std::vector<std::pair<double, ScriptedFault::Kind>> shares_of_faults(const TimedTokenRing& ring) {
  using Kind = ScriptedFault::Kind;
  std::vector<std::pair<double, Kind>> faults{
      {ring.token_loss().value(), Kind::token_loss},
      {ring.faults.duplicate_token.value(), Kind::duplicate_token},
      {ring.faults.holder_death.value(), Kind::holder_death}};
  std::erase_if(faults, [](const auto& fault) { return fault.first == 0; });
  for (auto& fault : faults) {
    fault.first /= ring.token_fault().value();
  }
  std::ranges::sort(faults);
  if (faults.empty()) {
    faults.emplace_back(1, Kind::token_loss);  // for estimators that force one
  }
  return faults;
}

}  // namespace

MacLayout::MacLayout(TimedTokenRing described)
    : QueueLayout(described.flows, described.size(), counter_names.size() + 1 + outage_bins),
      ring(std::move(described)),
      size(ring.size()),
      latency(ring.latency()),
      claim_time(ring.claim_time()),
      corrupts_frames(ring.frame_hazard(ring.octet) > 0),
      claim_hazard(ring.claim_hazard()),
      outage_edges(outage_edges_of(ring)),
      token_faults(shares_of_faults(ring)) {}

// The outage is detection, bidding, and the rotation in which the stations adopt the TTRT. The best
// bidder starts up to a rotation after the first, and each claim waits to be read at most once at a
// station. A short TTRT lets the TRT detect the loss first, at any time from the loss on.
std::pair<Ticks, Ticks> outage_range(const TimedTokenRing& ring) {
  const Ticks latency = ring.latency();
  const Ticks detection = std::min(ring.tvx + ring.token_time + latency, 2 * ring.ttrt());
  const Ticks early_detection = ring.ttrt() < ring.tvx ? Ticks{0} : ring.tvx - latency;
  return {std::max(early_detection, Ticks{0}) + 2 * latency,
          detection + 3 * latency + 2 * ring.size() * ring.claim_time()};
}

std::vector<Ticks> outage_edges_of(const TimedTokenRing& ring) {
  constexpr int fine_bins = 8;
  const auto [shortest, longest] = outage_range(ring);
  std::vector<Ticks> edges{Ticks{0}};
  for (int bin = 0; bin <= fine_bins; ++bin) {
    edges.push_back(shortest + (longest + Ticks{1} - shortest) * bin / fine_bins);
  }
  while (edges.size() < MacLayout::outage_bins) {
    edges.push_back(3 * edges.back());
  }
  return edges;
}

}  // namespace fddisim
