#include <fmt/format.h>
#include <algorithm>
#include <array>
#include "analysis/wording.hpp"
#include "protocols/timed_token/formulas/design_review.hpp"
#include "protocols/timed_token/timed_token_model.hpp"

// What `check` reports of a timed-token ring: which rules it keeps, and what the bounds guarantee.

namespace fddisim {

namespace {

Metric bound_metric(std::string path, std::string label, std::optional<Seconds> bound,
                    const std::string& sign = "") {
  return metric(std::move(path), std::move(label), bound)
      .shown_as(bound ? sign + duration_text(*bound) : "no bound");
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

std::string load_verdict(const Guarantees& found) {
  if (!found.periods_long_enough) {
    return "does not apply: frames can come less than 2 TTRT apart";
  }
  return found.sync_load <= found.guaranteed_sync_load ? "each message is sent within its period"
                                                       : "no guarantee";
}

std::string wait_verdict(const Guarantees::OfFlow& flow, Ticks deadline) {
  const auto within = [&](std::optional<Seconds> wait) {
    return wait && *wait + flow.transit <= deadline;
  };
  if (!within(flow.worst_wait)) {
    return "not guaranteed";
  }
  return within(flow.worst_wait_after_loss) ? "met, even with a lost token"
                                            : "met unless a fault strikes";
}

MetricTable ring_table(const Guarantees& found) {
  Value::List allocations;
  for (const Ticks allocation : found.allocations) {
    allocations.push_back({in_seconds(allocation)});
  }
  return {"Ring",
          {{metric("latency_s", "latency", found.latency),
            metric("claim_winner", "claim winner", found.winner + 1)
                .shown_as(fmt::format("station {}", found.winner + 1)),
            metric("sync_allocation_s", "allocations", Value{allocations})
                .shown_as(allocations_text(found.allocations)),
            metric("", "in all", found.allocated > Ticks{0} ? duration_text(found.allocated) : ""),
            metric("", "outage after a loss",
                   duration_text(found.shortest_outage) + " .. " +
                       duration_text(found.longest_outage))}}};
}

MetricTable rule_table(const std::vector<DesignRule>& rules) {
  const std::array<std::string, 3> verdicts = {"kept", "outside the standard", "broken"};
  MetricTable table{"Rules", {}, MetricTable::Form::remarks};
  for (const DesignRule& rule : rules) {
    const std::string at = fmt::format("rules.{}.", table.rows.size());
    table.rows.push_back(
        {metric(at + "name", "", rule.name),
         metric(at + "verdict", "", verdicts.at(static_cast<std::size_t>(rule.verdict))),
         metric(at + "text", "rule", rule.text)
             .shown_as(fmt::format("{} {}: {}",
                                   rule.verdict == DesignRule::Verdict::kept ? "ok," : "WARNING,",
                                   rule.name, rule.text))});
  }
  return table;
}

MetricTable saturation_table(const Guarantees& found) {
  const auto share = Metric::Unit::share;
  return {
      "With saturated asynchronous traffic alone (R1 divisible, R2 in whole frames)",
      {{metric("guarantees.active_stations", "stations", found.active),
        metric("guarantees.r1.efficiency", "R1 efficiency", found.fluid.efficiency).in(share),
        metric("guarantees.r1.max_access_delay_s", "R1 access delay", found.fluid.access_delay),
        metric("guarantees.r2.frame_s", "frame", found.frame),
        metric("guarantees.r2.efficiency", "R2 efficiency", found.frames.efficiency).in(share),
        metric("guarantees.r2.max_access_delay_s", "R2 access delay", found.frames.access_delay)}}};
}

MetricTable rotation_table(const Guarantees& found) {
  const auto bound = [&](const std::string& path, std::string label, Seconds time) {
    return bound_metric("guarantees." + path, std::move(label),
                        found.longest_rotation ? std::optional(time) : std::nullopt, "<= ");
  };
  return {
      "Rotations without a fault",
      {{bound("r3.mean_rotation_s", "R3 mean", found.ttrt),
        bound("r3.max_rotation_s", "R3 longest", 2 * found.ttrt),
        bound("r4.max_rotation_s", "R4 longest", found.longest_rotation.value_or(Seconds{0}))}}};
}

/// The synchronous load against R5. The text report shows it only if there are synchronous flows.
MetricTable sync_load_table(const Guarantees& found) {
  const auto label = [&](const char* text) { return found.flows.empty() ? "" : text; };
  return {"Synchronous load (R5, for normalized proportional allocation)",
          {{metric("guarantees.r5.sync_load", label("offered"), found.sync_load),
            metric("guarantees.r5.guaranteed_sync_load", label("guaranteed"),
                   found.guaranteed_sync_load),
            metric("guarantees.r5.periods_long_enough", "", found.periods_long_enough),
            metric("", label("verdict"), load_verdict(found))}}};
}

MetricTable wait_table(const Guarantees& found) {
  MetricTable table{"Longest wait of a synchronous frame",
                    {{metric("guarantees.outage_s.min", "", found.shortest_outage),
                      metric("guarantees.outage_s.max", "", found.longest_outage),
                      metric("guarantees.flows", "", Value{Value::List{}})}}};
  for (std::size_t index = 0; const Guarantees::OfFlow& flow : found.flows) {
    const std::string at = fmt::format("guarantees.flows.{}.", index++);
    const auto add = [&](const std::string& deadline, const std::string& verdict) {
      table.rows.push_back({metric(at + "flow", "flow", flow.name),
                            bound_metric(at + "max_wait_s", "without a fault", flow.worst_wait),
                            bound_metric(at + "max_wait_after_loss_s", "with one lost token",
                                         flow.worst_wait_after_loss),
                            metric("", "deadline", deadline), metric("", "verdict", verdict)});
    };
    if (flow.deadlines.empty()) {
      add("", "");
    }
    for (const Ticks deadline : flow.deadlines) {
      add(duration_text(deadline), wait_verdict(flow, deadline));
    }
  }
  return table;
}

}  // namespace

Metrics TimedTokenModel::review() const {
  const Guarantees found = guarantees_of(ring);
  return {ring_table(found),     rule_table(rules_of(ring)), saturation_table(found),
          rotation_table(found), sync_load_table(found),     wait_table(found)};
}

}  // namespace fddisim
