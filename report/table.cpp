#include "report/table.hpp"

#include <algorithm>
#include <utility>

namespace fddisim::report {
namespace {

/// The number of code points in UTF-8 text.
std::size_t width_of(const std::string& text) {
  return static_cast<std::size_t>(std::ranges::count_if(
      text, [](char byte) { return (static_cast<unsigned char>(byte) & 0xc0U) != 0x80U; }));
}

}  // namespace

Table::Table(std::string title, Cells headings)
    : title_(std::move(title)), rows_{std::move(headings)} {}

void Table::add(Cells row) {
  row.resize(rows_.front().size());
  rows_.push_back(std::move(row));
}

std::string Table::text() const {
  if (rows_.size() == 1) {
    return "";
  }
  std::vector<std::string> lines(rows_.size());
  for (std::size_t column = 0; column < rows_.front().size(); ++column) {
    std::size_t width = 0;
    for (std::size_t row = 1; row < rows_.size(); ++row) {
      width = std::max(width, width_of(rows_[row][column]));
    }
    if (width == 0) {
      continue;
    }
    width = std::max(width, width_of(rows_.front()[column]));
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      const std::string& cell = rows_[row][column];
      lines[row] += "  " + cell + std::string(width - width_of(cell), ' ');
    }
  }
  std::string out = title_ + "\n";
  for (const std::string& line : lines) {
    out += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return out + "\n";
}

}  // namespace fddisim::report
