#include "analysis/reliability/study/solution.hpp"

#include "analysis/reliability/formulas/drrn.hpp"
#include "analysis/reliability/formulas/dual_homing.hpp"
#include "analysis/reliability/formulas/long_run.hpp"

namespace fddisim::reliability {
namespace {

/// Picks the formulas for each topology.
class Solver {
 public:
  Solver(const NetworkPoint& point, const Structure& structure, const TimeLimit& limit,
         const TimeLimit& limit_of_extras)
      : point_(point), structure_(structure), limit_(limit), limit_of_extras_(limit_of_extras) {}

  Solution operator()(const network::DualRing& ring) const { return checked({formula_of(ring)}); }
  Solution operator()(const network::WrappingRing& ring) const {
    return checked({formula_of(ring)});
  }
  Solution operator()(const network::SimpleRing& ring) const { return with_chain(ring); }
  Solution operator()(const network::BypassRing& ring) const { return with_chain(ring); }
  Solution operator()(const network::DualHoming& homing) const { return maybe_published(homing); }
  Solution operator()(const network::Drrn& drrn) const { return maybe_published(drrn); }
  Solution operator()(const network::Graph& /*graph*/) const { return by_engine(); }

  Solution operator()(const network::Drdt& drdt) const {
    AnalyticModel model{formula_of(drdt)};
    for (std::size_t stage = 0; stage < drdt.stages(); ++stage) {
      if (drdt.weights[stage] > 0) {
        model.goals.emplace_back(drdt.weights[stage], [&drdt, stage](Chances chances) {
          return stage_chances(drdt, chances, stage + 1).back();
        });
      }
    }
    return checked(std::move(model));
  }

  Solution operator()(const network::Flbh& flbh) const {
    const FlbhScheme scheme = point_.options.scheme;
    Solution solution = scheme == FlbhScheme::exact || flbh.hop <= exact_failures
                            ? by_engine(scheme != FlbhScheme::exact)
                            : Solution{};
    const std::optional<FailureRates> rates = failure_rates_of(point_.network);
    if (solution.engine && countable(flbh, solution.engine->diagrams().front())) {
      count_tolerable_sets(flbh, solution);
    }
    if (!solution.tolerable_sets.empty()) {
      solution.survival = counted_survival(solution.tolerable_sets);
      if (rates) {
        solution.asked->chain = chain_of(flbh, solution.survival, *rates);
      }
    }
    if (scheme == FlbhScheme::exact) {
      return solution;
    }
    solution.survival = scheme_survival(flbh, scheme, solution.survival);
    solution.exact = std::move(solution.asked);
    solution.asked = {[&flbh, survival = solution.survival](Chances chances) {
      return closed_form(flbh, survival, chances);
    }};
    if (rates) {
      solution.asked->chain = chain_of(flbh, solution.survival, *rates);
    }
    constexpr std::array standings = {Standing::exact, Standing::approximation,
                                      Standing::lower_bound, Standing::upper_bound};
    solution.standing = standings.at(static_cast<std::size_t>(scheme));
    return solution;
  }

 private:
  /// Limits on the exact engine where the user has not asked for it: for the small networks whose
  /// counts the schemes start from, and to check a closed form. Higher ones check more networks,
  /// but take longer.
  static constexpr std::size_t modest_bytes = 64'000'000;
  static constexpr std::size_t modest_components = 2000;

  template <class Topology>
  static Formula formula_of(const Topology& topology) {
    return [&topology](Chances chances) { return closed_form(topology, chances); };
  }

  void add_engine(Solution& solution, std::size_t most_bytes, const TimeLimit& limit) const {
    std::optional<ExactEngine> built;
    if (!in_time([&] { built = ExactEngine::build(structure_, most_bytes, limit); })) {
      solution.unfinished.emplace_back("the exact engine's diagram");
    } else if (built) {
      solution.engine = std::make_shared<const ExactEngine>(std::move(*built));
    }
  }

  /// A scheme cannot do without its modest engine and its counts, so those have no time limit.
  [[nodiscard]] Solution by_engine(bool modest = false) const {
    Solution solution{{}, Standing::exact, {}, true};
    add_engine(solution, modest ? modest_bytes : point_.most_bytes, modest ? TimeLimit() : limit_);
    if (solution.engine) {
      solution.asked = {[own = solution.engine, limit = limit_](Chances chances) {
        return own->chance(chances, limit);
      }};
    }
    return solution;
  }

  void count_tolerable_sets(const network::Flbh& flbh, Solution& solution) const {
    const TimeLimit limit =
        point_.options.scheme == FlbhScheme::exact ? limit_of_extras_ : TimeLimit();
    const Diagram& diagram = solution.engine->diagrams().front();
    if (!in_time([&] { solution.tolerable_sets = diagram.tolerable_sets(flbh.nodes, limit); })) {
      solution.unfinished.emplace_back("the counts of tolerable sets");
    }
  }

  /// The counts must fit a double, and their two tables the memory.
  [[nodiscard]] bool countable(const network::Flbh& flbh, const Diagram& diagram) const {
    // There are fewer than 2^(2 nodes) sets, and a double reaches 2^1023.
    constexpr std::size_t most_nodes = 500;
    const std::size_t bytes = 2 * sizeof(double) * (flbh.nodes + 1) * diagram.widest();
    return flbh.nodes <= most_nodes && bytes <= std::max(point_.most_bytes, modest_bytes);
  }

  [[nodiscard]] Solution checked(AnalyticModel model) const {
    Solution solution{std::move(model)};
    if (point_.cross_check && ExactEngine::handles(structure_) &&
        structure_.components <= modest_components) {
      add_engine(solution, std::min(modest_bytes, point_.most_bytes), limit_of_extras_);
    }
    return solution;
  }

  template <class Ring>
  [[nodiscard]] Solution with_chain(const Ring& ring) const {
    const std::optional<FailureRates> rates = failure_rates_of(point_.network);
    return checked(
        {formula_of(ring), rates ? std::optional(chain_of(ring, *rates)) : std::nullopt});
  }

  template <class Topology>
  [[nodiscard]] Solution maybe_published(const Topology& topology) const {
    Solution solution = checked({formula_of(topology)});
    if (point_.options.published) {
      solution.standing = Standing::published;
      solution.exact = std::move(solution.asked);
      solution.asked = {[&topology](Chances chances) { return published_form(topology, chances); }};
    }
    return solution;
  }

  const NetworkPoint& point_;
  const Structure& structure_;
  const TimeLimit& limit_;
  const TimeLimit& limit_of_extras_;
};

Formula limited(const Formula& formula, const TimeLimit& limit) {
  return [&formula, &limit](Chances chances) {
    limit.check();
    return formula(chances);
  };
}

}  // namespace

Hours AnalyticModel::mttf(std::span<const Life> lives, const TimeLimit& limit) const {
  return chain ? chain->mttf() : mttf_of(limited(reliability, limit), lives);
}

std::optional<double> AnalyticModel::unavailability(std::span<const Life> lives, Repair repair,
                                                    const TimeLimit& limit) const {
  const bool one_repairer = repair.repairers == Repair::Repairers::one;
  if (one_repairer && chain) {
    return chain->unavailability(repair.rate);
  }
  if (!one_repairer || goals.empty()) {
    return unavailability_of(limited(reliability, limit), lives, repair);
  }
  // Failures pause while a goal is missed, so each goal has a history of its own.
  double mean = 0;
  for (const auto& [weight, formula] : goals) {
    const std::optional<double> own = unavailability_of(limited(formula, limit), lives, repair);
    if (!own) {
      return {};
    }
    mean += weight * *own;
  }
  return mean;
}

Solution solve(const NetworkPoint& point, const Structure& structure, const TimeLimit& limit,
               const TimeLimit& limit_of_extras) {
  return std::visit(Solver(point, structure, limit, limit_of_extras), point.network.topology);
}

std::optional<FailureRates> failure_rates_of(const network::Network& network) {
  const Life& link = network.figures.at(0).front();
  const Life& node = network.figures.at(1).front();
  if (!network.uniform() || link.at_start.down > 0 || node.at_start.down > 0) {
    return {};
  }
  return FailureRates{link.failure, node.failure};
}

}  // namespace fddisim::reliability
