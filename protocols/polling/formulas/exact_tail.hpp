#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "analysis/queueing/tail_figure.hpp"
#include "protocols/polling/model/polling_ring.hpp"

// Exact miss probabilities of polling rings, token losses included, by whichever formula fits the
// ring; see docs/exact-tails.md. There is no figure if none fits, if the formula cannot vouch for
// its digits, or if the work would take more than one WorkBudget.

namespace fddisim {

/// The share of a flow's frames that wait longer than `deadline`.
std::optional<ExactTail> exact_tail(const PollingRing& ring, std::size_t flow, Ticks deadline);

/// The figures for the deadlines of a ring's own flows.
struct ExactTails {
  /// Indexed by flow, and then by its deadline.
  std::vector<std::vector<std::optional<ExactTail>>> of_flow;
  /// For all flows that have deadlines, together: at their first deadlines, their second, and so
  /// on. A flow with fewer deadlines counts with its last.
  std::vector<std::optional<ExactTail>> of_all;
};

/// All figures share one budget. Each flow's last deadline, which is the rarest miss if they are in
/// order, is served first.
ExactTails exact_tails(const PollingRing& ring);

}  // namespace fddisim
