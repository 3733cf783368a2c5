#include "analysis/reliability/study/topology_metrics.hpp"

#include <cmath>

#include "analysis/reliability/formulas/dual_homing.hpp"

namespace fddisim::reliability {
namespace {

void add_link_failures(const Solution& solution, NetworkResult& result) {
  const std::vector<double>& sets = solution.tolerable_sets;
  for (std::size_t dead = 1; dead <= solution.survival.size(); ++dead) {
    LinkFailure& failure =
        result.link_failures.emplace_back(LinkFailure{solution.survival[dead - 1].down, {}});
    if (!sets.empty() && solution.standing == Standing::exact) {
      failure.tolerable_sets = dead < sets.size() ? sets[dead] : 0;
    }
  }
}

void compare_with_rings(const NetworkPoint& point, NetworkResult& result) {
  const std::optional<FailureRates> rates = failure_rates_of(point.network);
  if (!rates || !result.mttf || !result.mttf->analytic) {
    return;
  }
  const network::BypassRing& rival = point.options.rival.value();
  const Hours own(*result.mttf->analytic);
  result.facts.push_back({"improvement_over_simple_ring", "MTTF over the simple ring's",
                          own / chain_of(network::SimpleRing{{rival.nodes}}, *rates).mttf()});
  result.facts.push_back({"improvement_over_bypass_ring", "MTTF over the bypass ring's",
                          own / chain_of(rival, *rates).mttf()});
  if (result.unavailability && result.unavailability->analytic &&
      point.repair->repairers == Repair::Repairers::one) {
    result.facts.push_back(
        {"break_even_coverage", "break-even coverage",
         break_even_coverage(rival, *rates, point.repair->rate, *result.unavailability->analytic)});
  }
}

void add_paths(const network::Drdt& drdt, std::size_t most_paths, NetworkResult& result) {
  for (const double count : path_counts(drdt)) {
    const bool listed = count <= static_cast<double>(most_paths);
    result.paths.push_back(
        {count, listed ? path_sets(drdt, result.paths.size()) : std::vector<PathSet>{}});
  }
}

}  // namespace

void add_topology_metrics(const NetworkPoint& point, Chances chances, Moment& moment) {
  if (const auto* homing = std::get_if<network::DualHoming>(&point.network.topology)) {
    moment.bounds.push_back({"drop_spans", drop_bound(*homing, chances)});
    if (homing->pairs == 1 && point.network.uniform()) {
      moment.bounds.push_back({"one_kind_perfect", one_pair_bound(*homing, chances)});
    }
  } else if (const auto* drdt = std::get_if<network::Drdt>(&point.network.topology)) {
    moment.stages = stage_chances(*drdt, chances, drdt->stages());
  }
}

void add_topology_metrics(const NetworkPoint& point, const Solution& solution,
                          NetworkResult& result) {
  const network::Topology& topology = point.network.topology;
  if (const auto* homing = std::get_if<network::DualHoming>(&topology)) {
    const std::optional<double> span = doubling_crossover(homing->stations());
    result.facts.push_back({"crossover_fibre_reliability", "bound beats dual ring above",
                            span ? std::optional(std::sqrt(*span)) : std::nullopt});
  } else if (const auto* drrn = std::get_if<network::Drrn>(&topology)) {
    result.facts.push_back({"crossover_node_reliability", "beats wrapping ring above",
                            doubling_crossover(drrn->modules())});
  } else if (const auto* drdt = std::get_if<network::Drdt>(&topology)) {
    add_paths(*drdt, point.options.most_paths, result);
  } else if (std::holds_alternative<network::Flbh>(topology)) {
    add_link_failures(solution, result);
    compare_with_rings(point, result);
  }
}

}  // namespace fddisim::reliability
