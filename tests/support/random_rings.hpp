#pragma once

#include <cstdint>

#include "protocols/polling/model/polling_ring.hpp"

namespace fddisim::test {

/// A small stable ring that mixes every service, source, distribution and return rule at random.
/// Its losses and misses are common, so that short runs measure them.
PollingRing random_ring(std::uint64_t seed);

}  // namespace fddisim::test
