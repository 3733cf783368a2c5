#include "report/metric_tables.hpp"

#include <fmt/format.h>
#include <cmath>
#include "report/value_text.hpp"

namespace fddisim::report {

namespace {

std::string cell_of(const Metric& metric) {
  const auto* estimate = std::get_if<Estimate>(&metric.value);
  const auto* value = std::get_if<Value>(&metric.value);
  const double number = number_in(metric);
  if (metric.unit == Metric::Unit::seconds) {
    return estimate != nullptr || std::isnan(number)
               ? time_text(estimate != nullptr ? *estimate : Estimate{number})
               : duration_text(Seconds(number));
  }
  if (metric.unit == Metric::Unit::share) {
    return estimate != nullptr ? percent_text(number) : fmt::format("{:.2f} %", 100 * number);
  }
  if (value == nullptr || std::holds_alternative<double>(value->content)) {
    return figure_text(number);
  }
  if (const auto* truth = std::get_if<bool>(&value->content)) {
    return *truth ? "yes" : "NO";
  }
  const auto* text = std::get_if<std::string>(&value->content);
  return text != nullptr ? *text : inline_yaml(*value);
}

}  // namespace

double number_in(const Metric& metric) {
  if (const auto* estimate = std::get_if<Estimate>(&metric.value)) {
    return estimate->value;
  }
  const auto& content = std::get<Value>(metric.value).content;
  if (const auto* count = std::get_if<std::uint64_t>(&content)) {
    return static_cast<double>(*count);
  }
  return std::holds_alternative<double>(content) ? std::get<double>(content) : std::nan("");
}

void MetricTables::add(std::size_t point, const Metrics& metrics) {
  // A new table goes before the next one that is known, so that every point keeps its order.
  auto next = tables_.end();
  for (std::size_t index = metrics.size(); index-- > 0;) {
    const MetricTable& own = metrics[index];
    const auto known = std::ranges::find(tables_, own.title, &Joined::title);
    next = known != tables_.end() ? known
                                  : tables_.insert(next, {own.title, {}, {own.title, points_}});
    for (const std::vector<Metric>& row : own.rows) {
      add_row(point, own.form, row, *next);
    }
  }
}

void MetricTables::add_row(std::size_t point, MetricTable::Form form,
                           const std::vector<Metric>& row, Joined& joined) const {
  Table::Cells headings{"point"};
  Table::Cells cells = point_number(point, points_);
  for (const Metric& metric : row) {
    if (!metric.label.empty()) {
      headings.push_back(metric.label);
      cells.push_back(metric.text ? *metric.text : cell_of(metric));
    }
  }
  if (cells.size() == 1 || form == MetricTable::Form::answer) {
    return;
  }
  if (form == MetricTable::Form::remarks) {
    return joined.remarks.add(point, cells.back());
  }
  if (form == MetricTable::Form::with_intervals) {
    const auto& estimate = std::get<Estimate>(row.back().value);
    headings.push_back(interval_);
    cells.push_back(figure_text(estimate.low) + " .. " + figure_text(estimate.high));
  } else if (form == MetricTable::Form::with_bars) {
    constexpr double full_bar = 30;
    headings.emplace_back();
    cells.emplace_back(static_cast<std::size_t>(std::lround(full_bar * number_in(row.back()))),
                       '#');
  }
  if (!joined.table) {
    joined.table.emplace(joined.title, headings);
  }
  joined.table->add(cells);
}

std::string MetricTables::text() const {
  std::string out;
  for (const Joined& joined : tables_) {
    out += (joined.table ? joined.table->text() : "") + joined.remarks.text();
  }
  return out;
}

}  // namespace fddisim::report
