#include "report/page/html.hpp"
#include "report/page/page.hpp"
#include "report/plot/plot_data.hpp"
#include "report/ring/terminal.hpp"

namespace fddisim::report {
namespace page {
namespace {

class ComparePlots {
 public:
  explicit ComparePlots(std::string bars) : bars_(std::move(bars)) {}

  void add(const ComparedRun& run, const Outcome& outcome) {
    using Kind = plot::Datum::Kind;
    const plot::Coordinates where = plot::coordinates_of(run.result.parameters);
    const plot::Coordinates whose = with(where, {"method", std::string(name_of(run.method))});
    const Kind kind = run.result.converged ? Kind::plain : Kind::unsettled;
    (outcome.misses.empty() ? waits_ : misses_)
        .add(whose, plot::datum_of(outcome.compared(), run.result.converged));
    if (const auto& speedup = run.speedup) {
      const auto datum = [&](double value) {
        return speedup->at_least
                   ? plot::Datum{value, {}, Kind::at_least}
                   : plot::datum_of(within_factor(value, speedup->factor), run.result.converged);
      };
      passes_.add(whose, datum(speedup->passes));
      seconds_.add(whose, datum(speedup->seconds));
    }
    if (const auto& injection = outcome.injection; injection && run.method == Method::injection) {
      passes_.add(with(where, {"method", "injection, by formula"}),
                  plot::datum_of(injection->gain.speedup_estimate(), run.result.converged));
      allocation_.add(with(where, {"allocation", "as run"}), {injection->allocation, {}, kind});
      allocation_.add(with(where, {"allocation", "best"}),
                      {injection->gain.optimal_allocation, {}, kind});
    }
  }

  void draw_on(Page& page) const {
    for (const plot::PlotData* data : {&passes_, &seconds_, &misses_, &waits_, &allocation_}) {
      page.add_charts(data->charts());
    }
  }

 private:
  using Scale = plot::Axis::Scale;

  std::string bars_;
  plot::Axis factor_{"speed-up over direct simulation", Scale::logarithmic};
  std::string measured_ = "At equal precision, with pilot runs and warm-ups counted.";

  plot::PlotData passes_{"Speed-up in passes", factor_, bars_, measured_};
  plot::PlotData seconds_{"Speed-up in seconds", factor_, bars_, measured_};
  plot::PlotData misses_{"Miss probability", {"miss probability", Scale::logarithmic}, bars_};
  plot::PlotData waits_{"Mean wait", {"mean wait", Scale::fitting, true}, bars_};
  plot::PlotData allocation_{
      "Allocation", {"share of affected batches", Scale::from_zero}, "", "Injection Simulation."};
};

}  // namespace
}  // namespace page

std::string html_of(const CompareReport& report, const std::string& name) {
  page::Page page(name, "compare", report);
  page::ComparePlots plots(page::intervals_of(
      report.points, [](const Comparison& point) { return point.runs.front().result.confidence; }));
  for (std::size_t index = 0; index < report.points.size(); ++index) {
    for (const ComparedRun& run : report.points[index].runs) {
      page.add_run(index, run.result.outcome ? std::string(name_of(run.method)) : "", run.result);
      if (run.result.outcome) {
        plots.add(run, *run.result.outcome);
      }
    }
  }
  plots.draw_on(page);
  return page.html(text_of(report));
}

}  // namespace fddisim::report
