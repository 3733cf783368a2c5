#include "analysis/reliability/study/run_network.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "analysis/reliability/monte_carlo/lifetimes.hpp"
#include "analysis/reliability/monte_carlo/repairs.hpp"
#include "analysis/reliability/monte_carlo/snapshots.hpp"
#include "analysis/reliability/study/analysis.hpp"
#include "analysis/reliability/study/spares.hpp"
#include "analysis/wording.hpp"

namespace fddisim::reliability {
namespace {

/// Converts max_time into an Effort::budget. A current core does two to five times this.
constexpr double work_per_second = 2e8;
/// The share of the time that a simulation gets if it is only a check.
constexpr double checking_share = 0.1;
/// What a figure may spend after an interrupt.
constexpr double last_budget = 1e6;
/// The share of max_time after which formulas and the exact engine give way to the simulation.
constexpr double analysis_share = 0.7;
/// The share of max_time after which exact work that no figure needs is dropped.
constexpr double extras_share = 0.35;
/// Formulas and the exact engine get this much in any case, and after an interrupt too. It is
/// plenty for most networks.
constexpr Seconds least_analysis_time{0.2};
/// Each figure may spend as much as so many equal shares, because most need little of theirs.
constexpr double shares_of_figure = 3;

constexpr std::string_view on_disagreement =
    "trust neither, and report this as a bug, with the study's files";

/// A limit on the analytic work, for use within a step of Workers.
TimeLimit analysis_limit(const Workers& workers, const Timer& clock, Seconds time) {
  return TimeLimit([&workers, &clock, time = std::max(time, least_analysis_time)] {
    return clock.elapsed() > time || workers.since_interrupt() > least_analysis_time;
  });
}

/// What keeps the simulation of a figure from going on.
enum class SimulationLimit { time, work, work_of_check };

/// Names a limit, and tells how to raise it.
std::string_view limit_text(SimulationLimit limit) {
  if (limit == SimulationLimit::time) {
    return "its share of estimator.max_time; raise that to give it more time";
  }
  return limit == SimulationLimit::work
             ? "its work limit, which keeps results repeatable, though time was left; that limit "
               "grows in proportion to estimator.max_time, so raise that"
             : "the work limit of a cross-check, though time was left; the formula's figure "
               "stands, and for a sharper check raise estimator.max_time, with which that limit "
               "grows in proportion";
}

/// Simulates the figures of an analysis, and checks them against the analytic ones.
class NetworkRun {
 public:
  NetworkRun(const NetworkPoint& point, const Structure& structure, Analysis analysis,
             Effort effort)
      : point_(point),
        structure_(structure),
        analysis_(std::move(analysis)),
        lives_(point.network.lives()),
        effort_(std::move(effort)),
        figures_left_(static_cast<double>(result_.moments.size()) + (result_.mttf ? 1 : 0) +
                      (result_.unavailability ? 1 : 0)) {
    const Seconds used = effort_.clock.elapsed();
    // Results can be repeated only if the budget does not follow the clock. So it does that only
    // once the clock has cut the analysis short, and then keeps at least a tenth.
    const Seconds time = analysis_.unfinished.empty()
                             ? point.max_time
                             : std::max(point.max_time - used, point.max_time / 10);
    const double figures = static_cast<double>(point.times.size() + 2) / shares_of_figure;
    effort_.budget = work_per_second * in_seconds(time) / std::max(1.0, figures);
    const Seconds end = std::max(point.max_time, least_analysis_time);
    effort_.cutoff = end + Effort::grace;
    last_check_ = lacks_formula() ? (used + end) / 2 : end;
  }

  NetworkResult run() {
    warn_of_unfinished_analysis();
    for (std::size_t index = 0; index < result_.moments.size(); ++index) {
      complete_moment(index);
    }
    if (result_.mttf) {
      complete_mttf(*result_.mttf);
    }
    if (result_.unavailability) {
      complete_unavailability(*result_.unavailability, point_.repair.value());
    }
    warn_of_weak_checks();
    if (analysis_.spares_left) {
      complete_spares(result_.spares);
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool wants_simulation(const Figure& figure) const {
    return point_.cross_check || !figure.analytic;
  }

  [[nodiscard]] bool lacks_formula() const {
    const auto lacks = [](const std::optional<Figure>& figure) {
      return figure && !figure->analytic;
    };
    return lacks(result_.mttf) || lacks(result_.unavailability) ||
           std::ranges::any_of(result_.moments, lacks, &Moment::unreliability);
  }

  const network::StructureFunction& phi() { return phi_ ? *phi_ : phi_.emplace(structure_); }

  /// Calls `simulation` with the next figure's effort, unless it is too late for any. If the figure
  /// falls short of its precision, this notes the limit that stopped it.
  template <class Simulation>
  void simulate(const std::string& name, Figure& figure, const Simulation& simulation) {
    const Seconds now = effort_.clock.elapsed();
    if (effort_.workers.interrupted()) {
      effort_.budget = std::min(effort_.budget, last_budget);
      effort_.cutoff = std::min(effort_.cutoff, now + least_analysis_time);
    }
    Effort own = effort_;
    own.key = effort_.key / figures_++;
    own.budget *= figure.analytic ? checking_share : 1;
    own.used_before = now;
    own.max_time =
        now + (point_.max_time - now) * shares_of_figure / (--figures_left_ + shares_of_figure);
    own.cutoff = std::min(own.cutoff, std::max(own.max_time, now) + Effort::grace);
    SimulationLimit limit = SimulationLimit::time;
    if (figure.analytic ? now < last_check_ && !own.workers.interrupted() : now < own.cutoff) {
      figure.simulated = own.workers.remember(own.key, [&] { return simulation(own); });
      if (!own.overdue()) {
        limit = figure.analytic ? SimulationLimit::work_of_check : SimulationLimit::work;
      }
    }
    if (!figure.simulated) {
      unsimulated_[limit].push_back(name);
    } else if (!own.reached(figure.simulated->estimate)) {
      imprecise_[limit].push_back(name);
    }
  }

  void complete_moment(std::size_t index) {
    Moment& moment = result_.moments[index];
    Figure& figure = moment.unreliability;
    const std::string name = name_of(moment);
    if (wants_simulation(figure)) {
      simulate(name, figure, [&](const Effort& effort) {
        const Simulated found = simulate_unreliability(
            phi(), chances_at(lives_, moment.time.value_or(Hours(0))), effort);
        const bool blind = found.trials == 0 && found.estimate.high > found.estimate.low;
        return blind ? std::nullopt : std::optional(found);
      });
    }
    if (index < analysis_.by_engine.size() && figure.exact) {
      check_by_engine(name, *figure.exact, analysis_.by_engine[index]);
    }
    settle(name, figure);
  }

  void complete_mttf(Figure& mttf) {
    if (wants_simulation(mttf) && may_last_for_ever(phi(), lives_)) {
      mttf.analytic = mttf.analytic.value_or(std::numeric_limits<double>::infinity());
    } else if (wants_simulation(mttf) && result_.connected) {
      simulate("MTTF", mttf,
               [&](const Effort& effort) { return simulate_mttf(phi(), lives_, effort); });
    }
    settle("MTTF", mttf);
  }

  void complete_unavailability(Figure& figure, Repair repair) {
    if (figure.analytic && !structure_.monotone() && repair.repairers == Repair::Repairers::one) {
      result_.warnings.emplace_back(
          "with one repairer, the formula for the unavailability is an approximation, because a "
          "failure can reunite the stations; it is close if repair is quick, and for an exact "
          "figure, set repairers: each");
    }
    if (analysis_.beyond_formula) {
      result_.warnings.emplace_back(
          "failures come so much faster than one repairer mends them that the unavailability is "
          "beyond the formula; raise repair_rate, or set repairers: each");
    }
    if (wants_simulation(figure) && result_.mttf && result_.connected) {
      simulate("unavailability", figure, [&](const Effort& effort) {
        return simulate_unavailability(phi(), lives_, repair, effort);
      });
    }
    settle("unavailability", figure);
  }

  /// The spares get what time the figures have left, and the work of a cross-check.
  void complete_spares(SpareRanking& ranking) {
    ranking = spare_question(point_, result_);
    if (ranking.remark.empty() && !point_.cross_check && !lacks_formula()) {
      ranking.remark = "only a simulation can compare them; set estimator.cross_check: true";
    }
    if (ranking.remark.empty()) {
      Effort own = effort_;
      own.key = effort_.key / figures_++;
      own.budget *= checking_share;
      own.on_round = {};
      simulate_spares(point_, phi(), own, ranking);
    }
  }

  void warn_of_unfinished_analysis() {
    if (!analysis_.unfinished.empty()) {
      const bool interrupted = effort_.workers.interrupted();
      result_.warnings.push_back(fmt::format(
          "the exact side {} before it had finished {}; any figure without a formula is left to "
          "the simulation, so for exact ones, {}",
          interrupted ? "was interrupted" : "used up its share of estimator.max_time",
          fmt::join(analysis_.unfinished, ", "),
          interrupted ? "let the run finish" : "raise estimator.max_time"));
    }
  }

  void check_by_engine(const std::string& name, double closed_form, double engine) {
    constexpr double rounding = 1e-9;
    const bool agrees =
        std::abs(closed_form - engine) <= rounding * engine + std::numeric_limits<double>::min();
    result_.checks.push_back({name + " by the exact engine", closed_form, engine, agrees});
    if (!agrees) {
      result_.warnings.push_back(
          fmt::format("the {} is {:.10g} by the closed form, but {:.10g} by the exact engine; {}",
                      name, closed_form, engine, on_disagreement));
    }
  }

  /// Turns a figure's verdict into a check or a warning.
  void settle(const std::string& name, const Figure& figure) {
    const CheckVerdict verdict = figure.verdict();
    if (verdict == CheckVerdict::agrees || verdict == CheckVerdict::disagrees) {
      result_.checks.push_back(
          {name, *figure.exact, figure.simulated->estimate.value, verdict == CheckVerdict::agrees});
    }
    if (verdict == CheckVerdict::disagrees) {
      result_.warnings.push_back(
          fmt::format("the {} is {:.6g} by formula, but {:.6g} by simulation; {}", name,
                      *figure.exact, figure.simulated->estimate.value, on_disagreement));
    }
    const bool precise = figure.simulated && effort_.reached(figure.simulated->estimate);
    result_.converged = result_.converged && (figure.analytic || precise);
  }

  void warn_of_weak_checks() {
    if (effort_.workers.interrupted()) {
      return;
    }
    for (const auto& [limit, names] : unsimulated_) {
      result_.warnings.push_back(
          fmt::format("{} {} not simulated, because the simulation would exceed {}",
                      first_and_more(names.front(), names.size()),
                      names.size() > 1 ? "were" : "was", limit_text(limit)));
    }
    for (const auto& [limit, names] : imprecise_) {
      result_.warnings.push_back(fmt::format(
          "the simulation did not reach a precision of {} for {}, because it was stopped by {}",
          percent_text(point_.precision), first_and_more(names.front(), names.size()),
          limit_text(limit)));
    }
  }

  const NetworkPoint& point_;
  const Structure& structure_;
  Analysis analysis_;
  NetworkResult& result_ = analysis_.result;
  std::vector<Life> lives_;
  /// Empty until something is simulated.
  std::optional<network::StructureFunction> phi_;
  Effort effort_;
  /// After this time, no simulation starts that is only a check, so that figures without a formula
  /// get time.
  Seconds last_check_{0};
  std::size_t figures_ = 0;
  double figures_left_;
  /// The names of the figures that fell short, by the limit that stopped them.
  std::map<SimulationLimit, std::vector<std::string>> imprecise_;
  std::map<SimulationLimit, std::vector<std::string>> unsimulated_;
};

/// `solve_by` gives the Solution within a time limit.
template <class Solve>
NetworkResult run_both_sides(const NetworkPoint& point, const Structure& structure,
                             std::size_t index, Workers& workers, const Timer& clock,
                             const Listener& listener, const Solve& solve_by) {
  const StreamKey key = StreamKey(point.seed) / index;
  Analysis analysis = workers.run_alone(key, [&] {
    const TimeLimit limit = analysis_limit(workers, clock, analysis_share * point.max_time);
    return analyse(point, structure, solve_by(limit), limit);
  });
  return NetworkRun(point, structure, std::move(analysis),
                    {workers, key, point.precision, point.confidence, 0, clock, point.max_time,
                     listener.on_round})
      .run();
}

}  // namespace

NetworkResult run_network(const NetworkPoint& point, std::size_t index, Workers& workers,
                          const Listener& listener) {
  return workers.remember(StreamKey(point.seed) / index, [&] {
    const Timer clock(workers);
    const Structure structure = structure_of(point.network.topology);
    NetworkResult result = run_both_sides(
        point, structure, index, workers, clock, listener, [&](const TimeLimit& limit) {
          return solve(point, structure, limit,
                       analysis_limit(workers, clock, extras_share * point.max_time));
        });
    listener.decided(
        "{} is answered by the {}, as the first that fits of closed form, exact engine and "
        "simulation",
        result.name, result.method);
    result.seconds = clock.total();
    return result;
  });
}

NetworkResult run_network(const NetworkPoint& point, const Structure& structure,
                          const Solution& solution, std::size_t index, Workers& workers,
                          const Listener& listener) {
  return run_both_sides(point, structure, index, workers, Timer(workers), listener,
                        [&](const TimeLimit& /*limit*/) { return solution; });
}

}  // namespace fddisim::reliability
