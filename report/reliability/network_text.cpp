#include <fmt/format.h>
#include <fmt/ranges.h>

#include "analysis/wording.hpp"
#include "report/cells.hpp"
#include "report/reliability/network_cells.hpp"
#include "report/reliability/network_report.hpp"
#include "report/spares_text.hpp"
#include "report/value_text.hpp"

namespace fddisim::report {
namespace {

using reliability::Figure;
using reliability::NetworkResult;
using reliability::Standing;

std::string verdict_text(const Figure& figure) {
  using enum reliability::CheckVerdict;
  const reliability::CheckVerdict verdict = figure.verdict();
  if (verdict == unchecked) {
    return "";
  }
  const bool decided = verdict == agrees || verdict == disagrees;
  return (verdict == disagrees ? "DISAGREES" : std::string(name_of(verdict))) +
         (decided && figure.standing != Standing::exact ? " with exact" : "");
}

/// The tables with a formula's figure beside the simulated one.
class FigureTables {
 public:
  explicit FigureTables(std::span<const NetworkResult> results)
      : results_(results),
        reliabilities_("Reliability",
                       headings({"time", "reliability", "its upper bound", "unreliability"})),
        lifetimes_("Mean time to failure", headings({"MTTF"})),
        outages_("Availability", headings({"downtime a year", "unavailability"})),
        gaps_("Formulas that are not exact",
              leading_headings(results.front()) +
                  Table::Cells{"figure", "formula is", "formula", "exact", "gap"}) {
    for (std::size_t index = 0; index < results.size(); ++index) {
      add(leading_cells(results, index), results[index]);
    }
  }

  [[nodiscard]] std::string text() const {
    return reliabilities_.text() + lifetimes_.text() + outages_.text() + gaps_.text();
  }
  [[nodiscard]] std::string reliabilities() const { return reliabilities_.text(); }

 private:
  /// The last of `own` is the figure that is simulated. Its column is left out if it has no
  /// formula, so the simulated one repeats its name.
  [[nodiscard]] Table::Cells headings(const Table::Cells& own) const {
    return leading_headings(results_.front()) + own +
           Table::Cells{"simulated " + own.back(), interval_heading(results_), "verdict"};
  }

  static Table::Cells share_cells(const Figure& figure) {
    Table::Cells cells{figure.analytic ? small_text(*figure.analytic) : ""};
    if (!figure.simulated) {
      return cells;
    }
    const Estimate& share = figure.simulated->estimate;
    return cells + Table::Cells{share.high == 0 ? "0" : share_text(share), share_interval(share),
                                verdict_text(figure)};
  }

  static Table::Cells hour_cells(const Figure& figure) {
    Table::Cells cells{figure.analytic ? reliability::hours_text(*figure.analytic) : ""};
    if (!figure.simulated) {
      return cells;
    }
    const Estimate& hours = figure.simulated->estimate;
    return cells + Table::Cells{fmt::format("{:.4g} h", hours.value),
                                fmt::format("{:.4g} .. {:.4g} h", hours.low, hours.high),
                                verdict_text(figure)};
  }

  void add(const Table::Cells& first, const NetworkResult& result) {
    for (const reliability::Moment& moment : result.moments) {
      reliabilities_.add(first +
                         Table::Cells{time_cell(moment), reliability_cell(moment),
                                      moment.bounds.empty()
                                          ? ""
                                          : reliability_text(moment.bounds.front().chance)} +
                         share_cells(moment.unreliability));
      add_gap(first, name_of(moment), moment.unreliability, small_text);
    }
    if (result.mttf) {
      lifetimes_.add(first + hour_cells(*result.mttf));
      add_gap(first, "MTTF", *result.mttf, reliability::hours_text);
    }
    if (const std::optional<Figure>& figure = result.unavailability) {
      outages_.add(first + Table::Cells{downtime_cell(*figure, false)} + share_cells(*figure));
      add_gap(first, "unavailability", *figure, small_text);
    }
  }

  void add_gap(const Table::Cells& first, const std::string& name, const Figure& figure,
               std::string (*write)(double)) {
    if (figure.standing == Standing::exact || !figure.analytic) {
      return;
    }
    std::string gap = figure.gap() ? fmt::format("{:+.3g} %", 100 * *figure.gap()) : "";
    if (figure.gap() && !figure.exact) {
      gap = fmt::format("{:+.1f} % from the simulation, which is good to {}", 100 * *figure.gap(),
                        percent_text(figure.simulated->estimate.relative_width()));
    }

    gaps_.add(first + Table::Cells{name, standing_text(figure.standing, "reliability"),
                                   write(*figure.analytic),
                                   figure.exact ? write(*figure.exact) : "", gap});
  }

  std::span<const NetworkResult> results_;
  Table reliabilities_;
  Table lifetimes_;
  Table outages_;
  Table gaps_;
};

/// The tables that matter most, which fit one screen unless a sweep has too many points.
std::string main_tables_text(std::span<const NetworkResult> results) {
  constexpr std::ptrdiff_t screen_lines = 32;
  constexpr std::size_t most_spares = 5;
  if (const std::string compact = side_by_side_text(results, SideBySide::main_figure);
      std::ssize(results) > screen_lines && !compact.empty()) {
    return compact + caveats_text(results);
  }
  std::string over_time = side_by_side_text(results, SideBySide::reliabilities);
  if (over_time.empty() && results.front().moments.size() > 1) {
    over_time = FigureTables(results).reliabilities();
  }
  if (std::ranges::count(over_time, '\n') + std::ssize(results) > screen_lines) {
    over_time.clear();
  }
  if (results.size() > 1) {
    return over_time + points_text(results, over_time.empty());
  }
  const bool ranked =
      clearly_best(results.front().spares) && best_spares(results.front().spares, 2).size() > 1;
  return over_time + (ranked ? spares_text(results, most_spares) : "") + facts_text(results);
}

}  // namespace

std::string all_tables_text(std::span<const NetworkResult> results) {
  Table runs("Runs", {"point", "method", "time", "cross-checks"});
  for (std::size_t index = 0; index < results.size(); ++index) {
    const NetworkResult& result = results[index];
    runs.add(point_number(index, results.size()) + Table::Cells{result.method,
                                                                duration_text(result.seconds, 2),
                                                                checks_cell(result.checks)});
  }
  return side_by_side_text(results, SideBySide::all) + FigureTables(results).text() +
         spares_text(results, results.size() == 1 ? 20 : 3) + topology_metrics_text(results) +
         runs.text();
}

std::string text_of(const NetworkReport& report) {
  const std::vector<NetworkResult>& results = report.points;
  Remarks warnings("Warnings", results.size());
  for (std::size_t index = 0; index < results.size(); ++index) {
    warnings.add_all(index, results[index].warnings);
  }
  std::string answer;
  for (const std::string& sentence : answer_lines(results)) {
    answer += wrapped(sentence, 0);
  }
  for (const std::string& warning : warnings.lines()) {
    answer += wrapped("Warning: " + warning, 0);
  }
  return answer + "\n" +
         (report.all_tables ? all_tables_text(results)
                            : main_tables_text(results) + closing_line(results));
}

std::string text_of(const NetworkCheckReport& report) {
  const std::size_t points = report.points.size();
  Table table("Points", parameter_headings(report.points.front().parameters) +
                            Table::Cells{"network", "components", "with all working"});
  Remarks warnings("Warnings", points);
  for (std::size_t index = 0; index < points; ++index) {
    const reliability::NetworkReview& point = report.points[index];
    std::vector<std::string> counts;
    counts.reserve(point.components.size());
    for (const auto& [name, count] : point.components) {
      counts.push_back(fmt::format("{} x {}", count, name));
    }
    table.add(point_number(index, points) + parameter_cells(point.parameters) +
              Table::Cells{point.name, fmt::format("{}", fmt::join(counts, ", ")),
                           point.flaws.disconnected ? "DISCONNECTED" : "connected"});
    warnings.add_all(index, point.flaws.warnings);
  }
  return block_yaml(report.experiment) + "\n" + table.text() + warnings.text();
}

}  // namespace fddisim::report
