#pragma once

#include <optional>
#include <span>

#include "analysis/reliability/monte_carlo/replications.hpp"
#include "analysis/reliability/types.hpp"
#include "models/network/structure_function.hpp"

namespace fddisim::reliability {

/// The unavailability, by running failures and repairs one after another.
///
/// Where repair is quick, a second failure during a repair is rare. Failures are then made likelier
/// until the network breaks, and each stretch of time is weighed by its likelihood ratio (failure
/// biasing). Empty if the budget does not cover the time that the network takes to settle. Some
/// component must wear.
std::optional<Simulated> simulate_unavailability(const network::StructureFunction& phi,
                                                 std::span<const Life> lives, Repair repair,
                                                 const Effort& effort);

/// Hears of each state of a history: the dead components with the latest last, whether the network
/// is broken, and how long that lasts, weighted by the likelihood ratio.
using OnState = std::function<void(std::span<const Component>, bool, double)>;

/// The histories behind `simulate_unavailability`. Time is counted in mean times to repair.
struct RepairHistories {
  /// As `Replications::run`. The listener may be empty. Only with one repairer are the states that
  /// it hears of just those that are measured.
  std::function<std::optional<Histories>(Random&, const TimeLimit&, const OnState&)> run;
  /// The most that one outage can weigh.
  double unseen;
};

/// Plans histories of which the budget covers so many `calls`; empty if there are none that short.
/// A call gives up at `overrun` times its share of the budget. `phi` and `lives` must outlive them.
std::optional<RepairHistories> plan_histories(const network::StructureFunction& phi,
                                              std::span<const Life> lives, Repair repair,
                                              const Effort& effort, std::size_t calls,
                                              double overrun = 1);

}  // namespace fddisim::reliability
