#include "analysis/queueing/worst_case.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace fddisim {
namespace {

constexpr Seconds unbounded{HUGE_VAL};

Seconds longest(const Distribution& time) {
  return time.kind() == Distribution::Kind::exponential ? unbounded : Seconds(time.max());
}

struct Queue {
  /// Counting each frame of a message as one.
  int sources = 0;
  Seconds longest_frame{0};
  /// Between two frames of one source.
  Seconds shortest_gap = unbounded;
};

std::vector<Queue> queues_of(const PollingRing& ring) {
  std::vector<Queue> queues(ring.service.size());
  for (const Flow& flow : ring.flows) {
    for (const Source& source : flow.sources) {
      Queue& queue = queues[static_cast<std::size_t>(source.station)];
      queue.sources += source.message;
      queue.longest_frame = std::max(queue.longest_frame, longest(flow.frame));
      if (!source.saturated) {
        queue.shortest_gap = std::min<Seconds>(queue.shortest_gap, source.shortest_gap());
      }
    }
  }
  return queues;
}

}  // namespace

int frames_at_once(const Source& source) {
  return source.message * (2 * source.jitter.max() > source.gap.min() ? 2 : 1);
}

// What is sent during a wait was started within one wait of it, and had arrived at most one wait
// before that.
std::optional<Seconds> worst_wait_of_sparse_sources(const std::vector<Flow>& flows,
                                                    Seconds idle_rotation) {
  Seconds wait = idle_rotation;
  Seconds shortest_gap = unbounded;
  for (const Flow& flow : flows) {
    for (const Source& source : flow.sources) {
      const int frames = frames_at_once(source);
      if (source.saturated || source.buffer < static_cast<std::size_t>(frames)) {
        return {};
      }
      wait += frames * longest(flow.frame);
      shortest_gap = std::min<Seconds>(
          shortest_gap,
          source.shortest_gap() + (frames > source.message ? source.gap.min() : Ticks{0}));
    }
  }
  return 3 * wait < shortest_gap ? std::optional(wait) : std::nullopt;
}

std::optional<Seconds> worst_wait(const PollingRing& ring, std::size_t flow, int losses) {
  if (losses == 0 && std::ranges::all_of(ring.service, [](Service own) {
        return own.limit == Service::unlimited;
      })) {
    return worst_wait_of_sparse_sources(ring.flows, ring.stations() * longest(ring.switchover));
  }
  const std::vector<Queue> queues = queues_of(ring);
  Seconds rotation = ring.stations() * longest(ring.switchover);
  for (std::size_t station = 0; station < queues.size(); ++station) {
    const int limit = ring.service[station].limit;
    if (queues[station].sources > 0) {
      rotation += limit == Service::unlimited ? unbounded : limit * queues[station].longest_frame;
    }
  }
  // A token that turns up elsewhere may skip the station once.
  const bool skips = ring.faults.token_return.rule != TokenReturn::Rule::next;
  const Seconds outages =
      losses > 0 ? losses * (longest(ring.faults.recovery) + (skips ? rotation : Seconds{0}))
                 : Seconds{0};

  Seconds worst{0};
  for (const Source& source : ring.flows[flow].sources) {
    const auto station = static_cast<std::size_t>(source.station);
    const Queue& queue = queues[station];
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
