#include <algorithm>
#include <functional>
#include <map>

#include "report/cells.hpp"
#include "report/reliability/network_cells.hpp"

namespace fddisim::report {
namespace {

using reliability::Figure;
using reliability::NetworkResult;

/// The formula's figure, or else the simulated one marked as such and followed by its `unit`.
std::string best_text(const Figure& figure, const std::function<std::string(double)>& text,
                      const std::string& unit = "") {
  if (figure.analytic) {
    return text(*figure.analytic);
  }
  if (!figure.simulated) {
    return "unknown";
  }
  const Estimate& estimate = figure.simulated->estimate;
  return (estimate.value > 0 ? "about " : "") + share_text(estimate) + unit;
}

/// A table with a column for each network, filled cell by cell.
class Grid {
 public:
  Grid(std::string title, std::span<const NetworkResult> results)
      : title_(std::move(title)), results_(results) {
    for (const NetworkResult& result : results) {
      if (std::ranges::count(names_, result.name) == 0) {
        names_.push_back(result.name);
      }
    }
  }

  void put(const NetworkResult& result, const std::string& time, std::string cell) {
    Table::Cells& row = rows_[{result.sweep_index, order_of(time)}];
    if (row.empty()) {
      row = Table::Cells{""} + parameter_cells(result.parameters) + Table::Cells{time} +
            Table::Cells(names_.size());
    }
    *(row.end() - (names_.end() - std::ranges::find(names_, result.name))) = std::move(cell);
  }

  [[nodiscard]] std::string text() const {
    Table table(title_,
                parameter_headings(results_.front().parameters) + Table::Cells{"time"} + names_);
    for (const auto& [key, row] : rows_) {
      table.add(row);
    }
    return table.text();
  }

 private:
  std::size_t order_of(const std::string& time) {
    return times_.emplace(time, times_.size()).first->second;
  }

  std::string title_;
  std::span<const NetworkResult> results_;
  Table::Cells names_;
  std::map<std::string, std::size_t> times_;
  /// By the point of the sweep, and then by time.
  std::map<std::pair<std::size_t, std::size_t>, Table::Cells> rows_;
};

}  // namespace

std::string side_by_side_text(std::span<const NetworkResult> results) {
  if (results.back().sweep_index + 1 == results.size()) {
    return "";
  }
  Grid reliabilities("Reliability, side by side", results);
  Grid lifetimes("MTTF, side by side", results);
  Grid outages("Unavailability, side by side", results);
  for (const NetworkResult& result : results) {
    for (const reliability::Moment& moment : result.moments) {
      reliabilities.put(result, time_cell(moment), reliability_cell(moment));
    }
    if (result.mttf) {
      lifetimes.put(result, "", best_text(*result.mttf, reliability::hours_text, " h"));
    }
    if (result.unavailability) {
      outages.put(result, "", best_text(*result.unavailability, small_text));
    }
  }
  return reliabilities.text() + lifetimes.text() + outages.text();
}

}  // namespace fddisim::report
