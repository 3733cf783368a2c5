#include "analysis/reliability/run_network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "analysis/reliability/flaws.hpp"
#include "analysis/reliability/injection/lifetimes.hpp"
#include "analysis/reliability/injection/repairs.hpp"
#include "analysis/reliability/injection/snapshots.hpp"
#include "analysis/reliability/particulars.hpp"
#include "analysis/reliability/ranking.hpp"
#include "analysis/wording.hpp"

namespace fddisim::reliability {
namespace {

/// A core of today does two to five times this.
constexpr double work_per_second = 2e8;
/// The share of the time that a simulation gets if it is only a check.
constexpr double checking_share = 0.1;
/// What a figure may spend after an interrupt.
constexpr double last_budget = 1e6;

class NetworkRun {
 public:
  NetworkRun(const NetworkPoint& point, const Structure& structure, const Solution& solution,
             std::size_t index, Workers& workers, const OnRound& on_round)
      : point_(point),
        solution_(solution),
        lives_(point.network.lives()),
        monotone_(structure.monotone()),
        effort_{workers,
                StreamKey(point.seed) / index,
                point.precision,
                point.confidence,
                0,
                Timer(workers),
                point.max_time,
                on_round} {
    if (point.cross_check || !solution.asked) {
      judge_.emplace(structure);
    }
    // A few figures get the whole budget each, because most need little of it.
    const double figures = std::max(1.0, static_cast<double>(point.times.size() + 2) / 3);
    effort_.budget = work_per_second * in_seconds(point.max_time) *
                     (solution.asked ? checking_share : 1) / figures;
  }

  NetworkResult run() {
    describe();
    const bool wears = std::ranges::any_of(lives_, &Life::wears);
    if (point_.times.empty() && !wears) {
      add_moment({});
    }
    for (const Hours time : point_.times) {
      add_moment(time);
    }
    if (wears) {
      add_mttf();
    }
    if (point_.repair) {
      add_unavailability(*point_.repair, wears);
    }
    if (!result_.moments.empty() && result_.connected) {
      const Hours last = result_.moments.back().time.value_or(Hours(0));
      result_.importance = rank_components(point_, solution_, chances_at(lives_, last));
    }
    add_particulars(point_, solution_, result_);
    warn_of_weak_checks();
    return std::move(result_);
  }

 private:
  void describe() {
    Flaws flaws = flaws_of(point_);
    result_.parameters = point_.parameters;
    result_.sweep_index = point_.sweep_index;
    result_.name = point_.name;
    result_.topology = name_of(point_.network.topology);
    result_.standing = solution_.standing;
    result_.confidence = point_.confidence;
    result_.connected = !flaws.disconnected;
    result_.warnings = std::move(flaws.warnings);
    result_.irregular = !point_.network.uniform() || result_.topology == network::Graph::name;
    const bool by_engine = solution_.by_engine && solution_.standing == Standing::exact;
    result_.method = !solution_.asked ? "simulation" : by_engine ? "exact engine" : "closed form";
    if (const auto& engine = solution_.engine) {
      result_.engine = {engine->width(), 0};
      for (const Diagram& diagram : engine->diagrams()) {
        result_.engine->states += diagram.forks();
      }
    }
    if (!solution_.asked) {
      result_.warnings.push_back(fmt::format(
          "the network is too wide for the exact engine within its memory cap of {:g} MB "
          "(estimator.max_memory), so the figures are simulated only{}",
          static_cast<double>(point_.most_bytes) / 1e6,
          result_.topology == network::Flbh::name
              ? "; if nodes is the square of hop, try scheme: approx"
              : ""));
    }
  }

  /// `analytic` gives a figure from a model.
  template <class Analytic>
  [[nodiscard]] Figure figure_by(const Analytic& analytic) const {
    Figure figure{{}, solution_.standing};
    if (solution_.asked) {
      figure.analytic = analytic(*solution_.asked);
    }
    if (solution_.standing == Standing::exact) {
      figure.exact = figure.analytic;
    } else if (solution_.exact) {
      figure.exact = analytic(*solution_.exact);
    }
    return figure;
  }

  /// Calls `simulation` with the next figure's effort.
  template <class Simulation>
  std::optional<Simulated> simulate(const Simulation& simulation) {
    Effort own = effort_;
    own.key = effort_.key / figures_++;
    own.used_before = own.clock.elapsed();
    if (own.workers.interrupted()) {
      own.budget = std::min(own.budget, last_budget);
    }
    return own.workers.remember(own.key, [&] { return simulation(own); });
  }

  void add_moment(std::optional<Hours> time) {
    const std::vector<Chance> chances = chances_at(lives_, time.value_or(Hours(0)));
    Moment moment{time};
    moment.unreliability = figure_by([&](const Model& model) {
      const Chance chance = model.reliability(chances);
      moment.chance = moment.chance.value_or(chance);
      return chance.down;
    });
    if (judge_) {
      moment.unreliability.simulated = simulate(
          [&](const Effort& effort) { return simulate_unreliability(*judge_, chances, effort); });
    }
    const std::string name = "unreliability" + (time ? " at " + hours_text(time->count()) : "");
    if (solution_.engine && !solution_.by_engine) {
      check_by_engine(name, moment.unreliability.exact.value(),
                      solution_.engine->chance(chances).down);
    }
    settle(name, moment.unreliability);
    add_particulars(point_, chances, moment);
    result_.moments.push_back(std::move(moment));
  }

  void add_mttf() {
    Figure mttf = figure_by([&](const Model& model) { return model.mttf(lives_).count(); });
    if (judge_ && may_last_for_ever(*judge_, lives_)) {
      mttf.analytic = mttf.analytic.value_or(std::numeric_limits<double>::infinity());
    } else if (judge_ && result_.connected) {
      mttf.simulated =
          simulate([&](const Effort& effort) { return simulate_mttf(*judge_, lives_, effort); });
      note_if_unsimulated("MTTF", mttf);
    }
    settle("MTTF", mttf);
    result_.mttf = mttf;
  }

  void add_unavailability(Repair repair, bool wears) {
    Figure figure =
        figure_by([&](const Model& model) { return model.unavailability(lives_, repair); });
    if (!monotone_ && repair.repairers == Repair::Repairers::one) {
      figure.standing = std::max(figure.standing, Standing::approximation);
      figure.exact = {};
      result_.warnings.emplace_back(
          "with one repairer, the formula for the unavailability is an approximation, because a "
          "failure can reunite the stations; it is close if repair is quick, and exact with "
          "repairers: each");
    }
    if (solution_.asked && !figure.analytic) {
      result_.warnings.emplace_back(
          "failures come so much faster than one repairer mends them that the unavailability is "
          "beyond the formula; raise repair_rate, or set repairers: each");
    }
    if (judge_ && wears && result_.connected) {
      figure.simulated = simulate([&](const Effort& effort) {
        return simulate_unavailability(*judge_, lives_, repair, effort);
      });
      note_if_unsimulated("unavailability", figure);
    }
    settle("unavailability", figure);
    result_.unavailability = figure;
  }

  void note_if_unsimulated(std::string_view name, const Figure& figure) {
    if (!figure.simulated && !effort_.workers.interrupted()) {
      result_.warnings.push_back(fmt::format(
          "the {} was not simulated, because that would take longer than estimator.max_time allows",
          name));
    }
  }

  void check_by_engine(const std::string& name, double closed_form, double engine) {
    const bool agrees =
        std::abs(closed_form - engine) <= 1e-9 * engine + std::numeric_limits<double>::min();
    result_.checks.push_back({name + " by the exact engine", closed_form, engine, agrees});
    if (!agrees) {
      result_.warnings.push_back(fmt::format(
          "the {} is {:.10g} by the closed form, but {:.10g} by the exact engine; trust neither",
          name, closed_form, engine));
    }
  }

  /// Turns a figure's verdict into a check or a warning.
  void settle(const std::string& name, const Figure& figure) {
    const Verdict verdict = figure.verdict();
    if (verdict == Verdict::agrees || verdict == Verdict::disagrees) {
      result_.checks.push_back(
          {name, *figure.exact, figure.simulated->estimate.value, verdict == Verdict::agrees});
    }
    if (verdict == Verdict::disagrees) {
      result_.warnings.push_back(
          fmt::format("the {} is {:.6g} by formula, but {:.6g} by simulation; trust neither", name,
                      *figure.exact, figure.simulated->estimate.value));
    }
    const bool precise = figure.simulated && effort_.reached(figure.simulated->estimate);
    result_.converged = result_.converged && (figure.analytic || precise);
    if (figure.simulated && !precise) {
      imprecise_.push_back(name);
    }
  }

  void warn_of_weak_checks() {
    if (!imprecise_.empty() && !effort_.workers.interrupted()) {
      result_.warnings.push_back(fmt::format(
          "the simulation did not reach a precision of {} for the {}{}; raise estimator.max_time "
          "for a narrower interval",
          percent_text(point_.precision), imprecise_.front(),
          imprecise_.size() > 1 ? fmt::format(" and {} more", imprecise_.size() - 1) : ""));
    }
  }

  const NetworkPoint& point_;
  const Solution& solution_;
  std::vector<Life> lives_;
  bool monotone_;
  /// Empty if nothing is to be simulated.
  std::optional<network::Judge> judge_;
  Effort effort_;
  std::size_t figures_ = 0;
  std::vector<std::string> imprecise_;
  NetworkResult result_;
};

}  // namespace

NetworkResult run_network(const NetworkPoint& point, std::size_t index, Workers& workers,
                          const OnRound& on_round) {
  // The exact engine takes no steps, but may take long.
  return workers.remember(StreamKey(point.seed) / index, [&] {
    const Timer clock(workers);
    const Structure structure = structure_of(point.network.topology);
    NetworkResult result =
        run_network(point, structure, solve(point, structure), index, workers, on_round);
    result.seconds = clock.total();
    return result;
  });
}

NetworkResult run_network(const NetworkPoint& point, const Structure& structure,
                          const Solution& solution, std::size_t index, Workers& workers,
                          const OnRound& on_round) {
  return NetworkRun(point, structure, solution, index, workers, on_round).run();
}

}  // namespace fddisim::reliability
