#pragma once

#include <optional>
#include <string>
#include <vector>

#include "config/node.hpp"

namespace fddisim::config {

/// The cells of a CSV file, as text.
///
/// Commas, semicolons or tabs part the cells, whichever the first rows use. If they use none, runs
/// of spaces do, and `delimiter` is ' '. A cell may be in double quotes, and then span lines.
/// Spaces around a cell, empty cells at the end of a row, empty rows and comments are dropped. A
/// comment is a line that starts with #, and below the first row with a space after that. Rows may
/// differ in length.
struct CsvTable {
  struct Cell {
    std::string text;
    /// The line and the column count from 1.
    int line;
    int column;
  };
  /// Never empty.
  using Row = std::vector<Cell>;

  Place file;
  char delimiter = ',';
  std::vector<Row> rows;
  /// The error to throw if the first row is no header, since a comment above it could then be a row
  /// itself.
  std::optional<InputError> doubt = {};

  [[nodiscard]] Place place_of(const Cell& cell) const {
    return {file.source, cell.line, cell.column};
  }
  /// The cell as a value that a Field can read. Throws InputError if its letters are ambiguous,
  /// or it is a spreadsheet's error.
  [[nodiscard]] Node node_of(const Cell& cell) const;
};

/// Reads a file in UTF-8 or UTF-16, with any line ends. Throws InputError.
CsvTable load_csv(const std::string& path);

/// Reads a file's content as `load_csv` does. `name` stands for the file in errors.
CsvTable parse_csv(std::string bytes, const std::string& name);

}  // namespace fddisim::config
