#pragma once

#include <vector>

#include "analysis/reliability/types.hpp"

// After Lim, Lee and Cho, "Using Minimal Path Sets for the Evaluation of the Reliability of DRDT
// Interconnection Networks". Stages are counted from 0.

namespace fddisim::reliability {

/// The terminal reliabilities: that data from the first stage reaches each of the first `stages`.
std::vector<Chance> stage_chances(const network::Drdt& drdt, Chances chances, std::size_t stages);

/// The mean of the terminal reliabilities, weighted by Drdt::weights.
Chance closed_form(const network::Drdt& drdt, Chances chances);

/// The number of minimal path sets to each stage; exact up to 2^53.
std::vector<double> path_counts(const network::Drdt& drdt);

/// A minimal path set, as the numbers that users know its nodes by.
using PathSet = std::vector<std::size_t>;

/// All minimal path sets to a stage. Their number grows exponentially, so check `path_counts`
/// first.
std::vector<PathSet> path_sets(const network::Drdt& drdt, std::size_t stage);

}  // namespace fddisim::reliability
