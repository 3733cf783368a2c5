#pragma once

#include <string>
#include <vector>
#include "analysis/metrics.hpp"
#include "report/cells.hpp"

namespace fddisim::report {

/// The text of the metrics of a sweep. Tables with the same title are joined over its points.
class MetricTables {
 public:
  /// `interval` is the heading of a column of intervals.
  explicit MetricTables(std::size_t points, std::string interval = "")
      : points_(points), interval_(std::move(interval)) {}

  void add(std::size_t point, const Metrics& metrics);
  [[nodiscard]] std::string text() const;

 private:
  struct Joined {
    std::string title;
    /// The table is made at its first row, whose labels are its headings.
    std::optional<Table> table;
    Remarks remarks;
  };

  void add_row(std::size_t point, MetricTable::Form form, const std::vector<Metric>& row,
               Joined& joined) const;

  std::size_t points_;
  std::string interval_;
  std::vector<Joined> tables_;
};

/// The number in a metric, or the value of its estimate; NaN if it has neither.
double number_in(const Metric& metric);

/// Calls `visit` with each metric, in order.
template <class Visit>
void for_each_metric(const Metrics& metrics, const Visit& visit) {
  for (const MetricTable& table : metrics) {
    for (const std::vector<Metric>& row : table.rows) {
      std::ranges::for_each(row, visit);
    }
  }
}

}  // namespace fddisim::report
