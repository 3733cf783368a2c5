#pragma once

#include <string>

#include "analysis/study/results.hpp"
#include "report/table.hpp"

namespace fddisim::report {

/// The tables that a run of the timed-token protocol adds. A DRRN has only its faults here.
class MacTables {
 public:
  /// `interval` is the heading of a column of intervals.
  explicit MacTables(const std::string& interval);

  /// `number` is the first cell of the point's rows.
  void add(const Table::Cells& number, const Outcome& outcome);
  [[nodiscard]] std::string text() const;

 private:
  Table times_;
  Table mib_;
  Table faults_;
  Table outages_;
};

}  // namespace fddisim::report
