#include "analysis/reliability/formulas/flbh.hpp"

#include <algorithm>
#include <cmath>

namespace fddisim::reliability {
namespace {

/// The paper's F, the chance that link failure `i` is fatal among `n` nodes. `before` is F for
/// failure i - 1.
double scheme_fatality(FlbhScheme scheme, double n, double i, double before) {
  const double links_left = 2 * n - i + 1;
  if (scheme == FlbhScheme::best) {
    return i / links_left;
  }
  if (i == n) {
    return 1;
  }
  return scheme == FlbhScheme::worst ? 2 * (i - 1) / links_left
                                     : before + 1 / n + 3 / (2 * n * n) + 3 / (4 * n * n * n);
}

/// While fewer links are dead than the hop is long, only the two into or out of a node make a cut.
/// This is 1 - (2n - 2i + 2)(2n - 2i + 1) / ((2n - i + 1)(2n - i)), with the subtraction done.
double early_fatality(double n, double i) {
  return (i - 1) * (4 * n - 3 * i + 2) / ((2 * n - i + 1) * (2 * n - i));
}

}  // namespace

Survival counted_survival(std::span<const double> tolerable_sets) {
  const std::size_t links = 2 * (tolerable_sets.size() - 1);
  Survival survival;
  for (std::size_t dead = 1; dead < tolerable_sets.size(); ++dead) {
    const double reached = tolerable_sets[dead - 1] * static_cast<double>(links - dead + 1);
    const double survived = tolerable_sets[dead] * static_cast<double>(dead);
    survival.push_back(reached > 0 ? Chance{survived / reached, (reached - survived) / reached}
                                   : network::impossible);
  }
  survival.push_back(network::impossible);
  return survival;
}

Survival scheme_survival(const network::Flbh& flbh, FlbhScheme scheme, const Survival& counted) {
  const auto nodes = static_cast<double>(flbh.nodes);
  Survival survival;
  for (std::size_t failure = 1; failure <= flbh.nodes; ++failure) {
    const auto i = static_cast<double>(failure);
    if (failure > exact_failures) {
      const double fatal = scheme_fatality(scheme, nodes, i, survival.back().down);
      survival.push_back(Chance::of_failure(std::min(fatal, 1.0)));
    } else {
      survival.push_back(flbh.hop > exact_failures ? Chance::of_failure(early_fatality(nodes, i))
                                                   : counted.at(failure - 1));
    }
  }
  survival.push_back(network::impossible);
  return survival;
}

Chance closed_form(const network::Flbh& flbh, const Survival& survival, Chances chances) {
  const Chance link = chances[network::Flbh::forward(0)];
  const std::size_t links = 2 * flbh.nodes;
  Chance total = link.up == 0 ? network::impossible : network::certain;
  if (link.up > 0 && link.down > 0) {
    total = {0, 0};
    const double log_up = link.down < 0.5 ? std::log1p(-link.down) : std::log(link.up);
    double log_binomial = static_cast<double>(links) * log_up;
    Chance tolerated = network::certain;
    for (std::size_t dead = 0; dead <= links; ++dead) {
      add_case(total, std::exp(log_binomial), tolerated);
      log_binomial +=
          std::log(static_cast<double>(links - dead) / static_cast<double>(dead + 1) * link.down) -
          log_up;
      tolerated = both(tolerated, survival[std::min(dead, flbh.nodes)]);
    }
  }
  return both(all_of(chances.subspan(flbh.node(0))), total.rounded()).rounded();
}

Chain chain_of(const network::Flbh& flbh, const Survival& survival, FailureRates rates) {
  Chain chain;
  for (std::size_t dead = 0; dead <= flbh.nodes; ++dead) {
    const double links = static_cast<double>(2 * flbh.nodes - dead) * rates.link.per_hour;
    const double nodes = static_cast<double>(flbh.nodes) * rates.node.per_hour;
    chain.states.push_back({{survival[dead].up * links}, {survival[dead].down * links + nodes}});
  }
  return chain;
}

}  // namespace fddisim::reliability
