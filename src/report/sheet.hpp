#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/statistics/ratio.hpp"
#include "analysis/study/experiment.hpp"

// What every CSV output is made of.

namespace fddisim::report {

/// A user's text. A leading apostrophe keeps a spreadsheet from running it as a formula.
std::string text_cell(std::string text);
/// Empty if the number is unknown or unbounded.
std::string number_cell(double number);
std::string truth_cell(bool truth);

/// Cells by the name of their column.
using Row = std::map<std::string_view, std::string>;

/// Fills the columns `estimate`, `low` and `high`.
void put_estimate(const Estimate& estimate, Row& row);

/// Writes rows whose first cells are the number and the sweep parameters of their point.
class Sheet {
 public:
  Sheet(const Value::Map& parameters, std::vector<std::string_view> columns);

  void add(std::size_t index, const Value::Map& parameters, Row row);
  [[nodiscard]] const std::string& text() const { return out_; }

 private:
  std::vector<std::string_view> columns_;
  std::string out_;
};

}  // namespace fddisim::report
