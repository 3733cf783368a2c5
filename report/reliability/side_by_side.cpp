#include <algorithm>
#include <map>

#include "report/cells.hpp"
#include "report/reliability/network_cells.hpp"

namespace fddisim::report {
namespace {

using reliability::Figure;
using reliability::NetworkResult;

/// The formula's figure, or else the simulated one marked as such.
std::string unavailability_cell(const Figure& figure) {
  if (figure.analytic) {
    return small_text(*figure.analytic);
  }
  if (!figure.simulated) {
    return "unknown";
  }
  const Estimate& estimate = figure.simulated->estimate;
  return (estimate.value > 0 ? "about " : "") + share_text(estimate);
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

std::string side_by_side_text(std::span<const NetworkResult> results, SideBySide which) {
  if (results.back().sweep_index + 1 == results.size()) {
    return "";
  }
  Grid reliabilities("Reliability, side by side", results);
  Grid lifetimes("MTTF, side by side", results);
  Grid outages("Unavailability, side by side", results);
  for (const NetworkResult& result : results) {
    for (const reliability::Moment& moment : result.moments) {
      if (which != SideBySide::main_figure || &moment == &result.moments.back()) {
        reliabilities.put(result, time_cell(moment), reliability_cell(moment));
      }
    }
    if (result.mttf) {
      lifetimes.put(result, "", mttf_cell(*result.mttf));
    }
    if (result.unavailability) {
      outages.put(result, "", unavailability_cell(*result.unavailability));
    }
  }
  if (which == SideBySide::main_figure) {
    const NetworkResult& first = results.front();
    const Grid& without_repair = first.moments.empty() ? lifetimes : reliabilities;
    return (first.unavailability ? outages : without_repair).text();
  }
  return reliabilities.text() + (which == SideBySide::all ? lifetimes.text() + outages.text() : "");
}

}  // namespace fddisim::report
