#include "analysis/reliability/study/analysis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/reliability/study/flaws.hpp"
#include "analysis/reliability/study/spares.hpp"
#include "analysis/reliability/study/topology_metrics.hpp"

namespace fddisim::reliability {
namespace {

/// The components that can fail, by falling Birnbaum importance. Empty if there is no exact way to
/// find it, or no quick one. May throw OutOfTime.
std::vector<ComponentImportance> rank_components(const NetworkPoint& point,
                                                 const Solution& solution, Chances chances,
                                                 const TimeLimit& limit) {
  // By formula, the time grows at least with the square of the components.
  constexpr std::size_t most_by_formula = 500;
  std::vector<double> importance;
  if (solution.engine) {
    importance = solution.engine->importance(chances, limit);
  } else if (solution.exact_model() && chances.size() <= most_by_formula) {
    importance = importance_by(solution.exact_model()->reliability, chances, limit);
  }
  std::vector<ComponentImportance> ranking;
  for (Component component = 0; component < importance.size(); ++component) {
    limit.spend(1);
    if (chances[component].down > 0) {
      ranking.push_back({name_of(point.network.topology, component), importance[component],
                         chances[component].down});
    }
  }
  std::ranges::stable_sort(ranking, std::greater<>{}, [](const ComponentImportance& own) {
    return without_rounding_errors(own.birnbaum);
  });
  return ranking;
}

class Analyser {
 public:
  Analyser(const NetworkPoint& point, const Solution& solution, const TimeLimit& limit)
      : point_(point), solution_(solution), limit_(limit), lives_(point.network.lives()) {}

  Analysis run(const Structure& structure) {
    analysis_.unfinished = solution_.unfinished;
    describe();
    add_moments();
    if (!result_.moments.empty() && result_.connected && solution_.exact_model()) {
      attempt("the ranking of the components", [&] {
        result_.importance =
            rank_components(point_, solution_, chances_of(result_.moments.back()), limit_);
      });
    }
    if (wears()) {
      result_.mttf = {{}, solution_.standing};
      attempt("the MTTF", [&] {
        fill(*result_.mttf,
             [&](const AnalyticModel& model) { return model.mttf(lives_, limit_).count(); });
      });
    }
    if (point_.repair) {
      add_unavailability(*point_.repair, structure.monotone());
    }
    if (solution_.engine && !solution_.by_engine) {
      attempt("the check by the exact engine", [&] {
        for (const Moment& moment : result_.moments) {
          limit_.check();
          analysis_.by_engine.push_back(solution_.engine->chance(chances_of(moment), limit_).down);
        }
      });
    }
    if (result_.connected && !std::ranges::all_of(lives_, &Life::perfect)) {
      add_spares(structure);
    }
    add_topology_metrics(point_, solution_, result_);
    const bool by_engine = solution_.by_engine && solution_.standing == Standing::exact;
    const bool simulated = !solution_.asked || (!any_figure_ && !analysis_.unfinished.empty());
    result_.method = simulated ? "simulation" : by_engine ? "exact engine" : "closed form";
    return std::move(analysis_);
  }

 private:
  [[nodiscard]] bool wears() const { return std::ranges::any_of(lives_, &Life::wears); }

  [[nodiscard]] std::vector<Chance> chances_of(const Moment& moment) const {
    return chances_at(lives_, moment.time.value_or(Hours(0)));
  }

  template <class Work>
  void attempt(const std::string& name, const Work& work) {
    if (!in_time(work)) {
      analysis_.unfinished.push_back(name);
    }
  }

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
    if (const auto& engine = solution_.engine) {
      result_.engine = {engine->width(), 0};
      for (const Diagram& diagram : engine->diagrams()) {
        result_.engine->states += diagram.forks();
      }
    }
    if (!solution_.asked && solution_.unfinished.empty()) {
      result_.warnings.push_back(fmt::format(
          "the network is too wide for the exact engine within its memory cap of {:g} MB "
          "(estimator.max_memory), so the figures are simulated only; for exact ones, raise that{}",
          static_cast<double>(point_.most_bytes) / 1e6,
          result_.topology == network::Flbh::name
              ? ", or if nodes is the square of hop, try scheme: approx"
              : ""));
    }
  }

  /// `analytic` gives the figure from a model.
  template <class Analytic>
  void fill(Figure& figure, const Analytic& analytic) {
    if (solution_.asked) {
      figure.analytic = analytic(*solution_.asked);
      any_figure_ = true;
    }
    if (solution_.standing == Standing::exact) {
      figure.exact = figure.analytic;
    } else if (solution_.exact) {
      figure.exact = analytic(*solution_.exact);
    }
  }

  void add_moments() {
    std::vector<Moment>& moments = result_.moments;
    const Figure unknown{{}, solution_.standing};
    if (point_.times.empty() && !wears()) {
      moments.push_back({{}, {}, unknown});
    }
    for (const Hours time : point_.times) {
      moments.push_back({time, {}, unknown});
    }
    for (std::size_t index = 0; solution_.asked && index < moments.size(); ++index) {
      if (!in_time([&] { fill_moment(moments[index]); })) {
        analysis_.unfinished.push_back(
            first_and_more(name_of(moments[index]), moments.size() - index));
        return;
      }
    }
  }

  void fill_moment(Moment& moment) {
    limit_.check();
    const std::vector<Chance> chances = chances_of(moment);
    fill(moment.unreliability, [&](const AnalyticModel& model) {
      const Chance chance = model.reliability(chances);
      moment.chance = moment.chance.value_or(chance);
      return chance.down;
    });
    add_topology_metrics(point_, chances, moment);
  }

  void add_unavailability(Repair repair, bool monotone) {
    Figure figure{{}, solution_.standing};
    attempt("the unavailability", [&] {
      fill(figure, [&](const AnalyticModel& model) {
        return model.unavailability(lives_, repair, limit_);
      });
      analysis_.beyond_formula = solution_.asked && !figure.analytic;
    });
    if (!monotone && repair.repairers == Repair::Repairers::one) {
      figure.standing = std::max(figure.standing, Standing::approximation);
      figure.exact = {};
    }
    result_.unavailability = figure;
  }

  void add_spares(const Structure& structure) {
    analysis_.spares_left = true;
    SpareRanking ranking = spare_question(point_, result_);
    if (ranking.remark.empty()) {
      attempt("the spares", [&] {
        analysis_.spares_left = !find_spares(point_, structure, solution_, limit_, ranking);
        result_.spares = std::move(ranking);
      });
    }
  }

  const NetworkPoint& point_;
  const Solution& solution_;
  const TimeLimit& limit_;
  std::vector<Life> lives_;
  bool any_figure_ = false;
  Analysis analysis_;
  NetworkResult& result_ = analysis_.result;
};

}  // namespace

Analysis analyse(const NetworkPoint& point, const Structure& structure, const Solution& solution,
                 const TimeLimit& limit) {
  return Analyser(point, solution, limit).run(structure);
}

std::string first_and_more(const std::string& first, std::size_t count) {
  return fmt::format("the {}{}", first, count > 1 ? fmt::format(" and {} more", count - 1) : "");
}

}  // namespace fddisim::reliability
