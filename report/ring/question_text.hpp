#pragma once

#include <string>

#include "analysis/study/results.hpp"
#include "report/table.hpp"

namespace fddisim::report {

/// The tables for `find`, `by_station` and `percentiles`.
class QuestionTables {
 public:
  /// `interval` is the heading of a column of intervals. Unless `all` is set, long tables are cut
  /// to what matters most.
  QuestionTables(const std::vector<PointResult>& points, const std::string& interval, bool all);

  /// `number` is the point's first cell.
  void add(const Table::Cells& number, const PointResult& point);
  /// `which` has the point, the flow and the deadline.
  void add_stations(const Table::Cells& which, const PointResult& point, const MissResult& miss);

  /// What `find` has found and tried.
  [[nodiscard]] std::string search_text() const;
  [[nodiscard]] std::string text() const { return stations_.text() + percentiles_.text(); }

 private:
  void add_trials(const Table::Cells& number, const PointResult& point);

  bool all_;
  bool sweep_;
  Table found_;
  Table trials_;
  Table stations_;
  Table percentiles_;
};

/// A verdict as a cell, in capitals if it is `fails`.
std::string verdict_cell(Verdict verdict);

}  // namespace fddisim::report
