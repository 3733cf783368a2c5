#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "config/csv_table.hpp"

namespace fddisim::config {

/// Splits a text into the rows and cells that CsvTable describes, one row at a time.
class CsvReader {
 public:
  /// Gives the next whole lines, each with its line feed, and at the end an empty text.
  using Lines = std::function<std::string()>;

  CsvReader(Place file, Lines lines);

  /// Replaces `row` by the next one; false at the end. Throws InputError.
  bool next(CsvTable::Row& row);

  /// The table without its rows.
  [[nodiscard]] const CsvTable& table() const { return table_; }
  /// The last comment above the first row, without its #. Some programs write their header there.
  [[nodiscard]] const CsvTable::Cell& opening_comment() const { return opening_comment_; }

 private:
  bool has_text();
  void pass_line_feed();
  void skip_comment();
  void read_row(CsvTable::Row& row);
  void read_cell(CsvTable::Cell& cell);
  void read_quoted(CsvTable::Cell& cell);

  Lines lines_;
  std::string text_;
  CsvTable table_;
  CsvTable::Cell opening_comment_{"", 0, 0};
  bool has_rows_ = false;
  std::size_t at_ = 0;
  std::size_t line_start_ = 0;
  int line_ = 1;
};

}  // namespace fddisim::config
