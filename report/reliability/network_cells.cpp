#include "report/reliability/network_cells.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "report/cells.hpp"
#include "report/spares_text.hpp"

namespace fddisim::report {
namespace {

std::string precision_suffix(const Estimate& estimate) {
  return " +/- " + percent_text(estimate.relative_width());
}

}  // namespace

std::string reliability_text(reliability::Chance chance) {
  if (chance.down == 0 || chance.up == 0) {
    return chance.down == 0 ? "1" : "0";
  }
  if (chance.up < 1e-3) {
    return small_text(chance.up);
  }
  const int decimals = std::max(9, 3 - static_cast<int>(std::ceil(std::log10(chance.down))));
  return decimals <= 15 ? fmt::format("{:.{}f}", chance.up, decimals)
                        : fmt::format("1 - {:.2e}", chance.down);
}

std::string simulated_reliability_text(const Estimate& unreliability) {
  const auto [value, low, high, standard_error] = unreliability;
  if (low == high) {
    return reliability_text({1 - value, value});
  }
  if (!(value > 0) && high >= 1) {
    return "unknown";
  }
  // Enough decimals for two digits of the half-width, but at most four of the unreliability.
  const double down = value > 0 ? value : high;
  const double last = std::max(unreliability.half_width() / 10, down / 1000);
  const int decimals = -static_cast<int>(std::floor(std::log10(std::min(last, down / 10))));
  return (value > 0 ? "about " : "> ") + (decimals <= 15
                                              ? fmt::format("{:.{}f}", 1 - down, decimals)
                                              : fmt::format("1 - {:.2e}", down));
}

std::string reliability_cell(const reliability::Moment& moment) {
  if (moment.chance) {
    return reliability_text(*moment.chance);
  }
  const auto& simulated = moment.unreliability.simulated;
  return simulated ? simulated_reliability_text(simulated->estimate) : "unknown";
}

std::string mttf_cell(const reliability::Figure& mttf) {
  if (mttf.analytic || !mttf.simulated) {
    return mttf.analytic ? reliability::hours_text(*mttf.analytic) : "unknown";
  }
  const Estimate& hours = mttf.simulated->estimate;
  return fmt::format("about {:.4g} h{}", hours.value, precision_suffix(hours));
}

std::string downtime_cell(const reliability::Figure& unavailability, bool with_precision) {
  if (unavailability.analytic || !unavailability.simulated) {
    return unavailability.analytic ? yearly_downtime(*unavailability.analytic) : "unknown";
  }
  const Estimate& share = unavailability.simulated->estimate;
  return share.value > 0 ? "about " + yearly_downtime(share.value) +
                               (with_precision ? precision_suffix(share) : "")
                         : "under " + yearly_downtime(share.high);
}

Estimate complement_of(const Estimate& share) {
  return {1 - share.value, 1 - share.high, 1 - share.low, share.standard_error};
}

std::string small_text(double share) { return share == 0 ? "0" : fmt::format("{:.6e}", share); }

std::string standing_text(reliability::Standing standing, const std::string& quantity) {
  using enum reliability::Standing;
  const bool bound = standing == lower_bound || standing == upper_bound;
  return std::string(name_of(standing)) + (bound ? " on " + quantity : "");
}

std::string time_cell(const reliability::Moment& moment) {
  return moment.time ? reliability::hours_text(moment.time->count()) : "";
}

Table::Cells leading_headings(const reliability::NetworkResult& any) {
  return parameter_headings(any.parameters) + Table::Cells{"network"};
}

Table::Cells leading_cells(std::span<const reliability::NetworkResult> results, std::size_t index) {
  const bool several = results.back().sweep_index + 1 < results.size();
  return point_number(index, results.size()) + parameter_cells(results[index].parameters) +
         Table::Cells{several ? results[index].name : ""};
}

std::string point_name(std::span<const reliability::NetworkResult> results, std::size_t index) {
  const Table::Cells headings = leading_headings(results[index]);
  const Table::Cells cells = leading_cells(results, index);
  Table::Cells words;
  if (!cells.back().empty()) {
    words.push_back(cells.back());
  }
  for (std::size_t column = 1; column + 1 < cells.size(); ++column) {
    words.push_back(headings[column] + " " + cells[column]);
  }
  return fmt::format("point {} ({})", index + 1, fmt::join(words, ", "));
}

}  // namespace fddisim::report
