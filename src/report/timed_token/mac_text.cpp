#include "report/timed_token/mac_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/wording.hpp"
#include "models/timed_token/counters.hpp"
#include "report/cells.hpp"

namespace fddisim::report {
namespace {

Table::Cells mib_headings() {
  Table::Cells headings{"point"};
  for (const auto& [group, name] : counter_names) {
    if (group == "mib") {
      headings.emplace_back(name);
    }
  }
  return headings;
}

std::string share_bar(double share) {
  constexpr double full = 30;
  std::string bar;
  return bar.append(static_cast<std::size_t>(std::lround(full * share)), '#');
}

}  // namespace

MacTables::MacTables(const std::string& interval)
    : times_("Timed token", {"point", "longest rotation", "longest access delay", "mean outage",
                             "longest outage"}),
      mib_("MIB counters, for each second and all stations together", mib_headings()),
      faults_("Faults and recovery", {"point", "event", "in a second", interval}),
      outages_("Outages", {"point", "from", "to", "share", ""}) {}

void MacTables::add(const Table::Cells& number, const Outcome& outcome) {
  Table::Cells mib = number;
  for (const auto& [counter, rate] : outcome.rates) {
    if (counter.group == "mib") {
      mib.push_back(fmt::format("{:.4g}", rate.value));
    } else if (rate.value > 0) {
      faults_.add(number + Table::Cells{words_of(counter.name), figure_text(rate.value),
                                        figure_text(rate.low) + " .. " + figure_text(rate.high)});
    }
  }
  if (!outcome.mac) {
    return;
  }
  const MacOutcome& mac = *outcome.mac;
  mib_.add(mib);
  const bool stalls = !mac.outages.empty();
  times_.add(number + Table::Cells{duration_text(mac.longest.rotation),
                                   duration_text(mac.longest.access_delay),
                                   stalls ? time_text(mac.mean_outage) : "",
                                   stalls ? duration_text(mac.longest.outage) : ""});
  for (const auto& [from, to, share] : mac.outages) {
    outages_.add(number + Table::Cells{duration_text(from), duration_text(to),
                                       percent_text(share.value), share_bar(share.value)});
  }
}

std::string MacTables::text() const {
  return times_.text() + mib_.text() + faults_.text() + outages_.text();
}

}  // namespace fddisim::report
