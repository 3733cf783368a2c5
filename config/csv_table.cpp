#include "config/csv_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

#include "config/field.hpp"
#include "config/limits.hpp"
#include "config/text_file.hpp"

namespace fddisim::config {
namespace {

/// The delimiter that most of the first rows have outside quotes. A comma loses a tie, because it
/// may be a decimal one. Without any, it is the space.
char likely_delimiter(std::string_view text) {
  constexpr std::string_view candidates = "\t;,";
  constexpr int rows_to_look_at = 20;
  std::array<int, candidates.size()> rows_with{};
  for (int rows = 0; !text.empty() && rows < rows_to_look_at;) {
    const std::string_view line = trimmed(text.substr(0, text.find('\n')));
    text.remove_prefix(text.find('\n') + 1);
    if (line.empty() || line.starts_with('#')) {
      continue;
    }
    ++rows;
    for (std::size_t index = 0; index < candidates.size(); ++index) {
      bool in_quotes = false;
      rows_with.at(index) += static_cast<int>(std::ranges::any_of(line, [&](char letter) {
        in_quotes = in_quotes != (letter == '"');
        return !in_quotes && letter == candidates[index];
      }));
    }
  }
  const auto* best = std::ranges::max_element(rows_with);
  return *best == 0 ? ' ' : candidates[static_cast<std::size_t>(best - rows_with.begin())];
}

/// Such as #DIV/0!, #NAME? and their translations.
bool is_spreadsheet_error(std::string_view text) {
  return text.starts_with('#') && (text.ends_with('!') || text.ends_with('?') || text == "#N/A");
}

/// Splits a text into rows and cells. The text must end with a line feed.
class CsvScanner {
 public:
  CsvScanner(std::string_view text, CsvTable& table) : text_(text), table_(table) {}

  void read_rows() {
    // Excel's way to declare the delimiter.
    if (text_.starts_with("sep=") && text_.find('\n') == 5) {
      table_.delimiter = text_[4];
      skip_line();
    }
    limit_count(text_, "\n", limits::csv_lines, "lines", table_.file);
    limit_count(text_, std::string{table_.delimiter, '\n'}, limits::csv_cells, "cells",
                table_.file);
    while (at_ < text_.size()) {
      if (text_[at_] == '#') {
        skip_comment();
      } else if (CsvTable::Row row = read_row(); !row.empty()) {
        table_.rows.push_back(std::move(row));
      }
    }
  }

 private:
  char take() {
    const char letter = text_[at_++];
    if (letter == '\n') {
      ++line_;
      line_start_ = at_;
    }
    return letter;
  }

  void skip_line() {
    while (take() != '\n') {
    }
  }

  /// Among the rows, a # with text right after it may as well start a cell.
  void skip_comment() {
    const std::string_view line = text_.substr(at_, text_.find('\n', at_) - at_);
    const auto unclear = [&] {
      return InputError(
          {table_.file.source, line_, 1},
          fmt::format("{} may be a comment, a name or a spreadsheet's error; put a space after the "
                      "# of a comment and quotes around a name, or mend the cell",
                      quoted(line.substr(0, line.find(table_.delimiter)))));
    };
    if (line.size() > 1 && line[1] != ' ') {
      if (!table_.rows.empty()) {
        throw unclear();
      }
      if (!table_.doubt && line.find(table_.delimiter) != std::string_view::npos) {
        table_.doubt = unclear();
      }
    }
    skip_line();
  }

  CsvTable::Row read_row() {
    CsvTable::Row row;
    do {
      row.push_back(read_cell());
    } while (take() != '\n');
    while (!row.empty() && row.back().text.empty()) {
      row.pop_back();
    }
    return row;
  }

  /// Stops at the delimiter or the end of the line.
  CsvTable::Cell read_cell() {
    while (text_[at_] == ' ') {
      take();
    }
    CsvTable::Cell cell{"", line_, static_cast<int>(at_ - line_start_) + 1};
    const bool in_quotes = text_[at_] == '"';
    if (in_quotes) {
      read_quoted(cell);
    }
    const std::size_t start = at_;
    while (text_[at_] != table_.delimiter && text_[at_] != '\n') {
      take();
    }
    const std::string_view rest = trimmed(text_.substr(start, at_ - start));
    if (in_quotes && !rest.empty()) {
      throw InputError(table_.place_of(cell),
                       "this cell goes on after its closing quote; write a quote inside a cell as "
                       "two, and use one delimiter throughout");
    }
    cell.text = std::string(in_quotes ? trimmed(cell.text) : rest);
    return cell;
  }

  void read_quoted(CsvTable::Cell& cell) {
    for (take(); at_ < text_.size();) {
      const char letter = take();
      if (letter == '"' && text_[at_] != '"') {
        return;
      }
      cell.text += letter == '"' ? take() : letter;
    }
    throw InputError(table_.place_of(cell), "this quote is never closed; add the closing one");
  }

  std::string_view text_;
  CsvTable& table_;
  std::size_t at_ = 0;
  std::size_t line_start_ = 0;
  int line_ = 1;
};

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
  CsvTable table{file, likely_delimiter(text), {}};
  CsvScanner(text, table).read_rows();
  return table;
}

}  // namespace fddisim::config
