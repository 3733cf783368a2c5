#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "analysis/statistics/estimate.hpp"

namespace fddisim {

/// What doubling one component gains. Its twin runs beside it, fails and is repaired like any other
/// component, and either of the two does the job.
struct Spare {
  std::string component;
  /// The component's number in its topology.
  std::size_t index = 0;
  /// The share of the downtime or unreliability that goes away. It is negative if the twin does
  /// harm, as when it keeps a lone repairer from more urgent work.
  Estimate saves;
};

/// Which component is best doubled.
struct SpareRanking {
  /// Whether the shares are of the downtime, or else of the unreliability.
  bool of_downtime = false;
  /// The time of that unreliability; empty if time does not matter.
  std::optional<double> hours = {};
  /// Only simulated shares have intervals of some width.
  bool simulated = false;
  /// The shares rest on a formula for the downtime that is an approximation.
  bool approximate = false;
  /// The components that can fail, best first. Of a huge network, the last `omitted` are left out.
  std::vector<Spare> parts = {};
  std::size_t omitted = 0;
  /// If there is something to save but no ranking: why, and what to do about it.
  std::string remark = {};
};

}  // namespace fddisim
