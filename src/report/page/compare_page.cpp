#include "report/html.hpp"
#include "report/page/page.hpp"
#include "report/plot/survey.hpp"
#include "report/terminal.hpp"

namespace fddisim::report {

std::string html_of(const CompareReport& report, const std::string& name) {
  using plot::Axis;
  using Kind = plot::Reading::Kind;
  std::vector<double> confidences;
  for (const Comparison& point : report.points) {
    confidences.push_back(point.runs.front().result.confidence.value());
  }
  const std::string bars = page::intervals_text(confidences);
  const Axis factor{"speed-up over direct simulation", Axis::Scale::logarithmic};
  const std::string measured = "At equal precision, with pilot runs and warm-ups counted.";
  plot::Survey passes("Speed-up in passes", factor, "", measured);
  plot::Survey seconds("Speed-up in seconds", factor, "", measured);
  plot::Survey allocation("Allocation", {"share of affected batches", Axis::Scale::from_zero}, "",
                          "Injection Simulation.");
  plot::Survey misses("Miss probability", {"miss probability", Axis::Scale::logarithmic}, bars);
  plot::Survey waits("Mean wait", {"mean wait", Axis::Scale::fitting, true}, bars);

  page::Page page(name, "compare", report);
  for (std::size_t index = 0; index < report.points.size(); ++index) {
    for (const auto& [method, result, speedup] : report.points[index].runs) {
      const std::string method_name(name_of(method));
      page.add_run(index, result.outcome ? method_name : "", result);
      if (!result.outcome) {
        continue;
      }
      const plot::Coordinates where = plot::coordinates_of(result.parameters);
      const plot::Coordinates whose = with(where, {"method", method_name});
      const Kind kind = result.converged ? Kind::plain : Kind::unsettled;
      (result.outcome->misses.empty() ? waits : misses)
          .add(whose, plot::reading_of(result.outcome->compared(), result.converged));
      if (speedup) {
        passes.add(whose, {speedup->passes, {}, speedup->at_least ? Kind::at_least : kind});
        seconds.add(whose, {speedup->seconds, {}, speedup->at_least ? Kind::at_least : kind});
      }
      if (const auto& injection = result.outcome->injection;
          injection && method == Method::injection) {
        passes.add(with(where, {"method", "injection, by formula"}),
                   {injection->gain.speedup, {}, kind});
        allocation.add(with(where, {"allocation", "as run"}), {injection->allocation, {}, kind});
        allocation.add(with(where, {"allocation", "best"}),
                       {injection->gain.optimal_allocation, {}, kind});
      }
    }
  }
  for (const plot::Survey* survey : {&passes, &seconds, &misses, &waits, &allocation}) {
    page.add_charts(survey->charts());
  }
  return page.html(text_of(report));
}

}  // namespace fddisim::report
