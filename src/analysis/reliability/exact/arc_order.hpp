#pragma once

#include <vector>

#include "analysis/reliability/vocabulary.hpp"

namespace fddisim::reliability {

/// The arcs in an order that keeps the frontier narrow: the vertices that have arcs both behind and
/// ahead. It is the best of many greedy orders, and the search is longer where more is at stake.
std::vector<std::size_t> narrow_order(const Structure& structure, const TimeLimit& limit);

}  // namespace fddisim::reliability
