#include "protocols/polling/formulas/worst_case.hpp"

#include <algorithm>
#include <cmath>
#include <vector>
#include "analysis/queueing/sparse_sources.hpp"

namespace fddisim {
namespace {

constexpr Seconds unbounded{HUGE_VAL};

struct QueueBound {
  /// The number of sources, where a message of n frames counts as n.
  int sources = 0;
  Seconds longest_frame{0};
  /// The least time between two arrivals of one source.
  Seconds shortest_gap = unbounded;
};

std::vector<QueueBound> queues_of(const PollingRing& ring) {
  std::vector<QueueBound> queues(ring.service.size());
  for (const Flow& flow : ring.flows) {
    for (const Source& source : flow.sources) {
      QueueBound& queue = queues[static_cast<std::size_t>(source.station)];
      queue.sources += source.message;
      queue.longest_frame = std::max(queue.longest_frame, upper_bound_of(flow.frame));
      if (!source.saturated) {
        queue.shortest_gap = std::min<Seconds>(queue.shortest_gap, source.shortest_gap());
      }
    }
  }
  return queues;
}

}  // namespace

std::optional<Seconds> worst_wait(const PollingRing& ring, std::size_t flow, int losses) {
  if (losses == 0 && std::ranges::all_of(ring.service, [](Service own) {
        return own.limit == Service::unlimited;
      })) {
    return worst_wait_of_sparse_sources(ring.flows,
                                        ring.stations() * upper_bound_of(ring.switchover));
  }
  const std::vector<QueueBound> queues = queues_of(ring);
  Seconds rotation = ring.stations() * upper_bound_of(ring.switchover);
  for (std::size_t station = 0; station < queues.size(); ++station) {
    const int limit = ring.service[station].limit;
    if (queues[station].sources > 0) {
      rotation += limit == Service::unlimited ? unbounded : limit * queues[station].longest_frame;
    }
  }
  // A token that turns up elsewhere may skip the station once.
  const bool skips = ring.faults.token_return.rule != TokenReturn::Rule::next;
  const Seconds outages =
      losses > 0 ? losses * (upper_bound_of(ring.faults.recovery) + (skips ? rotation : Seconds{0}))
                 : Seconds{0};

  Seconds worst{0};
  for (const Source& source : ring.flows[flow].sources) {
    const auto station = static_cast<std::size_t>(source.station);
    const QueueBound& queue = queues[station];
    const double limit = ring.service[station].limit;
    // At most one message of each source is ahead, as long as none sends twice in this time.
    const Seconds wait =
        std::ceil(queue.sources / limit) * rotation + (limit - 1) * queue.longest_frame + outages;
    if (!(wait + queue.longest_frame < queue.shortest_gap)) {
      return {};
    }
    worst = std::max(worst, wait);
  }
  return worst;
}

}  // namespace fddisim
