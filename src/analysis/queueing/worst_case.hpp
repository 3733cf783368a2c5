#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "models/polling/polling_ring.hpp"

namespace fddisim {

/// A bound on the wait of a flow's frames, in a ring that has lost its token at most `losses` times
/// since it was last undisturbed. There is one if every visit is limited and every time bounded,
/// and the flow's stations have only sources that are saturated or slower than the bound.
std::optional<Seconds> worst_wait(const PollingRing& ring, std::size_t flow, int losses);

/// The frames of a source that may come close together: two messages if its jitter is large.
int frames_at_once(const Source& source);

/// The longest wait in a ring without losses where each visit empties its station: an idle
/// rotation, plus those frames of every source. Empty unless all sources send so seldom that no
/// others can get in the way.
std::optional<Seconds> worst_wait_of_sparse_sources(const std::vector<Flow>& flows,
                                                    Seconds idle_rotation);

}  // namespace fddisim
