#pragma once

#include <cstddef>
#include <optional>

#include "analysis/queueing/tail_figure.hpp"
#include "protocols/polling/model/polling_ring.hpp"

namespace fddisim {

/// Whether a ring has only Poisson sources at gated or exhaustive stations, and a lost token turns
/// up at the next station. Stations without traffic may have any service.
bool has_wait_transforms(const PollingRing& ring);

/// The tail of a flow's wait if `has_wait_transforms(ring)`. Returns nothing for any other ring,
/// and where the inversion fails or the budget runs out.
///
/// The transforms are those of Takagi, "Analysis of Polling Systems", computed as in Choudhury and
/// Whitt, "Computing distributions and moments in polling models by numerical transform inversion".
std::optional<ExactTail> polling_tail(const PollingRing& ring, std::size_t flow, Ticks deadline,
                                      WorkBudget& budget);

}  // namespace fddisim
