#include "analysis/reliability/study/spares.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/reliability/formulas/long_run.hpp"
#include "analysis/reliability/monte_carlo/doubled_repairs.hpp"
#include "analysis/reliability/monte_carlo/snapshots.hpp"

namespace fddisim::reliability {
namespace {

bool shares_one_repairer(const NetworkPoint& point) {
  return point.repair && point.repair->repairers == Repair::Repairers::one;
}

/// The chances of the components, where the question is one in which they are independent.
std::vector<Chance> chances_asked(const NetworkPoint& point, std::span<const Life> lives,
                                  const SpareRanking& ranking) {
  return point.repair ? long_run_chances(lives, point.repair->rate)
                      : chances_at(lives, Hours(ranking.hours.value_or(0)));
}

/// Adds up the savings of the goals, and divides by their figure. Empty if that is 0 or unknown.
template <class SavingsOf>
std::vector<Estimate> shares_saved(std::span<const GoalFormulas> goals,
                                   const SavingsOf& savings_of) {
  double down = 0;
  std::vector<Estimate> saves;
  for (const GoalFormulas& goal : goals) {
    const std::optional<Savings> own = savings_of(goal);
    if (!own) {
      return {};
    }
    down += goal.weight * own->down;
    saves.resize(own->saved.size());
    for (Component component = 0; component < saves.size(); ++component) {
      saves[component].value += goal.weight * own->saved[component];
    }
  }
  for (Estimate& own : saves) {
    own.low = own.high = own.value = std::min(own.value / down, 1.0);
  }
  return down > 0 ? saves : std::vector<Estimate>();
}

void rank_own_spares(const NetworkPoint& point, std::span<const Estimate> saves,
                     std::span<const Life> lives, SpareRanking& ranking) {
  rank_spares(
      saves, lives, [&](Component component) { return name_of(point.network.topology, component); },
      ranking);
}

}  // namespace

SpareRanking spare_question(const NetworkPoint& point, const NetworkResult& result) {
  if (point.repair) {
    return {.of_downtime = true};
  }
  if (!result.moments.empty()) {
    const std::optional<Hours>& time = result.moments.back().time;
    return {.hours = time ? std::optional(time->count()) : std::nullopt};
  }
  const Figure mttf = result.mttf.value_or(Figure{});
  const double hours =
      mttf.analytic.value_or(mttf.simulated ? mttf.simulated->estimate.value : HUGE_VAL);
  if (std::isinf(hours)) {
    return {.remark = "there is no time at which to compare them; give times or a repair_rate"};
  }
  return {.hours = hours};
}

void rank_spares(std::span<const Estimate> saves, std::span<const Life> lives,
                 const std::function<std::string(Component)>& name, SpareRanking& ranking) {
  // Keeps the outputs of the largest networks to a megabyte.
  constexpr std::size_t most_listed = 10'000;
  std::vector<std::pair<double, Component>> order;
  for (Component component = 0; component < saves.size(); ++component) {
    if (!lives[component].perfect()) {
      order.emplace_back(-without_rounding_errors(saves[component].value), component);
    }
  }
  std::ranges::sort(order);
  ranking.omitted = order.size() - std::min(order.size(), most_listed);
  order.resize(order.size() - ranking.omitted);
  for (const auto& [key, component] : order) {
    ranking.parts.push_back({name(component), component, saves[component]});
  }
}

std::vector<Estimate> exact_saves(std::span<const GoalFormulas> goals, Chances chances) {
  return shares_saved(goals, [&](const GoalFormulas& goal) {
    // A twin turns the chance q of being down into q^2, and the network's figure is linear in q. So
    // the saving is a product, and no difference of two nearly equal figures.
    Savings savings{goal.reliability(chances).down, goal.importance(chances)};
    for (Component component = 0; component < chances.size(); ++component) {
      savings.saved[component] *= chances[component].up * chances[component].down;
    }
    return savings;
  });
}

bool find_spares(const NetworkPoint& point, const Structure& structure, const Solution& solution,
                 const TimeLimit& limit, SpareRanking& ranking) {
  // About a sixth of max_time, counted as work so that the choice of the method repeats.
  constexpr double work_in_a_second = 5e7;
  // How often the integrals for one repairer need the importances, as a rule.
  constexpr double evaluations = 150;
  const bool one = shares_one_repairer(point);
  const double most_work = work_in_a_second * std::max(in_seconds(point.max_time), 1.0);
  const std::vector<GoalFormulas> goals =
      goal_formulas(point.network, structure, solution, most_work / (one ? evaluations : 1), limit);
  if (goals.empty()) {
    return false;
  }
  const std::vector<Life> lives = point.network.lives();
  bool in_range = true;
  const auto with_one = [&](const GoalFormulas& goal) {
    auto savings =
        one_repairer_savings(goal.reliability, goal.importance, lives, point.repair->rate);
    in_range = savings.has_value();
    return savings;
  };
  rank_own_spares(point,
                  one ? shares_saved(goals, with_one)
                      : exact_saves(goals, chances_asked(point, lives, ranking)),
                  lives, ranking);
  ranking.approximate = in_range && one && !structure.monotone();
  return in_range;
}

void simulate_spares(const NetworkPoint& point, const network::StructureFunction& phi,
                     const Effort& effort, SpareRanking& ranking) {
  const Structure& structure = phi.structure();
  const std::vector<Life> lives = point.network.lives();
  const bool one = shares_one_repairer(point);
  const bool can_simulate =
      structure.monotone() && structure.goals.size() == 1 && (!one || structure.covers.empty());
  std::vector<Estimate> saves;
  if (can_simulate && !effort.overdue()) {
    saves = effort.workers.remember(effort.key, [&] {
      return one ? simulate_saves(phi, lives, point.repair->rate, effort)
                 : simulate_saves(phi, chances_asked(point, lives, ranking), effort);
    });
  }
  rank_own_spares(point, saves, lives, ranking);
  ranking.simulated = !saves.empty();
  if (saves.empty()) {
    ranking.remark =
        "neither a formula nor a simulation could compare them within their limits; raise "
        "estimator.max_time";
  }
}

double without_rounding_errors(double number) {
  int exponent = 0;
  const double digits = std::frexp(number, &exponent);
  return std::ldexp(std::round(digits * 0x1p32), exponent - 32);
}

}  // namespace fddisim::reliability
