#pragma once

#include <cstdint>
#include <vector>

#include "protocols/timed_token/model/timed_token_ring.hpp"
#include "sim/random.hpp"

namespace fddisim::test {

/// A timed-token ring without faults that keeps every rule, with any mix of traffic. Some of its
/// queues may be overloaded.
TimedTokenRing random_mac(std::uint64_t seed);

/// Up to eight faults of any kind in the first 30 ms, often close enough to overlap.
std::vector<ScriptedFault> random_script(int stations, Random& random);

/// Up to six failures in the first 300 ms, each of which is repaired within 200 ms.
std::vector<ScriptedFault> random_failures(const Hardware& hardware, Random& random);

}  // namespace fddisim::test
