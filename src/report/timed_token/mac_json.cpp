#include "report/timed_token/mac_json.hpp"

#include <array>

#include "analysis/study/design_review.hpp"

namespace fddisim::report {
namespace {

Json from_time(std::optional<Seconds> time) { return time ? Json(in_seconds(*time)) : Json(); }

Json from_saturation(const Saturation& saturation) {
  return {{"efficiency", saturation.efficiency},
          {"max_access_delay_s", in_seconds(saturation.access_delay)}};
}

Json from_rule(const Rule& rule) {
  constexpr std::array<std::string_view, 3> verdicts = {"kept", "outside the standard", "broken"};
  return {{"name", rule.name},
          {"verdict", verdicts.at(static_cast<std::size_t>(rule.verdict))},
          {"text", rule.text}};
}

}  // namespace

void add_mac(const MacOutcome& mac, Json& point) {
  point["rotation_s"]["max"] = in_seconds(mac.longest.rotation);
  point["max_access_delay_s"] = in_seconds(mac.longest.access_delay);
  point["outage_s"] = {{"mean", from_estimate(mac.mean_outage)},
                       {"max", in_seconds(mac.longest.outage)},
                       {"histogram", array_of(mac.outages, [](const MacOutcome::OutageBin& bin) {
                          return joined(
                              {{"from_s", in_seconds(bin.from)}, {"to_s", in_seconds(bin.to)}},
                              from_estimate(bin.share));
                        })}};
}

Json from_design(const TimedTokenRing& ring) {
  const Guarantees found = guarantees_of(ring);
  const Json guarantees = {
      {"active_stations", found.active},
      {"r1", from_saturation(found.fluid)},
      {"r2", joined({{"frame_s", in_seconds(found.frame)}}, from_saturation(found.frames))},
      {"r3",
       {{"mean_rotation_s", found.longest_rotation ? from_time(found.ttrt) : Json()},
        {"max_rotation_s", found.longest_rotation ? from_time(2 * found.ttrt) : Json()}}},
      {"r4", {{"max_rotation_s", from_time(found.longest_rotation)}}},
      {"r5",
       {{"sync_load", found.sync_load},
        {"guaranteed_sync_load", found.guaranteed_sync_load},
        {"periods_long_enough", found.periods_long_enough}}},
      {"outage_s",
       {{"min", in_seconds(found.shortest_outage)}, {"max", in_seconds(found.longest_outage)}}},
      {"flows", array_of(found.flows, [](const Guarantees::OfFlow& flow) -> Json {
         return {{"flow", flow.name},
                 {"max_wait_s", from_time(flow.worst_wait)},
                 {"max_wait_after_loss_s", from_time(flow.worst_wait_after_loss)}};
       })}};
  return {{"latency_s", in_seconds(found.latency)},
          {"claim_winner", found.winner + 1},
          {"sync_allocation_s", array_of(found.allocations, in_seconds)},
          {"rules", array_of(rules_of(ring), from_rule)},
          {"guarantees", guarantees}};
}

}  // namespace fddisim::report
