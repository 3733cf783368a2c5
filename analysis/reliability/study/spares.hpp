#pragma once

#include "analysis/reliability/study/importance.hpp"
#include "models/network/structure_function.hpp"

// The ranking of components by what doubling each of them saves.

namespace fddisim::reliability {

/// A ranking without parts, which tells what its shares are to be of: with repair the downtime, and
/// otherwise the unreliability at the last time or, if there is no time, at the MTTF. It has a
/// remark if there is no such figure.
SpareRanking spare_question(const NetworkPoint& point, const NetworkResult& result);

/// Fills in the parts of a ranking, from the share that each component saves.
void rank_spares(std::span<const Estimate> saves, std::span<const Life> lives,
                 const std::function<std::string(Component)>& name, SpareRanking& ranking);

/// The exact shares for components that are down independently. Empty if nothing can be saved.
std::vector<Estimate> exact_saves(std::span<const GoalFormulas> goals, Chances chances);

/// Answers a `spare_question` by formula or by the engine. False if neither can in time. May throw
/// OutOfTime.
bool find_spares(const NetworkPoint& point, const Structure& structure, const Solution& solution,
                 const TimeLimit& limit, SpareRanking& ranking);

/// Answers it by simulation, or else leaves a remark.
void simulate_spares(const NetworkPoint& point, const network::StructureFunction& phi,
                     const Effort& effort, SpareRanking& ranking);

/// A number rounded to about nine digits, so that a stable sort keeps the order of those that
/// differ only by rounding.
double without_rounding_errors(double number);

}  // namespace fddisim::reliability
