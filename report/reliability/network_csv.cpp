#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/reliability/network_cells.hpp"
#include "report/reliability/network_report.hpp"
#include "report/sheet.hpp"

namespace fddisim::report {
namespace {

using reliability::NetworkResult;

/// The names of a figure's columns, in the order that `put_figure` gives them their meaning.
using FigureColumns = std::array<std::string_view, 6>;

void put_figure(const std::optional<reliability::Figure>& figure, const FigureColumns& columns,
                Row& row) {
  if (!figure) {
    return;
  }
  const auto [analytic, exact, simulated, low, high, verdict] = columns;
  row[analytic] = number_cell(figure->analytic);
  row[exact] = number_cell(figure->exact);
  row[verdict] = name_of(figure->verdict());
  if (figure->simulated) {
    put_estimate(figure->simulated->estimate, row, {simulated, low, high});
  }
}

constexpr FigureColumns unreliability_columns{"unreliability", "exact", "estimate",
                                              "low",           "high",  "verdict"};
constexpr FigureColumns mttf_columns{"mttf_h",     "mttf_exact_h", "mttf_estimate_h",
                                     "mttf_low_h", "mttf_high_h",  "mttf_verdict"};
constexpr FigureColumns unavailability_columns{"unavailability",          "unavailability_exact",
                                               "unavailability_estimate", "unavailability_low",
                                               "unavailability_high",     "unavailability_verdict"};
constexpr std::array<std::string_view, 3> simulated_reliability_columns{
    "reliability_estimate", "reliability_low", "reliability_high"};

Row network_cells(const NetworkResult& result) {
  Row row = {
      {"network", text_cell(result.name)},
      {"topology", std::string(result.topology)},
      {"method", result.method},
      {"standing", result.method == "simulation" ? "" : std::string(name_of(result.standing))},
      {"converged", truth_cell(result.converged)},
      {"warnings", text_cell(fmt::format("{}", fmt::join(result.warnings, " | ")))}};
  put_figure(result.mttf, mttf_columns, row);
  put_figure(result.unavailability, unavailability_columns, row);
  if (const std::vector<Spare>& spares = result.spares.parts; !spares.empty()) {
    row["best_spare"] = text_cell(spares.front().component);
    put_estimate(spares.front().saves, row,
                 {"best_spare_saves", "best_spare_low", "best_spare_high"});
  }
  for (const reliability::Fact& fact : result.facts) {
    row[fact.key] = number_cell(fact.value);
  }
  return row;
}

}  // namespace

std::string csv_of(const NetworkReport& report) {
  std::vector<std::string_view> columns = {"network", "topology", "time_h", "reliability"};
  for (const FigureColumns& figure :
       {unreliability_columns, mttf_columns, unavailability_columns}) {
    columns.insert(columns.end(), figure.begin(), figure.end());
  }
  columns.insert(columns.end(),
                 {"bound", "improvement_over_simple_ring", "improvement_over_bypass_ring",
                  "break_even_coverage", "crossover_fibre_reliability",
                  "crossover_node_reliability", "method", "standing", "converged", "warnings",
                  "best_spare", "best_spare_saves", "best_spare_low", "best_spare_high"});
  columns.insert(columns.end(), simulated_reliability_columns.begin(),
                 simulated_reliability_columns.end());
  Sheet sheet(report.points.front().parameters, columns, report.swept_numbers);
  for (std::size_t index = 0; index < report.points.size(); ++index) {
    const NetworkResult& result = report.points[index];
    const Row common = network_cells(result);
    if (result.moments.empty()) {
      sheet.add(index, result.parameters, common);
    }
    for (const reliability::Moment& moment : result.moments) {
      Row row = common;
      row["time_h"] = moment.time ? number_cell(moment.time->count()) : "";
      row["reliability"] = moment.chance ? number_cell(moment.chance->up) : "";
      row["bound"] = moment.bounds.empty() ? "" : number_cell(moment.bounds.front().chance.up);
      put_figure(moment.unreliability, unreliability_columns, row);
      if (const auto& simulated = moment.unreliability.simulated) {
        put_estimate(complement_of(simulated->estimate), row, simulated_reliability_columns);
      }
      sheet.add(index, result.parameters, row);
    }
  }
  return sheet.text();
}

}  // namespace fddisim::report
