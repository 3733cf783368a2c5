#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

#include "report/cells.hpp"
#include "report/reliability/network_cells.hpp"
#include "report/spares_text.hpp"

namespace fddisim::report {
namespace {

using reliability::Figure;
using reliability::NetworkResult;

std::vector<const Figure*> figures_in(const NetworkResult& result) {
  std::vector<const Figure*> figures;
  figures.reserve(result.moments.size());
  for (const reliability::Moment& moment : result.moments) {
    figures.push_back(&moment.unreliability);
  }
  for (const std::optional<Figure>* figure : {&result.mttf, &result.unavailability}) {
    if (*figure) {
      figures.push_back(&**figure);
    }
  }
  return figures;
}

/// Whatever keeps a point's figures from being exact and undisputed.
std::string caveats_cell(const NetworkResult& result) {
  std::set<std::string> caveats;
  for (const Figure* figure : figures_in(result)) {
    if (!figure->analytic) {
      caveats.insert(result.converged ? "simulated" : "imprecise");
    } else if (figure->standing != reliability::Standing::exact) {
      caveats.insert(standing_text(figure->standing, "R"));
    }
  }
  if (!std::ranges::all_of(result.checks, &Check::agrees)) {
    caveats.insert("DISAGREES");
  }
  return fmt::format("{}", fmt::join(caveats, ", "));
}

Table::Cells summary_cells(const NetworkResult& result, bool with_reliability) {
  const reliability::Moment* last =
      with_reliability && !result.moments.empty() ? &result.moments.back() : nullptr;
  const SpareRow best =
      clearly_best(result.spares) ? best_spares(result.spares, 1).front() : SpareRow{"", {}, false};
  return {last != nullptr ? time_cell(*last) : "",
          last != nullptr ? reliability_cell(*last) : "",
          result.mttf ? mttf_cell(*result.mttf) : "",
          result.unavailability ? downtime_cell(*result.unavailability, true) : "",
          best.components,
          best.components.empty() ? "" : saves_text(best.saves),
          caveats_cell(result)};
}

}  // namespace

std::string points_text(std::span<const NetworkResult> results, bool with_reliability) {
  Table table("Points", leading_headings(results.front()) +
                            Table::Cells{"time", "reliability", "MTTF", "downtime a year",
                                         "best spare", "saves", "note"});
  for (std::size_t index = 0; index < results.size(); ++index) {
    table.add(leading_cells(results, index) + summary_cells(results[index], with_reliability));
  }
  return table.text();
}

std::string caveats_text(std::span<const NetworkResult> results) {
  std::set<std::string> lines;
  for (const NetworkResult& result : results) {
    if (const std::string caveats = caveats_cell(result); !caveats.empty()) {
      lines.insert(fmt::format("  {}: {}\n", result.name, caveats));
    }
  }
  return lines.empty() ? "" : fmt::format("Notes\n{}\n", fmt::join(lines, ""));
}

std::string spares_text(std::span<const NetworkResult> results, std::size_t most) {
  Table table("What doubling a component saves",
              leading_headings(results.front()) + Table::Cells{"component", "saves", "of"});
  for (std::size_t index = 0; index < results.size(); ++index) {
    const SpareRanking& spares = results[index].spares;
    const std::string simulated =
        ", simulated, with its " + interval_heading(results.subspan(index, 1));
    std::string figure = saved_figure_text(spares) + (spares.simulated ? simulated : "") +
                         (spares.approximate ? ", approximately" : "");
    for (const SpareRow& row : best_spares(spares, most)) {
      table.add(leading_cells(results, index) +
                Table::Cells{row.components, saves_text(row.saves), std::exchange(figure, "")});
    }
  }
  return table.text();
}

std::string closing_line(std::span<const NetworkResult> results) {
  std::set<std::string> methods;
  std::vector<Check> checks;
  std::size_t inconclusive = 0;
  for (const NetworkResult& result : results) {
    methods.insert(result.method);
    checks.insert(checks.end(), result.checks.begin(), result.checks.end());
    for (const Figure* figure : figures_in(result)) {
      inconclusive += figure->verdict() == reliability::CheckVerdict::inconclusive ? 1U : 0U;
    }
  }
  const std::string undecided = fmt::format("{} inconclusive", inconclusive);
  const std::string decided = checks_cell(checks) + (inconclusive > 0 ? ", " + undecided : "");
  return fmt::format("Method: {}. Cross-checks: {}. --verbose shows all tables.\n",
                     fmt::join(methods, ", "),
                     checks.empty() && inconclusive > 0 ? undecided : decided);
}

}  // namespace fddisim::report
