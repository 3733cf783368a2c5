#include "analysis/performability/availability.hpp"

#include <fmt/format.h>

#include "analysis/reliability/study/spares.hpp"

namespace fddisim {
namespace {

/// The topology without the stations.
reliability::NetworkPoint network_point_of(const Hardware& hardware) {
  reliability::NetworkPoint point;
  // Only the closed form is used, and an engine to check it would take time.
  point.cross_check = false;
  point.network.topology = hardware.topology;
  auto first = hardware.lives.begin();
  for (const network::Kind& kind : kinds_of(hardware.topology)) {
    const auto end = first + static_cast<std::ptrdiff_t>(kind.count);
    point.network.figures.emplace_back(std::exchange(first, end), end);
  }
  return point;
}

/// Calls `use` with the chance that every station is up and reaches all others, as a formula of the
/// chances of all parts.
template <class Use>
auto with_formula(const Hardware& hardware, const Use& use) {
  const reliability::NetworkPoint point = network_point_of(hardware);
  const network::Structure structure = structure_of(hardware.topology);
  const reliability::Solution solution = reliability::solve(point, structure);
  const Part components = hardware.part_of(0);
  return use(reliability::AnalyticModel{[&](network::Chances parts) {
    return both(solution.exact_model().value().reliability(parts.first(components)),
                all_of(parts.subspan(components)));
  }});
}

/// The formulas of a network in series with its stations, which come after its `components`.
reliability::GoalFormulas with_stations(const reliability::GoalFormulas& goal, Part components) {
  const auto whole = [=](network::Chances parts) {
    return both(goal.reliability(parts.first(components)), all_of(parts.subspan(components)));
  };
  const auto importance = [=](network::Chances parts) {
    std::vector<double> found = goal.importance(parts.first(components));
    const double stations_up = all_of(parts.subspan(components)).up;
    for (double& own : found) {
      own *= stations_up;
    }
    const double all_up = whole(parts).up;
    for (const network::Chance station : parts.subspan(components)) {
      // A station that never works gains nothing by a twin, whatever its importance.
      found.push_back(station.up > 0 ? all_up / station.up : 0);
    }
    return found;
  };
  return {goal.weight, whole, importance};
}

SpareRanking spares_of(const Hardware& hardware, network::Chances chances) {
  // A few seconds, which is far beyond the need of any ring that can be simulated.
  constexpr double most_work = 1e9;
  const reliability::NetworkPoint point = network_point_of(hardware);
  const network::Structure structure = structure_of(hardware.topology);
  const reliability::Solution solution = reliability::solve(point, structure);
  std::vector<reliability::GoalFormulas> goals =
      reliability::goal_formulas(point.network, structure, solution, most_work, {});
  for (reliability::GoalFormulas& goal : goals) {
    goal = with_stations(goal, hardware.part_of(0));
  }
  SpareRanking ranking{.of_downtime = true};
  if (goals.empty()) {
    ranking.remark = "the network is too large; compare its parts in a reliability study";
  }
  reliability::rank_spares(
      reliability::exact_saves(goals, chances), hardware.lives,
      [&](Part part) { return hardware.name_of(part); }, ranking);
  return ranking;
}

}  // namespace

JoinedReport report_on(const Hardware& hardware) {
  JoinedReport report{.repairs_per_hour = hardware.repair.per_hour};
  std::vector<network::Chance> chances;
  for (Part part = 0; part < hardware.lives.size(); ++part) {
    chances.push_back(hardware.in_the_long_run(part));
    report.failures_per_hour += chances.back().up * hardware.lives[part].failure.per_hour;
  }
  report.unavailability = with_formula(hardware, [&](const reliability::AnalyticModel& model) {
    return model.reliability(chances).down;
  });
  if (report.unavailability < 1) {
    report.spares = spares_of(hardware, chances);
  }
  return report;
}

std::string collapse_warning(const Hardware& hardware) {
  const network::Hours life = with_formula(hardware, [&](const reliability::AnalyticModel& model) {
    return model.mttf(hardware.lives);
  });
  return fmt::format(
      "nothing is repaired, so in the long run every part that can fail is down{}. The result is "
      "that of what is left, with its stranded frames as misses; for a ring that is kept up, add "
      "repair_rate",
      std::isfinite(life.count())
          ? fmt::format(", and the ring collapses for good after a mean of {:.4g} h", life.count())
          : "");
}

}  // namespace fddisim
