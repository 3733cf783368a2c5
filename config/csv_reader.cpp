#include "config/csv_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "config/data_stream.hpp"
#include "config/field.hpp"

namespace fddisim::config {
namespace {

/// Spreadsheets end at 16,384 columns.
constexpr std::size_t most_cells_in_row = 100'000;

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

/// `trimmed`, with a short way for the plain cells that fill a long file.
std::string_view trimmed_cell(std::string_view text) {
  const auto visible = [](char letter) { return letter > ' ' && letter <= '~'; };
  return text.empty() || (visible(text.front()) && visible(text.back())) ? text : trimmed(text);
}

}  // namespace

CsvReader::CsvReader(Place file, Lines lines)
    : lines_(std::move(lines)),
      text_(lines_()),
      table_{std::move(file), likely_delimiter(text_), {}} {
  // Excel's way to declare the delimiter.
  if (text_.starts_with("sep=") && text_.find('\n') == 5) {
    table_.delimiter = text_[4];
    at_ = 5;
    pass_line_feed();
  }
}

bool CsvReader::next(CsvTable::Row& row) {
  while (has_text()) {
    if (text_[at_] == '#') {
      skip_comment();
    } else if (read_row(row); !row.empty()) {
      has_rows_ = true;
      return true;
    }
  }
  return false;
}

bool CsvReader::has_text() {
  if (at_ == text_.size()) {
    text_ = lines_();
    at_ = line_start_ = 0;
  }
  return !text_.empty();
}

void CsvReader::pass_line_feed() {
  ++line_;
  line_start_ = ++at_;
}

/// Among the rows, a # with text right after it may as well start a cell.
void CsvReader::skip_comment() {
  const std::string_view line = std::string_view(text_).substr(at_, text_.find('\n', at_) - at_);
  const auto unclear = [&] {
    return InputError(
        {table_.file.source, line_, 1},
        fmt::format("{} may be a comment, a name or a spreadsheet's error; put a space after the "
                    "# of a comment and quotes around a name, or mend the cell",
                    quoted(line.substr(0, line.find(table_.delimiter)))));
  };
  if (line.size() > 1 && line[1] != ' ') {
    if (has_rows_) {
      throw unclear();
    }
    if (!table_.doubt && line.find(table_.delimiter) != std::string_view::npos) {
      table_.doubt = unclear();
    }
  }
  if (!has_rows_ && line.size() > 1) {
    opening_comment_ = {std::string(line.substr(1)), line_, 2};
  }
  at_ += line.size();
  pass_line_feed();
}

/// The cells of the row before are used again, so that they keep their memory.
void CsvReader::read_row(CsvTable::Row& row) {
  std::size_t filled = 0;
  for (std::size_t index = 0;; ++index, ++at_) {
    if (index == most_cells_in_row) {
      throw InputError({table_.file.source, line_, 1},
                       fmt::format("the row has more than {} cells; is it the right file?", index));
    }
    CsvTable::Cell& cell = index < row.size() ? row[index] : row.emplace_back();
    read_cell(cell);
    filled = cell.text.empty() ? filled : index + 1;
    if (text_[at_] == '\n') {
      break;
    }
  }
  pass_line_feed();
  row.resize(filled);
}

/// Stops at the delimiter or the end of the line.
void CsvReader::read_cell(CsvTable::Cell& cell) {
  while (text_[at_] == ' ') {
    ++at_;
  }
  cell.line = line_;
  cell.column = static_cast<int>(at_ - line_start_) + 1;
  const bool in_quotes = text_[at_] == '"';
  if (in_quotes) {
    read_quoted(cell);
  }
  const char* const start = &text_[at_];
  const char* end = start;
  while (*end != table_.delimiter && *end != '\n') {
    ++end;
  }
  at_ += static_cast<std::size_t>(end - start);
  const std::string_view rest = trimmed_cell({start, end});
  if (!in_quotes) {
    cell.text = rest;
  } else if (!rest.empty()) {
    throw InputError(table_.place_of(cell),
                     "this cell goes on after its closing quote; write a quote inside a cell as "
                     "two, and use one delimiter throughout");
  } else if (const std::string_view inner = trimmed_cell(cell.text);
             inner.size() < cell.text.size()) {
    cell.text = std::string(inner);
  }
}

void CsvReader::read_quoted(CsvTable::Cell& cell) {
  cell.text.clear();
  for (++at_; has_text() && cell.text.size() <= limits::line_bytes;) {
    const char* const start = &text_[at_];
    const char* end = start;
    while (*end != '"' && *end != '\n') {
      ++end;
    }
    const auto length = static_cast<std::size_t>(end - start);
    const bool closes = *end == '"' && end[1] != '"';
    cell.text.append(start, closes ? length : length + 1);
    at_ += length;
    if (closes) {
      ++at_;
      return;
    }
    if (*end == '"') {
      at_ += 2;
    } else {
      pass_line_feed();
    }
  }
  throw InputError(table_.place_of(cell), "this quote is never closed; add the closing one");
}

}  // namespace fddisim::config
