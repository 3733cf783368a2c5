#include "report/ring/terminal.hpp"

#include <fmt/format.h>
#include <cmath>

#include "analysis/wording.hpp"
#include "report/cells.hpp"
#include "report/metric_tables.hpp"
#include "report/value_text.hpp"

namespace fddisim::report {
namespace {

using Cells = Table::Cells;

Cells compared_cells(const ComparedRun& run) {
  const Outcome& outcome = *run.result.outcome;
  const Estimate& estimate = outcome.compared();
  std::string method(name_of(run.method));
  if (outcome.method != run.method) {
    method += fmt::format(" ({})", name_of(outcome.method));
  }
  Cells cells{method,
              outcome.misses.empty() ? time_text(estimate) : share_text(estimate),
              estimate.value > 0 ? percent_text(estimate.relative_width()) : "-",
              figure_text(static_cast<double>(outcome.passes + outcome.overhead_passes)),
              duration_text(run.result.seconds, 3),
              outcome.injection ? figure_text(outcome.injection->gain.speedup) : ""};
  if (const auto& speedup = run.speedup) {
    const std::string bound = speedup->at_least ? "> " : "";
    cells =
        cells + Cells{bound + figure_text(speedup->passes), bound + figure_text(speedup->seconds),
                      std::isfinite(speedup->factor) ? fmt::format("{:.2f}", speedup->factor) : ""};
  }
  return cells;
}

}  // namespace

std::string text_of(const CompareReport& report) {
  const std::size_t points = report.points.size();
  Table table("Speed-up over direct simulation, at equal precision",
              parameter_headings(report.points.front().runs.front().result.parameters) +
                  Cells{"method", "estimate", "+-", "passes", "time", "by formula", "in passes",
                        "in seconds", "to a factor of"});
  Remarks warnings("Warnings", points);
  for (std::size_t index = 0; index < points; ++index) {
    for (const ComparedRun& run : report.points[index].runs) {
      table.add(point_number(index, points) + parameter_cells(run.result.parameters) +
                (run.result.outcome ? compared_cells(run) : Cells{"", "overloaded"}));
      warnings.add_all(index, run.result.warnings,
                       run.result.outcome ? fmt::format("{}: ", name_of(run.method)) : "");
    }
  }
  return table.text() + warnings.text();
}

std::string text_of(const CheckReport& report) {
  const std::size_t points = report.points.size();
  Table table("Points", parameter_headings(report.points.front().parameters) +
                            Cells{"ttrt", "load", "most it can carry", "stability"});
  MetricTables metrics(points);
  Remarks warnings("Warnings", points);
  for (std::size_t index = 0; index < points; ++index) {
    const PointReview& point = report.points[index];
    const Capacity& room = point.capacity;
    std::string verdict =
        point.has_traffic ? "stable, as every source is saturated or has a buffer" : "idle";
    if (room.offered > 0) {
      verdict = room.stable() ? "stable" : "OVERLOADED";
    }
    if (room.offered > 0 && room.limit > 0) {
      verdict += fmt::format(", at {:.1f} % of capacity", 100 * room.offered / room.limit);
    }
    table.add(point_number(index, points) + parameter_cells(point.parameters) +
              Cells{duration_text(point.ttrt), fmt::format("{:.4g}", room.offered),
                    room.offered > 0 ? fmt::format("{:.4g}", room.limit) : "-", verdict});
    for (const std::string& warning : point.warnings) {
      warnings.add(index, warning);
    }
    metrics.add(index, point.metrics);
  }
  return block_yaml(report.experiment) + "\n" + table.text() + metrics.text() + warnings.text();
}

std::string text_of(const std::vector<Coverage>& cases) {
  Table table(
      "How often the intervals cover the exact answer",
      {"case", "method", "exact", "mean estimate", "runs", "covered", "nominal", "verdict"});
  for (const Coverage& own : cases) {
    table.add({own.name, std::string(name_of(own.method)), fmt::format("{:.4e}", own.exact),
               fmt::format("{:.4e}", own.mean), std::to_string(own.runs),
               fmt::format("{:.1f} %", 100.0 * own.covered / own.runs),
               fmt::format("{:g} %", 100 * own.confidence.value()),
               own.plausible() ? "ok" : "TOO LOW"});
  }
  return table.text();
}

}  // namespace fddisim::report
