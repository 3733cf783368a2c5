#include <fmt/format.h>

#include <limits>

#include "report/page/html.hpp"
#include "report/page/page.hpp"
#include "report/page/topology_figures.hpp"
#include "report/plot/plot_data.hpp"
#include "report/reliability/network_cells.hpp"

namespace fddisim::report {
namespace page {
namespace {

using reliability::Figure;
using reliability::NetworkResult;

/// The formula's value with the simulation's interval, or else the simulation alone.
plot::Datum both_sides(const Figure& figure, bool converged) {
  if (!figure.analytic) {
    return figure.simulated ? plot::datum_of(figure.simulated->estimate, converged)
                            : plot::Datum{std::numeric_limits<double>::quiet_NaN()};
  }
  plot::Datum datum{*figure.analytic};
  if (figure.simulated) {
    datum.interval = {figure.simulated->estimate.low, figure.simulated->estimate.high};
  }
  return datum;
}

plot::Datum reliability_at(const reliability::Moment& moment, bool converged) {
  plot::Datum datum = both_sides(moment.unreliability, converged);
  datum.value = moment.chance ? moment.chance->up : 1 - datum.value;
  if (const auto down = datum.interval) {
    datum.interval = {1 - down->high, 1 - down->low};
  }
  if (datum.kind == plot::Datum::Kind::at_most) {
    datum.kind = plot::Datum::Kind::at_least;
  }
  return datum;
}

/// The network's name, which tells if its figure is not exact.
plot::Coordinate network_of(const NetworkResult& result, const Figure& figure) {
  if (!figure.analytic) {
    return {"network", result.name + " (simulated)"};
  }
  if (figure.standing == reliability::Standing::exact) {
    return {"network", result.name};
  }
  return {"network", fmt::format("{} ({})", result.name, standing_text(figure.standing, "R"))};
}

plot::Coordinate time_of(const reliability::Moment& moment) {
  return {"time", time_cell(moment),
          moment.time ? std::optional(moment.time->count()) : std::nullopt, "h"};
}

void draw_networks(const std::vector<NetworkResult>& results, Page& page) {
  using Scale = plot::Axis::Scale;
  const std::string bars =
      intervals_of(results, &NetworkResult::confidence) + " from fault injection";
  plot::PlotData reliabilities("Reliability", {"reliability R", Scale::linear}, bars);
  plot::PlotData failures("Unreliability", {"unreliability, 1 − R", Scale::logarithmic}, bars);
  plot::PlotData lifetimes("MTTF", {"mean time to failure (h)"}, bars);
  plot::PlotData outages("Unavailability", {"unavailability", Scale::logarithmic}, bars);
  for (const NetworkResult& result : results) {
    const plot::Coordinates where = plot::coordinates_of(result.parameters);
    for (const reliability::Moment& moment : result.moments) {
      const plot::Coordinates whose =
          with(with(where, time_of(moment)), network_of(result, moment.unreliability));
      reliabilities.add(whose, reliability_at(moment, result.converged));
      failures.add(whose, both_sides(moment.unreliability, result.converged));
    }
    for (const auto& [data, figure] :
         {std::pair{&lifetimes, &result.mttf}, {&outages, &result.unavailability}}) {
      if (*figure) {
        data->add(with(where, network_of(result, **figure)),
                  both_sides(**figure, result.converged));
      }
    }
  }
  const std::vector<plot::Chart> over_time = reliabilities.curves_along("time");
  page.add_charts(over_time.empty() ? reliabilities.charts() : over_time);
  for (const plot::PlotData* data : {&failures, &lifetimes, &outages}) {
    page.add_charts(data->charts());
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
  page.set_answer(answer_lines(report.points));
  std::vector<page::DrawnNetwork> networks;
  networks.reserve(report.topologies.size());
  for (std::size_t index = 0; index < report.topologies.size(); ++index) {
    networks.push_back({&report.topologies[index].value(), &report.points.at(index).spares,
                        report.points.size() > 1 ? point_name(report.points, index) : ""});
  }
  add_topologies(networks, page);
  page::draw_networks(report.points, page);
  return page.html(all_tables_text(report.points));
}

}  // namespace fddisim::report
