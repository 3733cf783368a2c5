#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "report/cells.hpp"
#include "report/reliability/network_cells.hpp"

namespace fddisim::report {
namespace {

using reliability::NetworkResult;
using Networks = std::span<const NetworkResult>;

std::string all_digits(double count) { return fmt::format("{:.16g}", count); }

/// Lists only the link failures that were counted exactly. A scheme's are in the JSON.
std::string link_failures_text(Networks results) {
  constexpr std::size_t most_shown = 26;
  Table table("Successive link failures",
              leading_headings(results.front()) +
                  Table::Cells{"failure", "chance that it is fatal", "tolerable sets"});
  for (std::size_t index = 0; index < results.size(); ++index) {
    const auto& failures = results[index].link_failures;
    for (std::size_t at = 0;
         at < std::min(failures.size(), most_shown) && failures[at].tolerable_sets; ++at) {
      table.add(leading_cells(results, index) +
                Table::Cells{std::to_string(at + 1), fmt::format("{:.9f}", failures[at].fatal),
                             all_digits(*failures[at].tolerable_sets)});
    }
  }
  return table.text();
}

std::string sets_text(const std::vector<reliability::PathSet>& sets) {
  constexpr std::size_t longest = 60;
  std::string text;
  for (const reliability::PathSet& set : sets) {
    const std::string own = fmt::format("{{{}}} ", fmt::join(set, ","));
    if (text.size() + own.size() > longest) {
      return text + "...";
    }
    text += own;
  }
  return text;
}

std::string stages_text(Networks results) {
  Table table("From the first stage to each other",
              leading_headings(results.front()) +
                  Table::Cells{"stage", "time", "reliability", "minimal path sets", "which"});
  for (std::size_t index = 0; index < results.size(); ++index) {
    const NetworkResult& result = results[index];
    const reliability::Moment* last = result.moments.empty() ? nullptr : &result.moments.back();
    for (std::size_t stage = 1; stage < result.paths.size(); ++stage) {
      table.add(
          leading_cells(results, index) +
          Table::Cells{
              std::to_string(stage + 1), last != nullptr ? time_cell(*last) : "",
              last != nullptr && !last->stages.empty() ? reliability_text(last->stages[stage]) : "",
              all_digits(result.paths[stage].count), sets_text(result.paths[stage].sets)});
    }
  }
  return table.text();
}

}  // namespace

std::string facts_text(Networks results) {
  std::vector<std::string> labels;
  for (const NetworkResult& result : results) {
    for (const reliability::Fact& fact : result.facts) {
      if (std::ranges::count(labels, fact.label) == 0) {
        labels.emplace_back(fact.label);
      }
    }
  }
  Table table("Against other rings", leading_headings(results.front()) + labels);
  for (std::size_t index = 0; index < results.size(); ++index) {
    Table::Cells cells(labels.size());
    for (const reliability::Fact& fact : results[index].facts) {
      *(cells.begin() + (std::ranges::find(labels, fact.label) - labels.begin())) =
          fact.value ? fmt::format("{:.7g}", *fact.value) : "none";
    }
    if (!results[index].facts.empty()) {
      table.add(leading_cells(results, index) + cells);
    }
  }
  return table.text();
}

std::string topology_metrics_text(Networks results) {
  return facts_text(results) + link_failures_text(results) + stages_text(results);
}

}  // namespace fddisim::report
