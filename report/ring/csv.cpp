#include "report/ring/csv.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vector>

#include "analysis/wording.hpp"
#include "report/metric_tables.hpp"
#include "report/sheet.hpp"

namespace fddisim::report {
namespace {

void put_wait(const Estimate& wait, Row& row) {
  put_estimate(wait, row, {"mean_wait_s", "mean_wait_low_s", "mean_wait_high_s"});
}

void put_gain(const Gain& gain, Row& row) {
  row["optimal_allocation"] = number_cell(gain.optimal_allocation);
  row["speedup"] = number_cell(gain.speedup);
}

void put_target(const std::optional<TargetResult>& target, Row& row) {
  if (target) {
    put_estimate(target->deadline, row,
                 {"target_deadline_s", "target_deadline_low_s", "target_deadline_high_s"});
  }
}

void put_judgement(const std::optional<Judgement>& judgement, Row& row) {
  if (judgement) {
    row["verdict"] = name_of(judgement->verdict);
    row["requirement"] = judgement->requirement ? number_cell(judgement->requirement->value()) : "";
  }
}

/// The cells of a flow's row that a further row of it shares.
Row kept_cells(const Row& own, std::initializer_list<std::string_view> further = {}) {
  Row row;
  for (const auto& columns : {further,
                              {"flow", "deadline_s", "method", "engine", "converged", "answered",
                               "token_passes", "warnings"}}) {
    for (const std::string_view kept : columns) {
      row[kept] = own.contains(kept) ? own.at(kept) : "";
    }
  }
  return row;
}

/// Calls `visit` with each metric of a point that has a column.
template <class Visit>
void for_each_column(const PointResult& point, const Visit& visit) {
  for (const Metrics* metrics : {&point.protocol_metrics, &point.method_metrics}) {
    for_each_metric(*metrics, [&](const Metric& metric) {
      if (!metric.column.empty()) {
        visit(metric);
      }
    });
  }
}

Row point_cells(const PointResult& point) {
  Row row = {{"token_loss", number_cell(point.token_loss.value())},
             {"extrapolated", truth_cell(false)},
             {"converged", truth_cell(point.converged)},
             {"answered", truth_cell(point.answered)},
             {"warnings", text_cell(fmt::format("{}", fmt::join(point.warnings, " | ")))}};
  if (point.found) {
    put_estimate(point.found->value, row, {"found", "found_low", "found_high"});
  }
  if (!point.outcome) {
    row["verdict"] = point.verdict ? name_of(*point.verdict) : "";
    return row;
  }
  const Outcome& outcome = *point.outcome;
  row["method"] = name_of(outcome.method);
  row["engine"] = name_of(outcome.engine);
  row["token_passes"] = std::to_string(outcome.passes);
  row["overhead_passes"] = std::to_string(outcome.overhead_passes);
  row["utilisation"] = number_cell(outcome.utilisation.value);
  row["rotation_s"] = number_cell(outcome.rotation.value);
  for_each_column(
      point, [&](const Metric& metric) { row[metric.column] = number_cell(number_in(metric)); });
  if (outcome.joined) {
    row["unavailability"] = number_cell(outcome.joined->unavailability);
    if (const std::vector<Spare>& spares = outcome.joined->spares.parts; !spares.empty()) {
      row["best_spare"] = text_cell(spares.front().component);
      row["best_spare_saves"] = number_cell(spares.front().saves.value);
    }
  }
  put_target(outcome.target, row);
  return row;
}

/// A row for another chance of token loss keeps only what does not depend on it.
Row extrapolated_row(const Row& own, const Extrapolation& other) {
  Row row = kept_cells(own, {"allocation"});
  row["token_loss"] = number_cell(other.token_loss.value());
  row["extrapolated"] = truth_cell(true);
  if (other.gain) {
    put_gain(*other.gain, row);
  }
  return row;
}

void add_station_rows(const PointResult& point, const MissResult& miss, const Row& own,
                      std::vector<Row>& rows) {
  for (const auto& [station, estimate] : miss.stations) {
    Row& row = rows.emplace_back(kept_cells(own, {"token_loss", "extrapolated"}));
    row["station"] = std::to_string(point.number_of(station));
    put_estimate(estimate, row);
    row["negligible"] = truth_cell(point.negligible(estimate));
  }
}

void add_percentile_rows(const Outcome& outcome, std::string_view flow, const Row& own,
                         std::vector<Row>& rows) {
  for (const Percentile& percentile : outcome.percentiles) {
    if (percentile.flow == flow) {
      Row& row = rows.emplace_back(kept_cells(own, {"token_loss", "extrapolated"}));
      row["percentile"] = number_cell(percentile.percent);
      put_estimate(percentile.wait, row,
                   {"percentile_wait_s", "percentile_wait_low_s", "percentile_wait_high_s"});
    }
  }
}

std::vector<Row> rows_of_flow(const PointResult& point, const FlowResult& result) {
  const std::string& flow = result.name;
  const Outcome& outcome = *point.outcome;
  Row common = point_cells(point);
  common["flow"] = text_cell(flow);
  put_wait(result.mean_wait, common);
  if (result.lost) {
    put_estimate(result.lost->dropped, common, {"dropped", "dropped_low", "dropped_high"});
    common["destroyed"] = number_cell(result.lost->destroyed.value);
    put_judgement(result.lost->judgement, common);
  }
  put_target(result.target, common);
  std::vector<Row> rows;
  for (std::size_t index = 0; index < outcome.misses.size(); ++index) {
    const MissResult& miss = outcome.misses[index];
    if (miss.flow != flow) {
      continue;
    }
    Row row = common;
    row["deadline_s"] = miss.deadline ? number_cell(in_seconds(*miss.deadline)) : "";
    put_estimate(miss.finding.estimate, row);
    row["negligible"] = truth_cell(point.negligible(miss.finding.estimate));
    put_judgement(miss.judgement, row);
    put_estimate(miss.per_year, row, {"per_year", "per_year_low", "per_year_high"});
    for (const MissCause& by_cause : miss.by_cause) {
      // The column token_loss has the chance of a loss.
      row[by_cause.cause == MissCause::On::token_loss ? "token_loss_misses" : by_cause.name()] =
          number_cell(by_cause.estimate.value);
    }
    if (outcome.injection_miss == index) {
      put_gain(outcome.injection->gain, row);
    }
    rows.push_back(row);
    add_station_rows(point, miss, row, rows);
    for (const Extrapolation& other : miss.finding.extrapolated) {
      put_estimate(other.estimate, rows.emplace_back(extrapolated_row(row, other)));
      rows.back()["negligible"] = truth_cell(point.negligible(other.estimate));
    }
  }
  if (rows.empty()) {
    rows.push_back(common);
    for (const Extrapolation& other : outcome.mean_wait.extrapolated) {
      if (flow == all_flows) {
        put_wait(other.estimate, rows.emplace_back(extrapolated_row(common, other)));
      }
    }
  }
  add_percentile_rows(outcome, flow, common, rows);
  return rows;
}

}  // namespace

std::string csv_of(const RunReport& report) {
  // These are always there, in this order. The columns of further metrics follow them, and then
  // those of a designer's questions.
  std::vector<std::string> columns = words_in(
      "flow deadline_s token_loss extrapolated estimate low high mean_wait_s mean_wait_low_s "
      "mean_wait_high_s utilisation rotation_s method engine converged token_passes allocation "
      "optimal_allocation speedup target_deadline_s target_deadline_low_s target_deadline_high_s "
      "dropped destroyed max_rotation_s max_access_delay_s mean_outage_s unavailability queueing "
      "token_loss_misses queueing_or_token_loss reconfiguration running_wrapped cut_off "
      "more_faults warnings answered negligible dropped_low dropped_high");
  for (const PointResult& point : report.points) {
    for_each_column(point, [&](const Metric& metric) {
      if (std::ranges::count(columns, metric.column) == 0) {
        columns.push_back(metric.column);
      }
    });
  }
  std::ranges::move(
      words_in("verdict requirement per_year per_year_low per_year_high found found_low found_high "
               "station percentile percentile_wait_s percentile_wait_low_s percentile_wait_high_s "
               "best_spare best_spare_saves damaged_frame dead_station slow_reply"),
      std::back_inserter(columns));
  Sheet sheet(report.points.front().parameters, {columns.begin(), columns.end()},
              report.swept_numbers);
  for (std::size_t index = 0; index < report.points.size(); ++index) {
    const PointResult& point = report.points[index];
    if (!point.outcome) {
      sheet.add(index, point.parameters, point_cells(point));
      continue;
    }
    std::vector<FlowResult> flows = point.outcome->flows;
    flows.insert(
        flows.begin(),
        {std::string(all_flows), point.outcome->mean_wait.estimate, {}, point.outcome->lost});
    for (const FlowResult& flow : flows) {
      for (const Row& row : rows_of_flow(point, flow)) {
        sheet.add(index, point.parameters, row);
      }
    }
  }
  return sheet.text();
}

std::string csv_of(const CompareReport& report) {
  Sheet sheet(report.points.front().runs.front().result.parameters,
              {"asked", "method", "engine", "estimate", "low", "high", "converged", "token_passes",
               "overhead_passes", "seconds", "speedup_formula", "speedup_passes", "speedup_seconds",
               "speedup_at_least", "warnings", "speedup_factor"},
              report.swept_numbers);
  for (std::size_t index = 0; index < report.points.size(); ++index) {
    for (const auto& [method, result, speedup] : report.points[index].runs) {
      Row row = point_cells(result);
      row["asked"] = name_of(method);
      row["seconds"] = number_cell(in_seconds(result.seconds));
      if (result.outcome) {
        put_estimate(result.outcome->compared(), row);
      }
      if (result.outcome && result.outcome->injection) {
        row["speedup_formula"] = number_cell(result.outcome->injection->gain.speedup);
      }
      if (speedup) {
        row["speedup_passes"] = number_cell(speedup->passes);
        row["speedup_seconds"] = number_cell(speedup->seconds);
        row["speedup_factor"] = number_cell(speedup->factor);
        row["speedup_at_least"] = truth_cell(speedup->at_least);
      }
      sheet.add(index, result.parameters, row);
    }
  }
  return sheet.text();
}

}  // namespace fddisim::report
