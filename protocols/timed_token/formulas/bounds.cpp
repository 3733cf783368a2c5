#include "protocols/timed_token/formulas/bounds.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "analysis/queueing/sparse_sources.hpp"

#include "protocols/timed_token/model/mac_layout.hpp"

namespace fddisim {
namespace {

/// The largest frame has 4500 octets, of which 22 are not data (RFC 2019).
constexpr double most_data_octets = 4478;

Seconds capture_times(const TimedTokenRing& ring) {
  std::set<int> senders;
  for (const Flow& flow : ring.flows) {
    for (const Source& source : flow.sources) {
      senders.insert(source.station);
    }
  }
  return static_cast<double>(senders.size()) * Seconds(ring.token_time);
}

/// A station's synchronous queue, if each source has one message waiting.
struct Backlog {
  double frames = 0;
  Seconds work{0};
  Seconds longest_frame{0};
  /// The least time between two messages of one source.
  Seconds shortest_gap{HUGE_VAL};
};

std::vector<Backlog> backlogs_of(const TimedTokenRing& ring) {
  std::vector<Backlog> backlogs(ring.stations.size());
  for (const Flow& flow : ring.flows) {
    for (const Source& source : flow.access.synchronous ? flow.sources : std::vector<Source>{}) {
      Backlog& own = backlogs[static_cast<std::size_t>(source.station)];
      own.frames += source.message;
      own.work += source.message * Seconds(flow.frame.max());
      own.longest_frame = std::max<Seconds>(own.longest_frame, flow.frame.max());
      own.shortest_gap = std::min<Seconds>(own.shortest_gap, source.shortest_gap());
    }
  }
  return backlogs;
}

class SyncWaits {
 public:
  SyncWaits(const TimedTokenRing& ring, int losses)
      : ring_(&ring),
        losses_(losses),
        backlogs_(backlogs_of(ring)),
        overhead_(rotation_overhead(ring)),
        startup_(ring.latency() + capture_times(ring)),
        outage_(outage_range(ring).second),
        ttrt_(ring.ttrt()),
        asynchronous_(longest_frame(ring, false) > Ticks{0}),
        used_(ring.allocated()) {
    // A station whose waits are bounded, after the losses too, sends at most two messages of a
    // source in a visit, however large its allocation. The others' bounds shrink by what it leaves.
    Seconds used{0};
    for (std::size_t station = 0; station < backlogs_.size(); ++station) {
      const Seconds allocation = ring.stations[station].sync_allocation;
      const bool bounded = backlogs_[station].frames == 0 || at(station);
      used += bounded ? std::min(allocation, 2 * backlogs_[station].work) : allocation;
    }
    used_ = used;
  }

  [[nodiscard]] std::optional<Seconds> at(std::size_t station) const {
    const Backlog& backlog = backlogs_[station];
    const Seconds allocation = ring_->stations[station].sync_allocation;
    const double visits =
        backlog.work <= allocation
            ? 1
            : std::ceil(backlog.frames / std::floor(allocation / backlog.longest_frame));
    // R4; but only asynchronous frames can fill a rotation up to the TTRT.
    const auto rotations = [&](double count) {
      return asynchronous_ ? count * ttrt_ + used_ + overhead_ : count * (used_ + overhead_);
    };
    // The first visit after a claim comes in a rotation without asynchronous frames.
    const Seconds restart = visits == 1 ? used_ + startup_ : rotations(1);
    const Seconds wait =
        rotations(visits) + std::min(allocation, backlog.work) + losses_ * (outage_ + restart);
    return wait + allocation < backlog.shortest_gap ? std::optional(wait) : std::nullopt;
  }

 private:
  const TimedTokenRing* ring_;
  int losses_;
  std::vector<Backlog> backlogs_;
  Seconds overhead_;
  Seconds startup_;
  Seconds outage_;
  Seconds ttrt_;
  bool asynchronous_;
  /// The part of the synchronous allocations S that the stations can use.
  Seconds used_;
};

/// Whether no timer ends a visit, if no rotation is longer than this and no source has more than
/// its `frames_at_once` waiting.
bool visits_empty_stations(const TimedTokenRing& ring, Seconds rotation) {
  std::vector<Ticks> synchronous(ring.stations.size());
  for (const Flow& flow : ring.flows) {
    for (const Source& source : flow.sources) {
      const auto station = static_cast<std::size_t>(source.station);
      synchronous[station] +=
          flow.access.synchronous ? frames_at_once(source) * flow.frame.max() : Ticks{0};
      if (synchronous[station] > ring.stations[station].sync_allocation) {
        return false;
      }
    }
  }
  return 2 * rotation + std::ranges::max(ring.thresholds) < ring.ttrt();
}

}  // namespace

Ticks largest_legal_frame(const TimedTokenRing& ring) {
  return nearest_tick(most_data_octets * ring.octet) + ring.frame_overhead;
}

Ticks longest_frame(const TimedTokenRing& ring, bool synchronous) {
  Ticks longest{0};
  for (const Flow& flow : ring.flows) {
    longest =
        flow.access.synchronous == synchronous ? std::max(longest, flow.frame.max()) : longest;
  }
  return longest;
}

Seconds rotation_overhead(const TimedTokenRing& ring) {
  return ring.latency() + longest_frame(ring, false) + capture_times(ring);
}

bool rotations_bounded(const TimedTokenRing& ring) {
  return ring.allocated() + nearest_tick(rotation_overhead(ring)) <= ring.ttrt();
}

Saturation saturated_fluid(const TimedTokenRing& ring, int active) {
  const Seconds ttrt = ring.ttrt();
  const Seconds latency = ring.latency();
  return {active * (ttrt - latency) / (active * ttrt + latency), (active - 1) * ttrt + 2 * latency};
}

Saturation saturated_frames(const TimedTokenRing& ring, int active, Seconds frame) {
  const Seconds latency = ring.latency();
  const Seconds held = std::ceil((ring.ttrt() - latency) / frame) * frame;
  return {active * held / (active * (held + latency) + latency),
          (active - 1) * (held + latency) + 2 * latency};
}

Seconds longest_rotation(const TimedTokenRing& ring) {
  return ring.ttrt() + ring.allocated() + rotation_overhead(ring);
}

double guaranteed_sync_load(const TimedTokenRing& ring) {
  return std::max(0.0, (1 - rotation_overhead(ring) / ring.ttrt()) / 3);
}

std::vector<double> sync_loads(const TimedTokenRing& ring) {
  std::vector<double> loads(ring.stations.size());
  for (const Flow& flow : ring.flows) {
    for (const Source& source : flow.sources) {
      loads[static_cast<std::size_t>(source.station)] +=
          flow.access.synchronous ? source.rate() * in_seconds(flow.frame.mean()) : 0;
    }
  }
  return loads;
}

void allocate(TimedTokenRing& ring, AllocationScheme scheme) {
  std::vector<double> shares = sync_loads(ring);
  if (scheme == AllocationScheme::equal) {
    std::ranges::transform(backlogs_of(ring), shares.begin(),
                           [](const Backlog& backlog) { return backlog.frames > 0 ? 1.0 : 0.0; });
  }
  const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
  const double whole = scheme == AllocationScheme::proportional ? std::max(sum, 1.0) : sum;
  // A ring that can wrap must keep the rule with up to twice its latency.
  const Seconds free = ring.ttrt() - (ring.plant ? 2 : 1) * ring.latency() -
                       largest_legal_frame(ring) - capture_times(ring);
  for (std::size_t station = 0; station < shares.size(); ++station) {
    // In whole nanoseconds, rounded down, so that the sum is sure to fit.
    const Seconds share =
        shares[station] > 0 ? std::max(free, Seconds{0}) * shares[station] / whole : Seconds{0};
    ring.stations[station].sync_allocation = std::chrono::floor<std::chrono::nanoseconds>(share);
  }
}

std::optional<Seconds> worst_wait(const TimedTokenRing& ring, std::size_t flow, int losses) {
  const bool only_losses =
      ring.token_loss().value() == ring.token_destroyed().value() && ring.claim_hazard() == 0;
  const bool tvx_holds = ring.latency() +
                             std::max(longest_frame(ring, false), longest_frame(ring, true)) +
                             2 * ring.token_time <
                         ring.tvx;
  if (const std::optional<Seconds> sparse = worst_wait_of_sparse_sources(
          ring.flows, ring.latency() + (ring.size() + 1) * ring.token_time);
      losses == 0 && tvx_holds && sparse && visits_empty_stations(ring, *sparse)) {
    return sparse;
  }
  if (!ring.flows[flow].access.synchronous || !rotations_bounded(ring) || !tvx_holds ||
      (losses > 0 && !only_losses)) {
    return {};
  }
  const SyncWaits waits(ring, losses);
  Seconds worst{0};
  for (const Source& source : ring.flows[flow].sources) {
    const std::optional<Seconds> wait = waits.at(static_cast<std::size_t>(source.station));
    if (!wait) {
      return {};
    }
    worst = std::max(worst, *wait);
  }
  return worst;
}

}  // namespace fddisim
