#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "analysis/wording.hpp"
#include "protocols/mstp/formulas/load.hpp"
#include "protocols/mstp/mstp_model.hpp"

// What `check` reports of a bus: where the rotation's time goes, and what would shorten it.

namespace fddisim {
namespace mstp {
namespace {

MetricTable rotation_table(const IdleRotation& idle, std::optional<Seconds> loaded) {
  return {"Rotation",
          {{metric("idle_rotation_s.min", "idle, least (M1)", idle.least),
            metric("idle_rotation_s.mean", "mean (M2)", idle.mean),
            metric("idle_rotation_s.max", "most (M3)", idle.most),
            metric("mean_rotation_s", loaded ? "mean with the traffic" : "",
                   loaded.value_or(idle.mean))}}};
}

MetricTable time_table(const Bus& bus, const std::vector<Member>& members, const IdleRotation& idle,
                       Seconds rotation) {
  const bool sole = members.size() == 1;
  const Seconds tokens =
      sole ? Seconds{0} : static_cast<double>(members.size()) * Seconds(bus.short_frame());
  const Seconds passing = sole ? Seconds{0} : idle.least;
  struct Part {
    std::string_view key;
    std::string_view words;
    Seconds time;
  };
  MetricTable table{"Where the rotation's time goes", {}, MetricTable::Form::with_bars};
  for (const auto& [key, words, time] : std::to_array<Part>(
           {{"tokens", "token frames", tokens},
            {"usage_delays", "usage delays", passing - tokens},
            {"polls", "polls of empty addresses", idle.mean - passing},
            {"data", "data, replies and time-outs", std::max(rotation - idle.mean, Seconds{0})}})) {
    table.rows.push_back({metric("", "spent on", std::string(words)),
                          metric(fmt::format("rotation_parts_s.{}", key), "time", time),
                          metric("", "share", time / rotation).in(Metric::Unit::share)});
  }
  return table;
}

MetricTable node_table(const Bus& bus, const std::vector<Member>& members, Seconds rotation) {
  MetricTable table{"Managers, and how long the bus stops if one dies or joins", {}};
  for (std::size_t index = 0; index < members.size() && members.size() > 1; ++index) {
    const Member& member = members[index];
    const Node& node = bus.node(member.station);
    const Stops stops = stops_of(bus, members, index);
    const std::string at = fmt::format("managers.{}.", index);
    // A new node in the gap is polled once in each cycle of the sweep.
    const Seconds join = (member.gap > 0 ? member.gap + visits_between_sweeps : 0) * rotation;
    table.rows.push_back(
        {metric(at + "address", "address", node.address), metric(at + "gap", "gap", member.gap),
         metric(at + "polling_s", "polls, each rotation",
                member.poll_share() * Seconds(bus.poll_cost(node))),
         metric(at + "dies_as_holder_s", "dies holding (M4)", stops.as_holder),
         metric(at + "dies_as_successor_s", "is found dead (M5)", stops.as_successor),
         metric(at + "first_visit_s", "joins (M7)", stops.first_visit),
         metric(at + "wait_in_gap_s", "new node in its gap waits (M6)", join)
             .shown_as(member.gap > 0 ? "up to " + duration_text(join) : "")});
  }
  return table;
}

Seconds longest_stop(const Bus& bus) {
  const std::vector<Member> members = members_of(bus);
  Seconds longest{0};
  for (std::size_t index = 0; index < members.size() && members.size() > 1; ++index) {
    longest = std::max(longest, stops_of(bus, members, index).as_successor);
  }
  return longest;
}

/// The bus with all Max_Managers at the highest manager's address.
Bus with_lowest_max_manager(Bus bus) {
  const int highest = std::ranges::max(bus.nodes, {}, [](const Node& node) {
                        return node.manager ? node.address : -1;
                      }).address;
  for (Node& node : bus.nodes) {
    node.max_manager = highest;
  }
  return bus;
}

/// The bus with its nodes at 0, 1, 2 and so on, and no subordinate or dead node among the managers.
Bus with_close_addresses(Bus bus) {
  std::erase_if(bus.nodes, [](const Node& node) { return !node.manager || node.dead; });
  for (int address = 0; Node & node : bus.nodes) {
    node.address = address++;
  }
  return bus;
}

MetricTable advice_table(const Bus& bus, Seconds idle) {
  const Bus lower = with_lowest_max_manager(bus);
  const Bus closer = with_close_addresses(bus);
  const Bus both = with_lowest_max_manager(closer);
  struct Change {
    std::string_view key;
    std::string words;
    const Bus* bus;
  };
  MetricTable table{"What would shorten it", {}};
  for (const auto& [key, words, changed] : std::to_array<Change>(
           {{"as_is", "nothing", &bus},
            {"lower_max_manager", fmt::format("max_manager: {}", lower.nodes.front().max_manager),
             &lower},
            {"close_addresses", fmt::format("addresses: 0-{}", closer.size() - 1), &closer},
            {"both", fmt::format("those addresses, and max_manager: {}", both.size() - 1),
             &both}})) {
    const Seconds mean = idle_rotation(*changed).mean;
    const std::string at = fmt::format("advice.{}.", key);
    table.rows.push_back(
        {metric(at + "change", "change", words),
         metric(at + "idle_rotation_s", "idle rotation", mean),
         metric(at + "saves", "saves", 1 - mean / idle).in(Metric::Unit::share),
         metric(at + "longest_stop_s", "longest stop for a dead node", longest_stop(*changed))});
  }
  return table;
}

}  // namespace
}  // namespace mstp

Metrics MstpModel::review() const {
  const std::vector<mstp::Member> members = mstp::members_of(ring);
  const mstp::IdleRotation idle = mstp::idle_rotation(ring);
  const bool loaded = !ring.flows.empty() && capacity().stable();
  const Seconds rotation = loaded ? mstp::load_of(carried(), {}).rotation : idle.mean;
  return {mstp::rotation_table(idle, loaded ? std::optional(rotation) : std::nullopt),
          mstp::time_table(ring, members, idle, rotation), mstp::advice_table(ring, idle.mean),
          mstp::node_table(ring, members, rotation)};
}

}  // namespace fddisim
