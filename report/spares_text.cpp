#include "report/spares_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/wording.hpp"

namespace fddisim::report {
namespace {

bool save_alike(const Spare& one, const Spare& other) {
  const auto kind_of = [](const std::string& name) { return name.substr(0, name.find(' ')); };
  return std::abs(one.saves.value - other.saves.value) <= 1e-6 * std::abs(one.saves.value) &&
         kind_of(one.component) == kind_of(other.component);
}

}  // namespace

std::string yearly_downtime(double unavailability) {
  const double hours = unavailability * 365.25 * 24;
  return hours >= 1 ? fmt::format("{:.4g} h", hours) : duration_text(Seconds(3600 * hours));
}

std::string saved_figure_text(const SpareRanking& spares) {
  if (spares.of_downtime) {
    return "the downtime";
  }
  return "the unreliability" + (spares.hours ? fmt::format(" at {:.7g} h", *spares.hours) : "");
}

std::string share_saved_text(double share) {
  if (share <= 0.99 || share == 1) {
    return std::abs(share) < 0.1 ? fmt::format("{:.2g} %", 100 * share)
                                 : fmt::format("{:.0f} %", 100 * share);
  }
  const int decimals = static_cast<int>(std::ceil(-std::log10(1 - share))) - 2;
  return decimals > 4 ? "over 99.9999 %" : fmt::format("{:.{}f} %", 100 * share, decimals);
}

std::string saves_text(const Estimate& saves) {
  // An enumeration leaves an interval that only rounding has opened.
  const std::string low = share_saved_text(saves.low);
  const std::string high = share_saved_text(saves.high);
  return share_saved_text(saves.value) + (low == high ? "" : fmt::format(" ({} .. {})", low, high));
}

bool clearly_best(const SpareRanking& spares) {
  return !spares.parts.empty() &&
         2 * spares.parts.front().saves.low > std::abs(spares.parts.front().saves.value);
}

std::vector<SpareRow> best_spares(const SpareRanking& spares, std::size_t most) {
  // Fewer parts that save the same are named one by one.
  constexpr std::ptrdiff_t least_merged = 4;
  std::vector<SpareRow> rows;
  const auto end = spares.parts.end();
  for (auto first = spares.parts.begin(); first != end && rows.size() < most;) {
    const auto last =
        std::find_if_not(first, end, [&](const Spare& own) { return save_alike(*first, own); });
    if (last - first < least_merged) {
      rows.push_back({first->component, first->saves, false});
      ++first;
      continue;
    }
    rows.push_back(
        {fmt::format("{} and {}{} alike", first->component,
                     last == end && spares.omitted > 0 ? "at least " : "", last - first - 1),
         first->saves, true});
    first = last;
  }
  return rows;
}

std::string spares_sentence(const SpareRanking& spares) {
  if (spares.parts.empty()) {
    return spares.remark.empty() ? "" : fmt::format("The parts are not ranked: {}.", spares.remark);
  }
  if (!clearly_best(spares)) {
    return spares.simulated ? "The simulation could not single out a weak part; for a longer one, "
                              "raise estimator.max_time."
                            : fmt::format("No single spare lowers {}.", saved_figure_text(spares));
  }
  const SpareRow best = best_spares(spares, 1).front();
  const auto rival = [&](const Spare& own) {
    return own.saves.high >= best.saves.low * (1 - 1e-6);
  };
  const auto rivals = best.several ? 0 : std::ranges::count_if(spares.parts, rival) - 1;
  const std::string others =
      spares.simulated ? fmt::format("; the simulation cannot tell it from {} more", rivals)
                       : fmt::format(", and so {} {} more", rivals > 1 ? "do" : "does", rivals);
  return fmt::format("Weakest part{}: {}. Doubling {} saves {}{} of {}{}.", best.several ? "s" : "",
                     best.components, best.several ? "one" : "it",
                     spares.simulated || spares.approximate ? "about " : "", saves_text(best.saves),
                     saved_figure_text(spares), rivals > 0 ? others : "");
}

}  // namespace fddisim::report
