#include "report/timed_token/design_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/study/design_review.hpp"
#include "analysis/wording.hpp"

namespace fddisim::report {
namespace {

std::string bound_text(std::optional<Seconds> bound) {
  return bound ? duration_text(*bound) : "no bound";
}

std::string allocations_text(std::vector<Ticks> allocations) {
  std::erase(allocations, Ticks{0});
  if (allocations.empty()) {
    return "none";
  }
  const auto [least, most] = std::ranges::minmax(allocations);
  return fmt::format("{} x {}{}", allocations.size(), duration_text(least),
                     least < most ? " .. " + duration_text(most) : "");
}

Table::Cells saturation_cells(const Saturation& saturation) {
  return {fmt::format("{:.2f} %", 100 * saturation.efficiency),
          duration_text(saturation.access_delay)};
}

std::string load_verdict(const Guarantees& found) {
  if (!found.periods_long_enough) {
    return "does not apply: frames can come less than 2 TTRT apart";
  }
  return found.sync_load <= found.guaranteed_sync_load ? "each message is sent within its period"
                                                       : "no guarantee";
}

std::string wait_verdict(const Guarantees::OfFlow& flow, Ticks deadline) {
  const auto within = [&](std::optional<Seconds> wait) { return wait && *wait <= deadline; };
  if (!within(flow.worst_wait)) {
    return "not guaranteed";
  }
  return within(flow.worst_wait_after_loss) ? "met, even with a lost token"
                                            : "met unless a fault strikes";
}

}  // namespace

void DesignTables::add(std::size_t index, const TimedTokenRing& ring) {
  using Cells = Table::Cells;
  const Cells number = point_number(index, points_);
  const Guarantees found = guarantees_of(ring);
  rings_.add(
      number +
      Cells{duration_text(found.latency), fmt::format("station {}", found.winner + 1),
            allocations_text(found.allocations),
            found.allocated > Ticks{0} ? duration_text(found.allocated) : "",
            duration_text(found.shortest_outage) + " .. " + duration_text(found.longest_outage)});
  for (const Rule& rule : rules_of(ring)) {
    rules_.add(index,
               fmt::format("{} {}: {}", rule.verdict == Rule::Verdict::kept ? "ok," : "WARNING,",
                           rule.name, rule.text));
  }
  saturation_.add(number + Cells{std::to_string(found.active)} + saturation_cells(found.fluid) +
                  Cells{duration_text(found.frame)} + saturation_cells(found.frames));
  const auto at_most = [&](Seconds bound) {
    return found.longest_rotation ? "<= " + duration_text(bound) : "no bound";
  };
  rotations_.add(number + Cells{at_most(found.ttrt), at_most(2 * found.ttrt),
                                at_most(found.longest_rotation.value_or(Seconds{0}))});
  if (!found.flows.empty()) {
    loads_.add(number + Cells{figure_text(found.sync_load), figure_text(found.guaranteed_sync_load),
                              load_verdict(found)});
  }
  for (const Guarantees::OfFlow& flow : found.flows) {
    const Cells bounds = number + Cells{flow.name, bound_text(flow.worst_wait),
                                        bound_text(flow.worst_wait_after_loss)};
    if (flow.deadlines.empty()) {
      waits_.add(bounds);
    }
    for (const Ticks deadline : flow.deadlines) {
      waits_.add(bounds + Cells{duration_text(deadline), wait_verdict(flow, deadline)});
    }
  }
}

std::string DesignTables::text() const {
  return rings_.text() + rules_.text() + saturation_.text() + rotations_.text() + loads_.text() +
         waits_.text();
}

}  // namespace fddisim::report
