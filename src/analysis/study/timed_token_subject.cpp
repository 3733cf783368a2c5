#include "analysis/study/timed_token_subject.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "analysis/queueing/timed_token_bounds.hpp"
#include "analysis/study/carried.hpp"
#include "analysis/study/scales.hpp"
#include "models/timed_token/mac_ring.hpp"

namespace fddisim {
namespace {

bool saturates_holding_time(const TimedTokenRing& ring) {
  return std::ranges::any_of(ring.flows, [](const Flow& flow) {
    return !flow.access.synchronous && std::ranges::any_of(flow.sources, &Source::saturated);
  });
}

/// The counters for each second, then the mean outage, then each bin's share of the outages.
Measures measures_of(const MacLayout& layout) {
  Measures measures(layout.flows, layout.columns);
  for (std::size_t counter = 0; counter < counter_names.size(); ++counter) {
    measures.add_own(
        {{layout.column(static_cast<Counter>(counter))}, {Columns::time}, false, true});
  }
  const Column outages = layout.column(Counter::outages);
  measures.add_own({{layout.outage_time()}, {outages}});
  for (std::size_t bin = 0; bin < MacLayout::outage_bins; ++bin) {
    measures.add_own({{layout.outage_bin(bin)}, {outages}, false, true});
  }
  return measures;
}

Scales mac_scales(const MacLayout& layout, const Outline& outline) {
  Scales scales = scales_of(outline);
  if (saturates_holding_time(layout.ring)) {
    // The stations take turns at the whole holding time, in a pattern of n + 1 rotations.
    scales.relaxation += layout.size * (layout.size + 1.0) / 4;
  }
  allow_for_rare_faults(layout.token_faults, scales);
  return scales;
}

Costs mac_costs(const MacLayout& layout, double frames_per_pass) {
  const TimedTokenRing& ring = layout.ring;
  const Nanoseconds step(8);
  // One lost token is followed by three rotations of single steps. After a second token they go on
  // until T_Max, and the claim after any other fault goes hop by hop.
  const double stations = layout.size;
  const double faults = ring.token_fault().value();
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

Subject timed_token_subject(const TimedTokenRing& ring) {
  const auto layout = std::make_shared<const MacLayout>(ring);
  const Probability fault = ring.token_fault();
  const TimedTokenRing sent = carried(ring, fault);
  const Outline outline{ring.size(),
                        ring.flows,
                        throughput(sent, fault),
                        capacity(sent, fault).offered,
                        Distribution::constant(ring.latency() / ring.size()),
                        outage_law(ring)};
  const Measures measures = measures_of(*layout);
  SingleRing single = single_ring(outline, layout);
  single.make = [layout](StreamKey key) {
    return Replica::of(MacRing(*layout, key, Losses::forced_only));
  };
  return {
      .make_rings =
          [layout](StreamKey key, Losses losses) {
            return Rings::of(SideBySide<MacRing>(*layout, key, losses));
          },
      .stable_with =
          [layout](Probability other) { return unbuffered_capacity(layout->ring, other).stable(); },
      .most_misses = [layout](const Measures::Miss& miss,
                              int losses) { return most_misses(layout->ring, miss, losses); },
      .width = SideBySide<MacRing>::width,
      .columns = layout->columns.count(),
      .stations = ring.size(),
      .token_loss = fault,
      .can_lose_token = true,
      .loss_scatters_token = false,
      .has_phases = has_phases(ring.flows) || saturates_holding_time(ring),
      .can_flush = ring.faults.holder_death.possible(),
      .single = std::move(single),
      .measures = measures,
      .backlog_waits = backlog_waits(ring, measures),
      .scales = mac_scales(*layout, outline),
      .costs = mac_costs(*layout, outline.flowing.frames_per_pass)};
}

MacOutcome mac_outcome(const TimedTokenRing& ring, const Measures& measures, const Findings& found,
                       const Peaks& peaks) {
  auto id = measures.own.begin() + std::ssize(counter_names);
  const auto next = [&] { return found.measures[*id++].estimate; };
  MacOutcome outcome{peaks, {}, {}};
  outcome.mean_outage = next();
  const std::vector<Ticks> edges = outage_edges_of(ring);
  for (std::size_t bin = 0; bin < edges.size(); ++bin) {
    if (Estimate share = next(); share.value > 0) {
      share.high = std::min(share.high, 1.0);
      outcome.outages.push_back(
          {edges[bin], bin + 1 < edges.size() ? edges[bin + 1] : peaks.outage, share});
    }
  }
  return outcome;
}

}  // namespace fddisim
