#include "analysis/reliability/formulas/rings.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "analysis/reliability/formulas/numerics.hpp"

namespace fddisim::reliability {
namespace {

/// Counts the faults of a system that survives a number of them.
class Spares {
 public:
  explicit Spares(std::size_t spares) : used_(spares + 1) { used_.front() = 1; }

  /// `covered` is the chance that a fault of this part uses a spare, and is not fatal at once.
  void add(Chance part, Chance covered = network::certain) {
    double arriving = 0;
    for (double& own : used_) {
      const double struck = own * part.down;
      own = own * part.up + arriving;
      arriving = struck * covered.up;
      failed_ += struck * covered.down;
    }
    failed_ += arriving;
  }

  [[nodiscard]] Chance chance() const {
    return Chance{std::accumulate(used_.begin(), used_.end(), 0.0), failed_}.rounded();
  }

 private:
  std::vector<double> used_;
  double failed_ = 0;
};

}  // namespace

Chance span_chance(network::Span span, Chances chances) {
  return both(chances[span[0]], chances[span[1]]);
}

Chance closed_form(const network::DualRing& ring, Chances chances) {
  Spares spans(1);
  for (std::size_t station = 0; station < ring.stations; ++station) {
    spans.add(span_chance(network::DualRing::span(station), chances));
  }
  return spans.chance();
}

Chance closed_form(const network::SimpleRing& /*ring*/, Chances chances) {
  return all_of(chances).rounded();
}

Chance closed_form(const network::WrappingRing& /*ring*/, Chances chances) {
  Spares parts(1);
  for (const Chance part : chances) {
    parts.add(part);
  }
  return parts.chance();
}

Chance closed_form(const network::BypassRing& ring, Chances chances) {
  Spares nodes(ring.nodes - ring.min_alive);
  for (std::size_t index = 0; index < ring.nodes; ++index) {
    nodes.add(chances[ring.node(index)], chances[ring.bypass(index)]);
  }
  return both(all_of(chances.first(ring.nodes)), nodes.chance()).rounded();
}

Chain chain_of(const network::SimpleRing& ring, FailureRates rates) {
  return {{{{0}, {static_cast<double>(ring.nodes) * (rates.link.per_hour + rates.node.per_hour)}}}};
}

Chain chain_of(const network::BypassRing& ring, FailureRates rates) {
  Chain chain;
  for (std::size_t alive = ring.nodes; alive >= ring.min_alive; --alive) {
    const Chance covered = alive > ring.min_alive ? ring.coverage : network::impossible;
    const double nodes = static_cast<double>(alive) * rates.node.per_hour;
    const double links = static_cast<double>(ring.nodes) * rates.link.per_hour;
    chain.states.push_back({{covered.up * nodes}, {covered.down * nodes + links}});
  }
  return chain;
}

std::optional<double> break_even_coverage(network::BypassRing ring, FailureRates rates, Rate repair,
                                          double unavailability) {
  const auto excess = [&](double coverage) {
    ring.coverage = {coverage, 1 - coverage};
    return chain_of(ring, rates).unavailability(repair) - unavailability;
  };
  return root_between(excess, 0, 1);
}

std::optional<double> doubling_crossover(std::size_t parts) {
  if (parts < 4) {
    return {};
  }
  // The two meet where p (2 - p)^n = n - (n - 1) p, which is near n / 2^n; so solve for log p.
  const auto n = static_cast<double>(parts);
  const auto lead = [&](double log_p) {
    const double p = std::exp(log_p);
    return log_p + n * std::log(2 - p) - std::log(n - (n - 1) * p);
  };
  return std::exp(root_between(lead, -n * std::numbers::ln2, -std::numbers::ln2).value());
}

}  // namespace fddisim::reliability
