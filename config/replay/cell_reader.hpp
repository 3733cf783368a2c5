#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "config/csv_table.hpp"
#include "config/replay/arrival_log.hpp"
#include "config/replay/columns.hpp"

namespace fddisim::config {

/// Reads the times and sizes of a table of arrivals, row after row. It throws InputError for a cell
/// that is bad, or written in another way than those above it.
class ArrivalCellReader {
 public:
  /// What it has to assume goes into the log's warnings.
  ArrivalCellReader(const CsvTable& table, const ArrivalColumns& columns, ArrivalLog& log)
      : table_(&table), columns_(&columns), log_(&log) {}

  /// `date` is the cell of the column of dates, or empty. Gaps are added up.
  Instant time_in(const CsvTable::Cell& cell, std::string_view date);
  double bits_in(const CsvTable::Cell& cell, double bits_per_second);

  [[noreturn]] void refuse(const CsvTable::Cell& cell, std::string_view wanted) const;

 private:
  /// What all times of day in a file must share.
  struct ClockForm {
    bool dated;
    std::string unclear_date;
    std::string zone;
  };

  Instant counted_time(const CsvTable::Cell& cell);
  Instant clock_time_in(const CsvTable::Cell& cell, std::string_view date);
  std::string_view unit_of_bare_time(const CsvTable::Cell& cell, const SplitNumber& number);
  /// One of a unit, in seconds or in bits.
  double worth_of(std::string_view unit, const CsvTable::Cell& cell, bool of_time);

  const CsvTable* table_;
  const ArrivalColumns* columns_;
  ArrivalLog* log_;
  bool first_ = true;
  char decimal_mark_ = '\0';
  std::string_view epoch_unit_;
  std::optional<ClockForm> clock_form_;
  /// The time of the row before, and the days that have passed at midnights without a date.
  Instant previous_ = 0;
  int midnights_ = 0;
  bool warned_of_midnight_ = false;
  std::map<std::string, double, std::less<>> time_units_;
  std::map<std::string, double, std::less<>> size_units_;
};

}  // namespace fddisim::config
