#include <fmt/format.h>

#include "report/reliability/network_report.hpp"
#include "report/sheet.hpp"

namespace fddisim::report {
namespace {

using reliability::NetworkResult;

/// The columns of a figure.
struct FigureColumns {
  std::string_view analytic;
  std::string_view exact;
  std::string_view simulated;
  std::string_view low;
  std::string_view high;
  std::string_view verdict;

  void add_to(std::vector<std::string_view>& columns) const {
    columns.insert(columns.end(), {analytic, exact, simulated, low, high, verdict});
  }

  void fill(const std::optional<reliability::Figure>& figure, Row& row) const {
    if (!figure) {
      return;
    }
    row[analytic] = figure->analytic ? number_cell(*figure->analytic) : "";
    row[exact] = figure->exact ? number_cell(*figure->exact) : "";
    row[verdict] = name_of(figure->verdict());
    if (figure->simulated) {
      row[simulated] = number_cell(figure->simulated->estimate.value);
      row[low] = number_cell(figure->simulated->estimate.low);
      row[high] = number_cell(figure->simulated->estimate.high);
    }
  }
};

constexpr FigureColumns unreliability_columns{"unreliability", "exact", "estimate",
                                              "low",           "high",  "verdict"};
constexpr FigureColumns mttf_columns{"mttf_h",     "mttf_exact_h", "mttf_estimate_h",
                                     "mttf_low_h", "mttf_high_h",  "mttf_verdict"};
constexpr FigureColumns unavailability_columns{"unavailability",          "unavailability_exact",
                                               "unavailability_estimate", "unavailability_low",
                                               "unavailability_high",     "unavailability_verdict"};

Row network_cells(const NetworkResult& result) {
  Row row = {
      {"network", text_cell(result.name)},
      {"topology", std::string(result.topology)},
      {"method", result.method},
      {"standing", result.method == "simulation" ? "" : std::string(name_of(result.standing))},
      {"converged", truth_cell(result.converged)},
      {"warnings", text_cell(fmt::format("{}", fmt::join(result.warnings, " | ")))}};
  mttf_columns.fill(result.mttf, row);
  unavailability_columns.fill(result.unavailability, row);
  for (const reliability::Fact& fact : result.facts) {
    row[fact.key] = fact.value ? number_cell(*fact.value) : "";
  }
  return row;
}

}  // namespace

std::string csv_of(const NetworkReport& report) {
  std::vector<std::string_view> columns = {"network", "topology", "time_h", "reliability"};
  for (const FigureColumns& figure :
       {unreliability_columns, mttf_columns, unavailability_columns}) {
    figure.add_to(columns);
  }
  columns.insert(columns.end(),
                 {"bound", "improvement_over_simple_ring", "improvement_over_bypass_ring",
                  "break_even_coverage", "crossover_fibre_reliability",
                  "crossover_node_reliability", "method", "standing", "converged", "warnings"});
  Sheet sheet(report.points.front().parameters, columns);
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
      unreliability_columns.fill(moment.unreliability, row);
      sheet.add(index, result.parameters, row);
    }
  }
  return sheet.text();
}

}  // namespace fddisim::report
