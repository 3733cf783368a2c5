#include <fmt/core.h>

#include <limits>

#include "report/html.hpp"
#include "report/page/page.hpp"
#include "report/plot/survey.hpp"
#include "report/reliability/network_cells.hpp"

namespace fddisim::report {
namespace page {
namespace {

using reliability::Figure;
using reliability::NetworkResult;

/// The formula's value with the simulation's interval, or else the simulation alone.
plot::Reading both_sides(const Figure& figure, bool converged) {
  if (!figure.analytic) {
    return figure.simulated ? plot::reading_of(figure.simulated->estimate, converged)
                            : plot::Reading{std::numeric_limits<double>::quiet_NaN()};
  }
  plot::Reading reading{*figure.analytic};
  if (figure.simulated) {
    reading.interval = {figure.simulated->estimate.low, figure.simulated->estimate.high};
  }
  return reading;
}

plot::Reading reliability_at(const reliability::Moment& moment, bool converged) {
  plot::Reading reading = both_sides(moment.unreliability, converged);
  reading.value = moment.chance ? moment.chance->up : 1 - reading.value;
  if (const auto down = reading.interval) {
    reading.interval = {1 - down->high, 1 - down->low};
  }
  if (reading.kind == plot::Reading::Kind::at_most) {
    reading.kind = plot::Reading::Kind::at_least;
  }
  return reading;
}

/// The network's name, which tells if its figure is not exact.
plot::Coordinate network_of(const NetworkResult& result, const Figure& figure) {
  if (!figure.analytic) {
    return {"network", result.name + " (simulated)"};
  }
  const bool bound = figure.standing == reliability::Standing::lower_bound ||
                     figure.standing == reliability::Standing::upper_bound;
  return {"network", figure.standing == reliability::Standing::exact
                         ? result.name
                         : fmt::format("{} ({}{})", result.name, name_of(figure.standing),
                                       bound ? " on R" : "")};
}

plot::Coordinate time_of(const reliability::Moment& moment) {
  return {"time", time_cell(moment),
          moment.time ? std::optional(moment.time->count()) : std::nullopt, "h"};
}

void draw_networks(const std::vector<NetworkResult>& results, Page& page) {
  using Scale = plot::Axis::Scale;
  const std::string bars =
      intervals_of(results, &NetworkResult::confidence) + " from fault injection";
  plot::Survey reliabilities("Reliability", {"reliability R", Scale::linear}, bars);
  plot::Survey failures("Unreliability", {"unreliability, 1 − R", Scale::logarithmic}, bars);
  plot::Survey lifetimes("MTTF", {"mean time to failure (h)"}, bars);
  plot::Survey outages("Unavailability", {"unavailability", Scale::logarithmic}, bars);
  plot::Survey importance("Most important components", {"Birnbaum importance"});
  for (const NetworkResult& result : results) {
    const plot::Coordinates where = plot::coordinates_of(result.parameters);
    for (const reliability::Moment& moment : result.moments) {
      const plot::Coordinates whose =
          with(with(where, time_of(moment)), network_of(result, moment.unreliability));
      reliabilities.add(whose, reliability_at(moment, result.converged));
      failures.add(whose, both_sides(moment.unreliability, result.converged));
    }
    for (const auto& [survey, figure] :
         {std::pair{&lifetimes, &result.mttf}, {&outages, &result.unavailability}}) {
      if (*figure) {
        survey->add(with(where, network_of(result, **figure)),
                    both_sides(**figure, result.converged));
      }
    }
  }
  if (const NetworkResult& only = results.front(); results.size() == 1 && only.irregular) {
    for (std::size_t rank = 0; rank < std::min<std::size_t>(10, only.importance.size()); ++rank) {
      importance.add({{"component", only.importance[rank].component}},
                     {only.importance[rank].birnbaum});
    }
  }
  const std::vector<plot::Chart> over_time = reliabilities.curves_along("time");
  page.add_charts(over_time.empty() ? reliabilities.charts() : over_time);
  for (const plot::Survey* survey : {&failures, &lifetimes, &outages, &importance}) {
    page.add_charts(survey->charts());
  }
}

}  // namespace
}  // namespace page

std::string html_of(const NetworkReport& report, const std::string& name) {
  page::Page page(name, "run", report);
  for (std::size_t index = 0; index < report.points.size(); ++index) {
    const reliability::NetworkResult& result = report.points[index];
    page.add_run(index, leading_cells(report.points, index).back(), result.converged, result.checks,
                 result.warnings);
  }
  page::draw_networks(report.points, page);
  return page.html(text_of(report));
}

}  // namespace fddisim::report
