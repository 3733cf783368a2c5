#include "config/csv_table.hpp"

#include <fmt/format.h>

#include <memory>
#include <utility>

#include "config/csv_reader.hpp"
#include "config/limits.hpp"
#include "config/text_file.hpp"

namespace fddisim::config {
namespace {

/// Such as #DIV/0!, #NAME? and their translations.
bool is_spreadsheet_error(std::string_view text) {
  return text.starts_with('#') && (text.ends_with('!') || text.ends_with('?') || text == "#N/A");
}

}  // namespace

Node CsvTable::node_of(const Cell& cell) const {
  if (is_spreadsheet_error(cell.text)) {
    throw InputError(place_of(cell),
                     fmt::format("{} is a spreadsheet's error; mend its formula, or remove the row",
                                 quoted(cell.text)));
  }
  return {Node::Kind::scalar, place_of(cell), as_utf8(cell.text, place_of(cell))};
}

CsvTable load_csv(const std::string& path) {
  return parse_csv(read_file(path, limits::data_file_bytes), path);
}

CsvTable parse_csv(std::string bytes, const std::string& name) {
  const Place file{std::make_shared<const std::string>(name)};
  const std::string text = plain_text(std::move(bytes), file);
  CsvReader reader(file, [&, given = false]() mutable {
    return std::exchange(given, true) ? std::string() : text;
  });
  limit_count(text, "\n", limits::csv_lines, "lines", file);
  limit_count(text, std::string{reader.table().delimiter, '\n'}, limits::csv_cells, "cells", file);
  std::vector<CsvTable::Row> rows;
  for (CsvTable::Row row; reader.next(row);) {
    rows.push_back(row);
  }
  CsvTable table = reader.table();
  table.rows = std::move(rows);
  return table;
}

}  // namespace fddisim::config
