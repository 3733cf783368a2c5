#pragma once

#include <vector>
#include "analysis/run/selftest.hpp"

namespace fddisim {

/// Rings with exact answers, for `selftest`. They span heavy load, loss-dominated rings and rare
/// misses with many kinds of traffic, and use every method.
std::vector<SolvedCase> solved_polling_rings();

}  // namespace fddisim
