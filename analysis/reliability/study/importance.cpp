#include "analysis/reliability/study/importance.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace fddisim::reliability {
namespace {

/// The first component to which a symmetry of the topology maps this one.
Component first_alike(const network::Topology& topology, Component component) {
  if (const auto* homing = std::get_if<network::DualHoming>(&topology)) {
    // The stations of a pair are alike, and so are the two fibres of a span.
    const Component span = component - component % 2;
    if (component < homing->root_span(0)[0]) {
      return span - span % (4 * homing->stations_per_pair) + span % 4;
    }
    return component < homing->concentrator(0) ? span : component;
  }
  if (const auto* drrn = std::get_if<network::Drrn>(&topology)) {
    return component < drrn->link(0, 0, 0) ? 0 : drrn->link(0, 0, 0);
  }
  const auto in_ring = [&]<class Ring>(const Ring& ring) -> Component {
    if constexpr (std::is_base_of_v<network::Loop, Ring>) {
      return component - component % ring.nodes;
    }
    return std::is_same_v<Ring, network::DualRing> ? 0 : component;
  };
  return std::visit(in_ring, topology);
}

std::vector<Component> alike_components(const network::Network& network, std::size_t count) {
  std::vector<Component> alike(count);
  std::iota(alike.begin(), alike.end(), 0);
  const auto* drrn = std::get_if<network::Drrn>(&network.topology);
  if (network.uniform() && (drrn == nullptr || std::ranges::count(drrn->relays, false) == 0)) {
    for (Component& component : alike) {
      component = first_alike(network.topology, component);
    }
  }
  return alike;
}

std::vector<GoalFormulas> by_diagrams(const std::shared_ptr<const ExactEngine>& engine,
                                      const Structure& structure, const TimeLimit& limit) {
  std::vector<GoalFormulas> goals;
  for (const Diagram& own : engine->diagrams()) {
    const std::shared_ptr<const Diagram> diagram(engine, &own);
    const auto importance = [diagram, limit](Chances chances) {
      std::vector<double> found(chances.size());
      diagram->add_importance(chances, 1, found, limit);
      return found;
    };
    goals.push_back({structure.goals.at(goals.size()).weight,
                     [diagram, limit](Chances chances) {
                       limit.check();
                       return diagram->chance(chances, limit).rounded();
                     },
                     importance});
  }
  return goals;
}

std::vector<GoalFormulas> by_closed_form(const AnalyticModel& model,
                                         const std::vector<Component>& alike,
                                         const TimeLimit& limit) {
  std::vector<GoalFormulas> goals;
  const auto add = [&](double weight, const Formula& formula) {
    goals.push_back({weight,
                     [&formula, limit](Chances chances) {
                       limit.check();
                       return formula(chances);
                     },
                     [&formula, alike, limit](Chances chances) {
                       return importance_by(formula, chances, limit, alike);
                     }});
  };
  for (const auto& [weight, formula] : model.goals) {
    add(weight, formula);
  }
  if (goals.empty()) {
    add(1, model.reliability);
  }
  return goals;
}

}  // namespace

std::vector<double> importance_by(const Formula& formula, Chances chances, const TimeLimit& limit,
                                  std::span<const Component> alike) {
  std::vector<Chance> changed(chances.begin(), chances.end());
  std::vector<double> importance(chances.size());
  for (Component component = 0; component < chances.size(); ++component) {
    if (!alike.empty() && alike[component] != component) {
      importance[component] = importance[alike[component]];
      continue;
    }
    limit.check();
    changed[component] = network::certain;
    const Chance with = formula(changed);
    changed[component] = network::impossible;
    const Chance without = formula(changed);
    changed[component] = chances[component];
    importance[component] = without.down < 0.5 ? without.down - with.down : with.up - without.up;
  }
  return importance;
}

std::vector<GoalFormulas> goal_formulas(const network::Network& network, const Structure& structure,
                                        const Solution& solution, double most_work,
                                        const TimeLimit& limit) {
  // Nominal costs: of the two evaluations of a closed form, for each component; of the importances
  // by a diagram, for each fork; and of building a narrow diagram, for each component.
  constexpr double closed_form_cost = 8;
  constexpr double fork_cost = 5;
  constexpr double building_cost = 1000;
  // Beyond these, an engine that only serves this purpose would hold up the study.
  constexpr std::size_t most_components = 50'000;
  constexpr std::size_t most_bytes = 64'000'000;
  if (!solution.exact_model()) {
    return {};
  }
  const std::vector<Component> alike = alike_components(network, structure.components);
  const auto size = static_cast<double>(structure.components * structure.goals.size());
  double formula_work = solution.by_engine ? HUGE_VAL : 0;
  for (Component component = 0; component < alike.size(); ++component) {
    formula_work += alike[component] == component ? closed_form_cost * size : 0;
  }

  std::shared_ptr<const ExactEngine> engine = solution.engine;
  if (!engine && formula_work > building_cost * size && ExactEngine::handles(structure) &&
      structure.components <= most_components) {
    if (std::optional<ExactEngine> built = ExactEngine::build(structure, most_bytes, limit)) {
      engine = std::make_shared<const ExactEngine>(std::move(*built));
    }
  }
  double engine_work = engine ? size : HUGE_VAL;
  for (std::size_t goal = 0; engine && goal < structure.goals.size(); ++goal) {
    engine_work += fork_cost * static_cast<double>(engine->diagrams()[goal].forks());
  }
  if (std::min(formula_work, engine_work) > most_work) {
    return {};
  }
  return engine_work <= formula_work ? by_diagrams(engine, structure, limit)
                                     : by_closed_form(*solution.exact_model(), alike, limit);
}

}  // namespace fddisim::reliability
