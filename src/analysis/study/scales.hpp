#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <vector>

#include "analysis/estimators/subject.hpp"
#include "analysis/queueing/throughput.hpp"
#include "models/faults.hpp"

// What estimators need to know of a stable ring before they run it.

namespace fddisim {

/// For the nominal costs of an engine's work.
using Nanoseconds = std::chrono::duration<double, std::nano>;

/// A ring of any protocol, roughly.
struct Outline {
  int stations;
  const std::vector<Flow>& flows;
  /// Of the frames that are not dropped.
  Throughput flowing;
  double offered;
  Distribution switchover;
  Distribution recovery;
};

Scales scales_of(const Outline& ring);

/// Any rare kind of fault may be the one that causes the misses.
void allow_for_rare_faults(const FaultMix& faults, Scales& scales);

/// For Subject::most_misses, of a ring whose waits `worst_wait` may bound. A bound is shorter than
/// the time between two messages of a source, so each loss can catch two of them at the most,
/// and a buffer that holds one message never overflows.
template <class Model>
double most_misses(const Model& ring, const Measures::Miss& miss, int losses) {
  const std::vector<Source>& sources = ring.flows[miss.flow].sources;
  const std::optional<Seconds> calm = worst_wait(ring, miss.flow, 0);
  const std::optional<Seconds> disturbed = worst_wait(ring, miss.flow, losses);
  if (!calm || !disturbed || *calm > miss.deadline ||
      std::ranges::any_of(sources, [](const Source& source) {
        return source.buffer < static_cast<std::size_t>(source.message);
      })) {
    return HUGE_VAL;
  }
  double frames = 0;
  for (const Source& source : sources) {
    frames += 2.0 * losses * source.message;
  }
  return *disturbed > miss.deadline ? frames : 0;
}

/// For Subject::backlog_waits. A saturated flow has no backlog, nor has one whose waits are bounded
/// after a loss. Their waits follow a pattern of rotations, which a loss shifts for good.
template <class Model>
std::vector<MeasureId> backlog_waits(const Model& ring, const Measures& measures) {
  std::vector<MeasureId> waits;
  for (std::size_t flow = 0; flow < ring.flows.size(); ++flow) {
    if (!ring.flows[flow].sources.front().saturated && !worst_wait(ring, flow, 1)) {
      waits.push_back(measures.of_flow[flow].mean_wait);
    }
  }
  return waits.size() == ring.flows.size() ? std::vector{measures.mean_wait} : waits;
}

/// Whether a source is neither memoryless nor saturated.
bool has_phases(const std::vector<Flow>& flows);

/// For Subject::single, with `make` left to the caller.
SingleRing single_ring(const Outline& ring, std::shared_ptr<const QueueLayout> layout);

}  // namespace fddisim
