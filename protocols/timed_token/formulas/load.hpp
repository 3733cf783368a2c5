#pragma once

#include "analysis/queueing/capacity.hpp"
#include "protocols/timed_token/model/timed_token_ring.hpp"

// What a timed-token ring can carry, with its traffic taken as a fluid. No exact condition is
// known. This one errs on the hopeful side, so that it calls no stable ring overloaded. Faults
// cost their outages, and the turns that queues lose as the ring starts up again after each claim.

namespace fddisim {

/// The load that the ring can carry. `token_loss` replaces its own chance of a fault in a pass.
Capacity capacity(const TimedTokenRing& ring, Probability token_loss);
/// Approximate mean rates at the offered load, with `token_loss` as for `capacity`.
Throughput throughput(const TimedTokenRing& ring, Probability token_loss);

/// Roughly, the time without service after a fault in a pass.
Distribution outage_law(const TimedTokenRing& ring);

}  // namespace fddisim
