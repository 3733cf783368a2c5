#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/statistics/estimate.hpp"
#include "analysis/value.hpp"
#include "report/report.hpp"

// Helpers for every CSV output.

namespace fddisim::report {

/// A user's text as a CSV cell. A leading apostrophe keeps a spreadsheet from running it as a
/// formula.
std::string text_cell(std::string text);
/// Empty if the number is unknown or unbounded.
std::string number_cell(std::optional<double> number);
std::string truth_cell(bool truth);

/// Cells by the name of their column.
using Row = std::map<std::string_view, std::string>;

/// Fills the three columns of an estimate: its value, and the ends of its interval.
void put_estimate(const Estimate& estimate, Row& row,
                  std::array<std::string_view, 3> columns = {"estimate", "low", "high"});

/// Writes rows whose first cells are the number and the sweep parameters of their point. The
/// last cells have those parameters again, as numbers.
class Sheet {
 public:
  Sheet(const Value::Map& parameters, std::vector<std::string_view> columns,
        std::vector<SweptNumbers> swept);

  void add(std::size_t index, const Value::Map& parameters, Row row);
  [[nodiscard]] const std::string& text() const { return out_; }

 private:
  std::vector<std::string_view> columns_;
  std::vector<SweptNumbers> swept_;
  std::string out_;
};

}  // namespace fddisim::report
