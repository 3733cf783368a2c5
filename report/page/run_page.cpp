#include <fmt/format.h>

#include <algorithm>

#include <cctype>
#include <map>
#include "analysis/wording.hpp"
#include "report/metric_tables.hpp"
#include "report/page/html.hpp"
#include "report/page/miss_section.hpp"
#include "report/page/page.hpp"
#include "report/page/question_plots.hpp"
#include "report/page/topology_figures.hpp"
#include "report/plot/plot_data.hpp"
#include "report/ring/answer.hpp"
#include "report/ring/terminal.hpp"

namespace fddisim::report {
namespace page {
namespace {

using plot::Axis;
using plot::Chart;
using plot::Coordinates;
using plot::datum_of;
using plot::PlotData;

/// Whether a point has a tail curve, or the sweep makes one. Otherwise the point and the flow say
/// which deadline is meant, though it may move with the sweep, as "2 ttrt" does.
bool deadline_varies(const PointResult& point) {
  return std::ranges::count(point.parameters, "deadline", &Value::Entry::key) > 0 ||
         (point.outcome &&
          std::ranges::adjacent_find(point.outcome->misses, {}, &MissResult::flow) !=
              point.outcome->misses.end());
}

plot::Coordinate at_loss(Probability token_loss) {
  return {"the chance of token loss", fmt::format("token loss {}", token_loss.value()),
          token_loss.value()};
}

/// A share of 0 stays 0, so that the shares of a row add up.
plot::Datum share_datum(const Estimate& share, bool converged) {
  return share.value > 0 ? datum_of(share, converged) : datum_of(0.0, converged);
}

/// The plots of Injection Simulation's best allocation and speed-up.
struct Gains {
  std::string bars;
  PlotData allocation{"Best allocation",
                      {"share of affected batches", Axis::Scale::from_zero},
                      "",
                      "Injection Simulation, before the allocation is clamped."};
  PlotData speedup{"Speed-up",
                   {"speed-up over direct simulation", Axis::Scale::logarithmic},
                   bars,
                   "Injection Simulation, by the published formula."};

  void add(const Coordinates& where, const Gain& gain, bool converged) {
    allocation.add(where, datum_of(gain.optimal_allocation, converged));
    speedup.add(with(where, {"allocation", "as run"}),
                datum_of(gain.speedup_estimate(), converged));
    speedup.add(with(where, {"allocation", "at best allocation"}),
                datum_of(gain.optimal_speedup_estimate(), converged));
  }
};

/// One quantity at several chances of token loss.
class Extrapolations {
 public:
  Extrapolations(std::string title, const Axis& axis, const std::string& bars)
      : values_(std::move(title), axis, bars, "The marks of a curve share one run."),
        gains_{bars} {}

  void add(const PointResult& point, const Coordinates& whose, const Finding& finding) {
    if (finding.extrapolated.empty()) {
      return;
    }
    values_.add(with(whose, at_loss(point.token_loss)), datum_of(finding.estimate, point.answered));
    for (const Extrapolation& other : finding.extrapolated) {
      const Coordinates there = with(whose, at_loss(other.token_loss));
      values_.add(there, datum_of(other.estimate, point.answered));
      if (other.gain) {
        gains_.add(there, *other.gain, point.answered);
      }
    }
  }

  void draw_on(Page& page) const {
    for (const PlotData* data : {&values_, &gains_.allocation, &gains_.speedup}) {
      page.add_charts(data->curves_along(at_loss({}).name));
    }
  }

 private:
  PlotData values_;
  Gains gains_;
};

/// The plots of a run. Each point adds data to those that apply to it.
class RunPlots {
 public:
  explicit RunPlots(const std::vector<PointResult>& points)
      : by_deadline_(std::ranges::any_of(points, deadline_varies)),
        bars_(intervals_of(points, &PointResult::confidence)) {
    for (const PointResult& point : points) {
      if (point.outcome) {
        add(point, *point.outcome);
      }
    }
  }

  void draw_on(Page& page) const {
    page.add_charts(misses_.charts());
    extrapolated_misses_.draw_on(page);
    page.add_charts(targets_.charts());
    page.add_charts(miss_causes_.rows(Chart::Form::dots));
    page.add_charts(cause_shares_.rows(Chart::Form::shares));
    page.add_charts(losses_.rows(Chart::Form::shares));
    page.add_charts(outages_.charts());
    page.add_charts(gains_.allocation.charts());
    page.add_charts(gains_.speedup.charts());
    page.add_charts(waits_.charts());
    extrapolated_waits_.draw_on(page);
    page.add_charts(utilisation_.charts());
    for (const auto& [label, data] : metrics_) {
      page.add_charts(data.charts());
    }
  }

 private:
  void add(const PointResult& point, const Outcome& outcome) {
    const Coordinates where = plot::coordinates_of(point.parameters);
    for (const MissResult& miss : outcome.misses) {
      const Coordinates whose = coordinates_of(miss, where);
      misses_.add(whose, datum_of(miss.finding.estimate, point.answered));
      extrapolated_misses_.add(point, whose, miss.finding);
      add_losses(whose, miss.shares_by_losses(), point.answered);
      add_miss_causes(whose, miss, point.answered);
    }
    if (outcome.target) {
      targets_.add(where, datum_of(outcome.target->deadline, point.answered));
    }
    if (outcome.joined) {
      // Its other figures leave out the failures.
      outages_.add(where, {outcome.joined->unavailability});
      return;
    }
    if (outcome.injection) {
      gains_.add(where, outcome.injection->gain, point.answered);
    }
    if (outcome.mean_wait.estimate.value > 0) {
      waits_.add(where, datum_of(outcome.mean_wait.estimate, point.answered));
    }
    if (outcome.misses.empty()) {
      extrapolated_waits_.add(point, where, outcome.mean_wait);
      utilisation_.add(where, datum_of(outcome.utilisation, point.answered));
      for_each_metric(point.protocol_metrics,
                      [&](const Metric& metric) { add_metric(where, metric, point.answered); });
    }
  }

  void add_metric(const Coordinates& where, const Metric& metric, bool converged) {
    if (metric.axis.empty()) {
      return;
    }
    std::string title = metric.label;
    title[0] = static_cast<char>(std::toupper(title[0]));
    const Axis axis{metric.axis, Axis::Scale::fitting, metric.unit == Metric::Unit::seconds};
    const auto* estimate = std::get_if<Estimate>(&metric.value);
    metrics_.try_emplace(title, title, axis, estimate != nullptr ? bars_ : "")
        .first->second.add(where, estimate != nullptr ? datum_of(*estimate, converged)
                                                      : plot::Datum{number_in(metric)});
  }

  [[nodiscard]] Coordinates coordinates_of(const MissResult& miss, Coordinates where) const {
    if (by_deadline_) {
      std::erase_if(where, [](const plot::Coordinate& own) { return own.name == "deadline"; });
      where.push_back(miss.deadline ? plot::Coordinate{"deadline", duration_text(*miss.deadline, 7),
                                                       in_seconds(*miss.deadline), "", true}
                                    : plot::Coordinate{"deadline", "each its own deadline"});
    }
    return with(std::move(where), {"flow", miss.flow == all_flows ? "all flows" : miss.flow});
  }

  void add_losses(const Coordinates& whose, const std::vector<Estimate>& shares, bool converged) {
    for (std::size_t losses = 0; losses < shares.size(); ++losses) {
      losses_.add(with(whose, {"losses", std::string(loss_names.at(losses))}),
                  share_datum(shares[losses], converged));
    }
  }

  void add_miss_causes(const Coordinates& whose, const MissResult& miss, bool converged) {
    const std::vector<Estimate> shares = miss.shares_by_cause();
    for (std::size_t index = 0; const MissCause& by_cause : miss.by_cause) {
      const Coordinates cause = with(whose, {"cause", words_of(by_cause.name())});
      miss_causes_.add(cause, datum_of(by_cause.estimate, converged));
      if (!shares.empty()) {
        cause_shares_.add(cause, share_datum(shares[index++], converged));
      }
    }
  }

  bool by_deadline_;
  std::string bars_;
  Axis probability_{"miss probability", Axis::Scale::logarithmic};
  Axis wait_{"mean wait", Axis::Scale::fitting, true};
  Axis percent_{"% of the misses"};

  PlotData misses_{"Miss probability", probability_, bars_};
  Extrapolations extrapolated_misses_{"Miss probability", probability_, bars_};
  PlotData targets_{
      "Smallest deadline that meets the target", {"deadline", Axis::Scale::from_zero, true}, bars_};
  PlotData miss_causes_{"Miss probability by cause", probability_, bars_};
  PlotData cause_shares_{"Share of each cause", percent_, bars_};
  PlotData losses_{"Where the misses come from", percent_, bars_,
                   "By the token losses behind a miss."};
  PlotData outages_{"Time not in one piece", {"share of time", Axis::Scale::logarithmic}};
  Gains gains_{bars_};
  PlotData waits_{"Mean wait", wait_, bars_};
  Extrapolations extrapolated_waits_{"Mean wait", wait_, bars_};
  PlotData utilisation_{"Utilisation", {"utilisation", Axis::Scale::linear}, bars_};
  /// By title.
  std::map<std::string, PlotData> metrics_;
};

void draw_hardware(const RunReport& report, Page& page) {
  std::vector<DrawnNetwork> networks;
  for (std::size_t index = 0; index < report.topologies.size(); ++index) {
    const auto& topology = report.topologies[index];
    const auto& outcome = report.points.at(index).outcome;
    if (topology && outcome && outcome->joined) {
      const std::string whose =
          fmt::format("point {} ({})", index + 1, network::name_of(*topology));
      networks.push_back(
          {&*topology, &outcome->joined->spares, report.points.size() > 1 ? whose : ""});
    }
  }
  add_topologies(networks, page);
}

}  // namespace
}  // namespace page

std::string html_of(const RunReport& report, const std::string& name) {
  page::Page page(name, "run", report);
  for (std::size_t index = 0; index < report.points.size(); ++index) {
    page.add_run(index, "", report.points[index]);
  }
  page.set_answer(answer_of(report).sentences);
  page::draw_ring(report.points, page);
  page::draw_hardware(report, page);
  page::draw_questions(report.points, page);
  page::RunPlots(report.points).draw_on(page);
  add_miss_section(page, report);
  return page.html(all_tables_of(report));
}

}  // namespace fddisim::report
