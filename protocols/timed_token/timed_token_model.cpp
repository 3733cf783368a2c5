#include "protocols/timed_token/timed_token_model.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "analysis/protocol/simulation_of.hpp"
#include "analysis/wording.hpp"
#include "protocols/timed_token/formulas/bounds.hpp"
#include "protocols/timed_token/formulas/design_review.hpp"
#include "protocols/timed_token/formulas/load.hpp"
#include "protocols/timed_token/model/mac_ring.hpp"

namespace fddisim {
namespace {

bool saturates_holding_time(const TimedTokenRing& ring) {
  return std::ranges::any_of(ring.flows, [](const Flow& flow) {
    return !flow.access.synchronous && std::ranges::any_of(flow.sources, &Source::saturated);
  });
}

/// The figures in nanoseconds are nominal costs; see Costs.
Costs mac_costs(const MacLayout& layout, double frames_per_pass) {
  const TimedTokenRing& ring = layout.ring;
  const Nanoseconds step(8);
  // One lost token is followed by three rotations of single steps. After a second token they go on
  // until T_Max, and the claim after any other fault goes hop by hop.
  const double stations = layout.size;
  const double faults = ring.token_loss().value();
  const auto share = [&](Probability kind) { return faults > 0 ? kind.value() / faults : 0; };
  const Nanoseconds recovery =
      Nanoseconds(500 + 40 * stations) +
      share(ring.faults.duplicate_token) * 4 * step * stations *
          (Seconds(ring.t_max) / ring.latency()) +
      share(ring.faults.holder_death) * Nanoseconds(30 * stations * (stations + 20));
  // A ring jumps unless its tokens are late, or a frame may outlast the stations' TVX.
  const bool jumps = !saturates_holding_time(ring) && 2 * ring.latency() < ring.tvx;
  const Nanoseconds pass = Nanoseconds(80 * frames_per_pass) + (jumps ? 0 : 1) * step;
  const double parts = static_cast<double>(layout.feeds.size()) + stations;
  return {.pass = pass + faults * recovery,
          .advance = Nanoseconds(60),
          .recovery = recovery,
          .single_pass = pass,
          .cut = Nanoseconds(400 + 20 * parts)};
}

}  // namespace

Distribution TimedTokenModel::outage() const { return outage_law(ring); }

Capacity TimedTokenModel::capacity_at(Probability token_loss) const {
  return fddisim::capacity(ring, token_loss);
}

std::optional<Seconds> TimedTokenModel::worst_wait(std::size_t flow, int losses) const {
  return fddisim::worst_wait(ring, flow, losses);
}

Seconds TimedTokenModel::longest_transit(std::size_t flow) const {
  return ring.flows[flow].frame.max() + ring.latency();
}

RingFactory TimedTokenModel::factory() const {
  return RingFactory::of<MacRing>(std::make_shared<const MacLayout>(ring));
}

SimulationModel TimedTokenModel::simulation(Engine /*engine*/) const {
  const auto layout = std::make_shared<const MacLayout>(ring);
  const TimedTokenRing sent = carried();
  SimulationModel model =
      simulation_of(*this, RingFactory::of<MacRing>(layout),
                    {stations(), ring.flows, throughput(sent, token_loss()),
                     fddisim::capacity(sent, token_loss()).offered,
                     Distribution::constant(ring.latency() / stations()), outage()});
  const Column outages = layout->column(Counter::outages);
  model.measures.add_own(std::string(mean_outage), {{layout->outage_time()}, {outages}});
  for (std::size_t bin = 0; bin < MacLayout::outage_bins; ++bin) {
    model.measures.add_own(
        outage_share(layout->outage_edges.at(bin)),
        {.numerator = {layout->outage_bin(bin)}, .denominator = {outages}, .count = true});
  }
  if (saturates_holding_time(ring)) {
    // The n stations take turns at the whole holding time, in a pattern of n + 1 rotations.
    model.has_phases = true;
    model.scales.relaxation += stations() * (stations() + 1.0) / 4;
  }
  allow_for_rare_faults(layout->token_faults, model.scales);
  model.can_flush = ring.faults.holder_death.possible();
  model.costs = mac_costs(*layout, model.scales.frames_per_pass);
  return model;
}

std::vector<std::string> TimedTokenModel::warnings() const {
  std::vector<std::string> found;
  for (const DesignRule& rule : rules_of(ring)) {
    if (rule.verdict == DesignRule::Verdict::broken) {
      found.push_back(rule.name + ": " + rule.text);
    } else if (rule.verdict != DesignRule::Verdict::kept) {
      found.push_back(rule.name + ": " + rule.text +
                      ". It is simulated as given; for standard equipment, change " +
                      (rule.key.empty() ? "that" : rule.key));
    }
  }
  return found;
}

std::string TimedTokenModel::broken_rule() const {
  const std::vector<DesignRule> rules = rules_of(ring);
  const auto broken = std::ranges::find(rules, DesignRule::Verdict::broken, &DesignRule::verdict);
  return broken != rules.end() ? broken->name + ": " + broken->text : "";
}

TraceStyle TimedTokenModel::trace_style(Seconds octet) const {
  FddiPackets packets{stations(), ring.flows, octet, ring.frame_overhead};
  for (const TimedTokenRing::Station& station : ring.stations) {
    packets.addresses.push_back(station.address);
  }
  return {.packet = packets,
          .legend = {{"token", "token"},
                     {"arrival", "a frame arrives"},
                     {"sync", "synchronous frame"},
                     {"async", "asynchronous frame"},
                     {"claim", "claim"},
                     {"beacon", "beacon"},
                     {"fault", "fault or miss"},
                     {"change", "a part fails or is repaired"},
                     {"outage", "outage"}},
          .token_note =
              [](const RingEvent& event) {
                return event.span > Ticks{0} ? ", early by " + duration_text(event.span) : ", late";
              },
          .lead = 2 * ring.latency() + ring.ttrt() / 4};
}

std::function<Condition(const Damage&)> TimedTokenModel::damage_rule() const {
  return [&plant = ring.plant.value(), whole = MacLayout(ring).whole](const Damage& damage) {
    const Route route = route_of(plant, settled_config(plant, damage));
    Ticks latency{0};
    for (const Route::Loop& loop : route.loops) {
      latency = std::max(latency, loop.latency);
    }
    return Condition{route.same_as(*whole), route.in_one_piece(), latency};
  };
}

RingPtr TimedTokenModel::with_latency(Ticks latency) const {
  const double factor = Seconds(latency) / ring.latency();
  TimedTokenRing longer = ring;
  for (TimedTokenRing::Station& station : longer.stations) {
    station.hop = nearest_tick(station.hop * factor) + Ticks{1};
  }
  return std::make_shared<TimedTokenModel>(std::move(longer));
}

}  // namespace fddisim
