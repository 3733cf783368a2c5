#include "protocols/timed_token/model/mac_layout.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fddisim {
namespace {

std::shared_ptr<const Route> whole_route(const TimedTokenRing& ring) {
  std::vector<int> stations;
  std::vector<Ticks> hops;
  for (const TimedTokenRing::Station& station : ring.stations) {
    stations.push_back(static_cast<int>(stations.size()));
    hops.push_back(station.hop);
  }
  const auto route = std::make_shared<Route>(ring.size());
  route->add_loop(stations, hops, false);
  return route;
}

std::vector<int> ranks_of(const TimedTokenRing& ring) {
  std::vector<int> order(ring.stations.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](int one, int other) { return ring.outbids(other, one); });
  std::vector<int> ranks(order.size());
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    ranks[static_cast<std::size_t>(order[rank])] = static_cast<int>(rank);
  }
  return ranks;
}

}  // namespace

MacLayout::MacLayout(TimedTokenRing described)
    : QueueLayout(described.flows, described.size(), counter_names.size() + 1 + outage_bins),
      ring(std::move(described)),
      size(ring.size()),
      one_queue_each(queues.size() == ring.stations.size()),
      whole(whole_route(ring)),
      winner(ring.winner()),
      usual_outage(std::min(ring.tvx, 2 * ring.ttrt()) + 4 * ring.latency()),
      ranks(ranks_of(ring)),
      claim_time(ring.claim_time()),
      corrupts_frames(ring.frame_hazard(ring.octet) > 0),
      claim_hazard(ring.claim_hazard()),
      claim_errors(Probability(-std::expm1(-claim_hazard))),
      outage_edges(outage_edges_of(ring)),
      token_faults({{ring.token_destroyed().value(), ScriptedFault::Kind::token_loss},
                    {ring.faults.duplicate_token.value(), ScriptedFault::Kind::duplicate_token},
                    {ring.faults.holder_death.value(), ScriptedFault::Kind::holder_death}}) {
  // A wrap doubles the latency at the most.
  longest_flight = (ring.plant ? 2 : 1) * ring.latency();
}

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
  // With `outage_bins` fixed, these trade resolution against the reach of the last bin.
  constexpr int fine_bins = 8;
  constexpr int growth = 3;
  const auto [shortest, longest] = outage_range(ring);
  std::vector<Ticks> edges{Ticks{0}};
  for (int bin = 0; bin <= fine_bins; ++bin) {
    edges.push_back(shortest + (longest + Ticks{1} - shortest) * bin / fine_bins);
  }
  while (edges.size() < MacLayout::outage_bins) {
    edges.push_back(growth * edges.back());
  }
  return edges;
}

}  // namespace fddisim
