#include "protocols/mstp/model/layout.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/clock.hpp"
#include "protocols/mstp/formulas/load.hpp"

namespace fddisim::mstp {
namespace {

FaultMix fault_mix_of(const Bus& bus) {
  const double damage = bus.token_damage();
  return FaultMix({{damage * (1 - damage), ScriptedFault::Kind::token_loss},
                   {damage * damage, fault::two_tokens_lost},
                   {bus.holder_death.value(), ScriptedFault::Kind::holder_death},
                   {bus.node_death.value(), ScriptedFault::Kind::failure}});
}

TailSampler reply_tail_of(const Distribution& delay) {
  // A delay is drawn for every request, so only a small share may be wasted on the tail.
  constexpr double tilted_share = 0.15;
  constexpr double rare = 0.02;
  const double rarest = delay.kind() == Distribution::Kind::exponential
                            ? std::exp(-Distribution::exponential_reach)
                            : delay.rarest_weight(delay.mean());
  return TailSampler(rarest < rare ? rarest : 1, tilted_share);
}

bool is_ever_duplicated(const Bus& bus, int station) {
  return bus.node(station).duplicated ||
         std::ranges::any_of(bus.script, [&](const ScriptedFault& line) {
           return line.kind == fault::duplicate_address && line.station == station;
         });
}

}  // namespace

Layout::Layout(Bus described)
    : QueueLayout(described.flows, described.size(),
                  counter_names.size() + 1 +
                      described.flows.size() * static_cast<std::size_t>(Total::count),
                  {Cause::queueing, Cause::token_loss, Cause::damaged_frame, Cause::dead_station,
                   Cause::slow_reply}),
      bus(std::move(described)),
      members(members_of(bus)),
      // An overloaded bus can still be traced, and its guesses must stay within the clock's range.
      rotation(std::min<Seconds>(load_of(bus, {}).rotation, std::chrono::minutes(1))),
      octet(bus.time_of(1)),
      short_frame(bus.short_frame()),
      turnaround(bus.turnaround()),
      between_errors(bus.bit_error.possible()
                         ? bus.octet / wire::octet_bits / -std::log1p(-bus.bit_error.value())
                         : Seconds(HUGE_VAL)),
      faults(fault_mix_of(bus)),
      jumps(std::ranges::all_of(
          bus.nodes, [](const Node& node) { return node.usage_timeout < no_token_time; })),
      node_at(),
      duplicate_at() {
  node_at.fill(nobody);
  duplicate_at.fill(nobody);
  for (int station = 0; station < bus.size(); ++station) {
    node_at[static_cast<std::size_t>(bus.node(station).address)] = station;
    station_of.push_back(station);
    reply_tails.push_back(reply_tail_of(bus.node(station).reply_delay));
  }
  for (int station = 0; station < bus.size(); ++station) {
    if (is_ever_duplicated(bus, station)) {
      duplicate_at[static_cast<std::size_t>(bus.node(station).address)] =
          static_cast<int>(station_of.size());
      station_of.push_back(station);
    }
  }
  for (const auto& [source, flow] : feeds) {
    std::vector<int> destinations = bus.destinations(flows[flow], source.station);
    const int length = source.message > 1 ? source.message : static_cast<int>(destinations.size());
    routes.push_back({std::move(destinations), bus.reply_to(flows[flow]), length});
  }
}

}  // namespace fddisim::mstp
