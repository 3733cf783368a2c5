#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/cells.hpp"
#include "report/reliability/network_cells.hpp"
#include "report/spares_text.hpp"

namespace fddisim::report {
namespace {

using reliability::Figure;
using reliability::NetworkResult;

/// What a reader must know of a figure that is not simply exact, as the end of a sentence.
std::string caveat_of(const Figure& figure) {
  std::string caveat;
  if (figure.analytic && figure.standing != reliability::Standing::exact) {
    caveat = fmt::format(", by a formula that is not exact ({})",
                         standing_text(figure.standing, "reliability"));
  }
  const bool wrong = figure.verdict() == reliability::CheckVerdict::disagrees;
  return caveat + (wrong ? "; the cross-check DISAGREES." : ".");
}

/// Such as " (unreliability 4.259e-02)", with the interval of a figure that is only simulated.
std::string share_in_brackets(const std::string& name, const Figure& figure,
                              const NetworkResult& result) {
  if (figure.analytic) {
    return fmt::format(" ({} {})", name, small_text(*figure.analytic));
  }
  if (!figure.simulated) {
    return "";
  }
  const Estimate& share = figure.simulated->estimate;
  return fmt::format(" (simulated {} {}, {} {})", name, share_text(share),
                     interval_heading(std::span(&result, 1)), share_interval(share));
}

std::string downtime_line(const NetworkResult& result) {
  const Figure& figure = *result.unavailability;
  return "Downtime a year: " + downtime_cell(figure, false) +
         share_in_brackets("unavailability", figure, result) + caveat_of(figure);
}

std::string reliability_line(const NetworkResult& result) {
  const reliability::Moment& last = result.moments.back();
  return fmt::format(
      "Reliability{}: {}{}{}", last.time ? " at " + time_cell(last) + " without repair" : "",
      reliability_cell(last), share_in_brackets("unreliability", last.unreliability, result),
      caveat_of(last.unreliability));
}

std::string mttf_line(const NetworkResult& result) {
  return "Mean time to failure without repair: " + mttf_cell(*result.mttf) +
         caveat_of(*result.mttf);
}

/// The figure by which points are compared.
struct MainFigure {
  /// Equal for figures that can be compared.
  std::string name;
  /// Less is better. NaN if it is unknown.
  double badness;
  std::string line;
};

MainFigure main_figure_of(const NetworkResult& result) {
  const auto value_of = [](const Figure& figure) {
    return figure.analytic.value_or(figure.simulated ? figure.simulated->estimate.value : NAN);
  };
  if (result.unavailability) {
    return {"downtime", value_of(*result.unavailability), downtime_line(result)};
  }
  if (!result.moments.empty()) {
    const reliability::Moment& last = result.moments.back();
    return {name_of(last), value_of(last.unreliability), reliability_line(result)};
  }
  return result.mttf ? MainFigure{"MTTF", -value_of(*result.mttf), mttf_line(result)}
                     : MainFigure{"", NAN, ""};
}

std::vector<std::string> lines_of_one(const NetworkResult& result) {
  return {result.unavailability ? downtime_line(result) : "",
          result.moments.empty() ? "" : reliability_line(result),
          result.mttf ? mttf_line(result) : "", spares_sentence(result.spares)};
}

std::vector<std::string> lines_of_many(std::span<const NetworkResult> results) {
  std::vector<MainFigure> figures;
  std::ranges::transform(results, std::back_inserter(figures), main_figure_of);
  if (std::ranges::any_of(figures, [&](const MainFigure& own) {
        return own.name != figures.front().name || std::isnan(own.badness);
      })) {
    return {fmt::format("The {} points have no figure in common to rank them by.", results.size())};
  }
  const auto [best, worst] = std::ranges::minmax_element(figures, {}, &MainFigure::badness);
  const auto best_index = static_cast<std::size_t>(best - figures.begin());
  const std::string weakest = spares_sentence(results[best_index].spares);
  if (best->line == worst->line) {
    return {fmt::format("All {} points: {}", results.size(), best->line),
            weakest.empty() ? "" : point_name(results, best_index) + ": " + weakest};
  }
  return {fmt::format("Best is {}. {}", point_name(results, best_index), best->line), weakest,
          fmt::format("Worst is {}. {}",
                      point_name(results, static_cast<std::size_t>(worst - figures.begin())),
                      worst->line)};
}

}  // namespace

std::vector<std::string> answer_lines(std::span<const NetworkResult> results) {
  std::vector<std::string> lines =
      results.size() == 1 ? lines_of_one(results.front()) : lines_of_many(results);
  std::erase(lines, "");
  return lines;
}

}  // namespace fddisim::report
