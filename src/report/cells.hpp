#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "analysis/study/results.hpp"
#include "report/table.hpp"

// How figures and points are written in the terminal's tables.

namespace fddisim::report {

/// With as many digits as its interval supports, or "< bound" if nothing was seen.
std::string share_text(const Estimate& share);
std::string share_interval(const Estimate& share);
/// For estimates in seconds.
std::string time_text(const Estimate& time);
std::string time_interval(const Estimate& time);
/// To three digits, such as 5.79 or 3.4e+06; "-" if unknown.
std::string figure_text(double figure);

inline constexpr std::array<std::string_view, 4> loss_names = {"no loss", "one loss", "two losses",
                                                               "more"};
/// The share of the misses that comes with each of `loss_names`; empty if that is not known.
std::vector<double> shares_by_losses(const Finding& finding);

/// The first cell of a point's rows. In a study of one point it is empty.
Table::Cells point_number(std::size_t index, std::size_t points);
Table::Cells parameter_headings(const Value::Map& parameters);
Table::Cells parameter_cells(const Value::Map& parameters);

Table::Cells operator+(Table::Cells left, const Table::Cells& right);

/// Remarks on points, under a title. A remark that several points share is printed once.
class Remarks {
 public:
  Remarks(std::string title, std::size_t points) : title_(std::move(title)), points_(points) {}

  void add(std::size_t index, const std::string& remark);
  /// Each remark, after its points unless all share it.
  [[nodiscard]] std::vector<std::string> lines() const;
  /// Ends with a blank line; empty if there are no remarks.
  [[nodiscard]] std::string text() const;

 private:
  std::string title_;
  std::size_t points_;
  std::vector<std::pair<std::string, std::vector<std::size_t>>> remarks_;
};

}  // namespace fddisim::report
