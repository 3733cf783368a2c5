#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analysis/run/comparison.hpp"
#include "analysis/study/results.hpp"
#include "models/network/topology.hpp"

namespace fddisim {
struct TypicalMiss;
}  // namespace fddisim

namespace fddisim::report {

/// The version of the JSON and CSV formats. Fields may be added without changing it.
inline constexpr int format_version = 1;

/// What may differ between two runs of the same study.
struct Timing {
  Seconds seconds;
  /// The threads of all ranks together.
  int threads;
  std::string instruction_set;
  int ranks = 1;
};

/// The values of a swept key as plain numbers, for a key whose values are written with a unit.
struct SweptNumbers {
  std::string key;
  /// The base unit, such as "bit/s"; empty for percentages.
  std::string unit;
  /// One for each point of the study; empty where the value is no number, as `auto` is.
  std::vector<std::optional<double>> numbers;
};

/// What a command found, with a `Result` for each point of the study.
template <class Result>
struct Report {
  Value experiment;
  std::vector<Result> points;
  Timing timing;
  /// If the run was interrupted, its last point is unfinished, and any after it are missing.
  bool interrupted = false;
  /// The text has every table, and not only the answer and what matters most beside it.
  bool all_tables = true;
  /// For the drawings: the topology of each point that has one. It may be left empty.
  std::vector<std::optional<network::Topology>> topologies = {};
  /// For the CSV.
  std::vector<SweptNumbers> swept_numbers = {};
  /// For the page of a run; null unless one was searched for.
  std::shared_ptr<const TypicalMiss> typical_miss = {};
};

using RunReport = Report<PointResult>;
using CompareReport = Report<Comparison>;
using CheckReport = Report<PointReview>;

}  // namespace fddisim::report
