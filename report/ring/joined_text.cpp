#include "report/ring/joined_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/wording.hpp"
#include "report/cells.hpp"
#include "report/spares_text.hpp"

namespace fddisim::report {

namespace {

Table::Cells cause_headings() {
  Table::Cells headings{"point", "flow", "deadline"};
  std::ranges::transform(MissCause::names, std::back_inserter(headings), words_of);
  return headings;
}

}  // namespace

JoinedTables::JoinedTables()
    : miss_causes_("Misses by cause", cause_headings()),
      hardware_("Hardware", {"point", "a failure every", "a repair takes", "not in one piece",
                             "simulated", "changes that overlap"}),
      groups_("Configurations",
              {"point", "state", "parts down", "merged", "share of time", "such as", ""}),
      spares_("What doubling a part saves", {"point", "part", "of the time not in one piece"}) {}

void JoinedTables::add_miss_causes(const Table::Cells& first, const MissResult& miss) {
  Table::Cells causes(MissCause::names.size());
  for (const auto& [cause, estimate] : miss.by_cause) {
    // A cause that was never seen, and could add less than this share, is not worth its bound.
    constexpr double negligible = 1e-4;
    const bool none =
        estimate.value == 0 && estimate.high <= negligible * miss.finding.estimate.value;
    causes[static_cast<std::size_t>(cause)] =
        none ? "-"
             : fmt::format("{}{:.2e}", estimate.value > 0 ? "" : "< ",
                           estimate.value > 0 ? estimate.value : estimate.high);
  }
  if (!miss.by_cause.empty()) {
    miss_causes_.add(first + causes);
  }
}

void JoinedTables::add(const Table::Cells& number, const JoinedReport& report) {
  const auto time_of = [](double per_hour) {
    if (per_hour == 0) {
      return std::string();
    }
    return per_hour <= 1 ? figure_text(1 / per_hour) + " h"
                         : duration_text(Seconds(std::chrono::hours{1}) / per_hour, 3);
  };
  const auto& simulated = report.simulated_unavailability;
  hardware_.add(number + Table::Cells{time_of(report.failures_per_hour),
                                      time_of(report.repairs_per_hour),
                                      fmt::format("{:.4e}", report.unavailability),
                                      simulated ? share_interval(*simulated) : "",
                                      simulated ? "" : figure_text(report.overlap)});
  constexpr std::size_t most_spares = 5;
  for (const SpareRow& row : best_spares(report.spares, most_spares)) {
    spares_.add(number + Table::Cells{row.components, saves_text(row.saves)});
  }
  for (const JoinedReport::Group& group : report.groups) {
    groups_.add(number +
                Table::Cells{std::string(group.state),
                             fmt::format("{}{}", group.faults, group.or_more ? " or more" : ""),
                             group.configurations > 0 ? std::to_string(group.configurations) : "",
                             fmt::format("{:.4g}", group.probability), group.example,
                             group.bounded ? "only bounded" : ""});
  }
}

std::string JoinedTables::text() const {
  const std::string hardware = hardware_.text();
  return miss_causes_.text() + hardware + groups_.text() + spares_.text() +
         (hardware.empty()
              ? ""
              : "Every part fails and is repaired on its own. The tables below are those of the "
                "whole ring.\n\n");
}

}  // namespace fddisim::report
