#pragma once

#include <vector>

#include "analysis/reliability/types.hpp"

namespace fddisim::reliability {

/// The indices of the arcs, in an order that keeps the frontier narrow. The frontier is the
/// vertices that have arcs both behind and ahead of the sweep. The order is the best of many greedy
/// ones, and more are tried where the sweep looks costlier.
std::vector<std::size_t> narrow_order(const Structure& structure, const TimeLimit& limit);

}  // namespace fddisim::reliability
