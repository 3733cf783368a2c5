#include "analysis/reliability/ranking.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fddisim::reliability {
namespace {

/// It takes two evaluations for each component.
std::vector<double> importance_by(const Formula& formula, Chances chances, const TimeLimit& limit) {
  std::vector<Chance> changed(chances.begin(), chances.end());
  std::vector<double> importance;
  for (Chance& own : changed) {
    limit.check();
    const Chance before = std::exchange(own, network::certain);
    const Chance with = formula(changed);
    own = network::impossible;
    const Chance without = formula(changed);
    own = before;
    importance.push_back(without.down < 0.5 ? without.down - with.down : with.up - without.up);
  }
  return importance;
}

}  // namespace

std::vector<Importance> rank_components(const NetworkPoint& point, const Solution& solution,
                                        Chances chances, const TimeLimit& limit) {
  constexpr std::size_t most_by_formula = 500;
  std::vector<double> importance;
  if (solution.engine) {
    importance = solution.engine->importance(chances, limit);
  } else if (solution.exact_model() && chances.size() <= most_by_formula) {
    importance = importance_by(solution.exact_model()->reliability, chances, limit);
  }
  std::vector<Importance> ranking;
  for (Component component = 0; component < importance.size(); ++component) {
    limit.spend(1);
    if (chances[component].down > 0) {
      ranking.push_back({name_of(point.network.topology, component), importance[component],
                         chances[component].down});
    }
  }
  // Components that differ only by rounding keep their order.
  std::ranges::stable_sort(ranking, std::greater<>{}, [](const Importance& own) {
    int exponent = 0;
    const double digits = std::frexp(own.birnbaum, &exponent);
    return std::ldexp(std::round(digits * 0x1p32), exponent);
  });
  return ranking;
}

}  // namespace fddisim::reliability
