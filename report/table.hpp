#pragma once

#include <string>
#include <vector>

namespace fddisim::report {

/// A table for the terminal, with a title and aligned columns.
class Table {
 public:
  using Cells = std::vector<std::string>;

  Table(std::string title, Cells headings);

  /// Missing cells at the end of a row are empty.
  void add(Cells row);

  /// The table, ending with a blank line. It leaves out empty columns, and is empty if there are no
  /// rows.
  [[nodiscard]] std::string text() const;

 private:
  std::string title_;
  std::vector<Cells> rows_;
};

}  // namespace fddisim::report
