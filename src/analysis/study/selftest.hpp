#pragma once

#include <string>
#include <vector>

#include "analysis/study/run_point.hpp"

namespace fddisim {

/// A ring whose answer is known exactly: its miss probability, or its mean wait in seconds if it
/// has no deadline.
struct SolvedCase {
  std::string name;
  Point point;
  double exact;
  /// How many runs take a few seconds.
  int runs;
};

/// They span heavy load, loss-dominated rings and rare misses with many kinds of traffic, and
/// use every method.
std::vector<SolvedCase> solved_cases();

/// How a case's intervals fared over many seeds.
struct Coverage {
  std::string name;
  /// The one that ran most often.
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
                          const Runner& runner);

}  // namespace fddisim
