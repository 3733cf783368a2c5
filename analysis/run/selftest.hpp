#pragma once

#include <string>

#include "analysis/run/run_point.hpp"

namespace fddisim {

/// A ring whose answer is known exactly: its miss probability, or its mean wait in seconds if it
/// has no deadline.
struct SolvedCase {
  std::string name;
  Point point;
  double exact;
  /// The default number of runs, chosen to take a few seconds.
  int runs;
};

/// The chance of at least so many successes in independent trials.
double binomial_tail(int successes, int trials, double chance);

/// How a case's intervals fared over many seeds.
struct Coverage {
  std::string name;
  /// The method that ran most often.
  Method method;
  double exact;
  /// The mean of the estimates.
  double mean;
  Probability confidence;
  int runs;
  int covered;

  /// False if intervals that kept their confidence would do this badly less than once in 1000.
  [[nodiscard]] bool plausible() const;
};

Coverage measure_coverage(const SolvedCase& solved, int runs, std::uint64_t seed,
                          const RunContext& context);

}  // namespace fddisim
