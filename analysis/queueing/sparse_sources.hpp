#pragma once

#include <optional>
#include <vector>
#include "models/traffic.hpp"

namespace fddisim {

/// The longest that a random time can be; infinite if it is exponential.
Seconds upper_bound_of(const Distribution& time);

/// The frames of a source that may come close together: two messages if its jitter is large.
int frames_at_once(const Source& source);

/// The longest wait in a ring without losses where each visit empties its station: an idle
/// rotation, plus the `frames_at_once` of every source. Empty unless all sources send so seldom
/// that no others can get in the way.
std::optional<Seconds> worst_wait_of_sparse_sources(const std::vector<Flow>& flows,
                                                    Seconds idle_rotation);

}  // namespace fddisim
