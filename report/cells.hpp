#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "analysis/study/results.hpp"
#include "analysis/wording.hpp"
#include "report/table.hpp"

// How figures and points are written in the terminal's tables.

namespace fddisim::report {

/// The first cell of a point's rows. In a study of one point it is empty.
Table::Cells point_number(std::size_t index, std::size_t points);
Table::Cells parameter_headings(const Value::Map& parameters);
Table::Cells parameter_cells(const Value::Map& parameters);

/// Such as "3 of 4 agree", or "none".
std::string checks_cell(const std::vector<Check>& checks);

/// Such as "90 % interval", or just "interval" if the results differ in their confidence.
template <class Results>
std::string interval_heading(const Results& results) {
  const double confidence = results.front().confidence.value();
  const bool common = std::ranges::all_of(
      results, [&](const auto& own) { return own.confidence.value() == confidence; });
  return common ? fmt::format("{:g} % interval", 100 * confidence) : "interval";
}

Table::Cells operator+(Table::Cells left, const Table::Cells& right);

/// Breaks a text at spaces into lines of a terminal's width. The first starts with `indent` spaces,
/// and the others with two more.
std::string wrapped(const std::string& text, std::size_t indent);

/// Remarks on points, under a title. A remark that several points share is printed once.
class Remarks {
 public:
  Remarks(std::string title, std::size_t points) : title_(std::move(title)), points_(points) {}

  void add(std::size_t index, const std::string& remark);
  void add_all(std::size_t index, const std::vector<std::string>& remarks,
               const std::string& prefix = "");
  /// Each remark, after its points unless all share it.
  [[nodiscard]] std::vector<std::string> lines() const;
  /// The title and the remarks, ending with a blank line; empty if there are no remarks.
  [[nodiscard]] std::string text() const;

 private:
  std::string title_;
  std::size_t points_;
  std::vector<std::pair<std::string, std::vector<std::size_t>>> remarks_;
};

}  // namespace fddisim::report
