#pragma once

#include "analysis/queueing/throughput.hpp"
#include "models/timed_token/timed_token_ring.hpp"

// What a timed-token ring can carry, with its traffic taken as a fluid. No exact condition is
// known. This one errs on the hopeful side, so that it calls no stable ring overloaded. Faults
// cost their outages, and the turns that queues lose as the ring starts up again after each claim.

namespace fddisim {

/// These two take `token_fault` in place of the ring's own chance of a fault in a pass.
Capacity capacity(const TimedTokenRing& ring, Probability token_fault);
/// Approximate.
Throughput throughput(const TimedTokenRing& ring, Probability token_fault);

/// Roughly, the time without service after a fault in a pass.
Distribution outage_law(const TimedTokenRing& ring);

}  // namespace fddisim
