#include "protocols/timed_token/formulas/design_review.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <set>

#include "analysis/wording.hpp"
#include "protocols/timed_token/model/mac_layout.hpp"

namespace fddisim {
namespace {

using namespace std::chrono_literals;
using enum DesignRule::Verdict;

/// A suggested limit is moved by this share before it is rounded for display, so that the value
/// shown does fit.
constexpr double display_margin = 5e-4;
std::string at_most(Seconds time) { return duration_text(time * (1 - display_margin)); }
std::string at_least(Seconds time) { return duration_text(time * (1 + display_margin)); }

// The standard's limits on size. The length allows for rounding in sums of spans.
constexpr int most_standard_stations = 500;
constexpr int most_connections = 1000;
constexpr double longest_path_km = 200 * (1 + 1e-6);
constexpr Ticks d_max = 1617us;

DesignRule timer_order(const TimedTokenRing& ring) {
  const Ticks bid = std::ranges::max(ring.stations, {}, &TimedTokenRing::Station::t_req).t_req;
  const std::string figures =
      fmt::format("TVX is {}, the largest T_Req {} and T_Max {}", duration_text(ring.tvx),
                  duration_text(bid), duration_text(ring.t_max));
  if (ring.tvx < bid && bid <= ring.t_max) {
    return {"timer order", kept, figures, "ring.ttrt"};
  }
  return {"timer order", outside_standard,
          "the standard wants TVX < largest T_Req <= T_Max, but " + figures, "ring.ttrt"};
}

DesignRule rule_8(const TimedTokenRing& ring) {
  const Ticks legal = largest_legal_frame(ring);
  const Ticks own = std::min(longest_frame(ring, false), legal);
  const Ticks allocated = ring.allocated();
  const auto needed = [&](Ticks frame) {
    return allocated + ring.latency() + frame + ring.token_time;
  };
  const auto sum_text = [&](Ticks frame) {
    return fmt::format("allocations {} + latency {} + frame {} + token {} = {}",
                       duration_text(allocated), duration_text(ring.latency()),
                       duration_text(frame), duration_text(ring.token_time),
                       duration_text(needed(frame)));
  };
  const std::string ttrt = duration_text(ring.ttrt());
  if (needed(legal) > ring.ttrt()) {
    const Ticks room = allocated - (needed(legal) - ring.ttrt());
    const std::string less =
        room > Ticks{0}
            ? fmt::format("allocate at most {} in all ({} for each of {} stations), or ",
                          at_most(room), at_most(room / ring.size()), ring.size())
            : "";
    const bool works = needed(own) <= ring.ttrt() && ring.latency() < ring.ttrt();
    return {"rule 8", works ? outside_standard : broken,
            fmt::format("{}, which exceeds the TTRT of {}{}; {}raise the TTRT to {}",
                        sum_text(legal), ttrt, works ? ", though this ring's own frames fit" : "",
                        less, at_least(needed(legal))),
            room > Ticks{0} ? "ring.sync_allocation" : "ring.ttrt"};
  }
  if (!rotations_bounded(ring)) {
    return {"rule 8", outside_standard,
            fmt::format("with the longest frame, and a token time at each station that sends, a "
                        "rotation needs {}, which exceeds the TTRT of {}; under full load the ring "
                        "may start a claim without a fault",
                        duration_text(allocated + rotation_overhead(ring)), ttrt),
            "ring.sync_allocation"};
  }
  return {"rule 8", kept, fmt::format("{}, within the TTRT of {}", sum_text(legal), ttrt),
          "ring.sync_allocation"};
}

/// A frame of exponential length has no longest, and is judged by its mean.
DesignRule tvx_covers_frames(const TimedTokenRing& ring) {
  Seconds frame{0};
  for (const Flow& flow : ring.flows) {
    const bool endless = flow.frame.kind() == Distribution::Kind::exponential;
    frame = std::max<Seconds>(frame, endless ? flow.frame.mean() : flow.frame.max());
  }
  const Seconds gap = ring.latency() + frame + 2 * ring.token_time;
  const std::string figures =
      fmt::format("a sound ring can go {} without a valid frame, and TVX is {}", duration_text(gap),
                  duration_text(ring.tvx));
  return gap < ring.tvx
             ? DesignRule{"TVX", kept, figures, "ring.tvx"}
             : DesignRule{"TVX", broken, figures + "; raise it to " + at_least(gap), "ring.tvx"};
}

DesignRule claims_finish(const TimedTokenRing& ring) {
  const Seconds bidding = 2 * (ring.latency() + ring.size() * ring.claim_time());
  const std::string figures = fmt::format("bidding can take {}, and T_Max is {}",
                                          duration_text(bidding), duration_text(ring.t_max));
  if (bidding + ring.latency() >= ring.t_max) {
    return {"claim", broken, figures + "; raise it to " + at_least(bidding + ring.latency()),
            "ring.t_max"};
  }
  // A claim frame that gets round the ring must turn up this often in T_Max, on average.
  constexpr int intact_claims = 10;
  const double most_hazard =
      std::log(ring.t_max / Seconds(intact_claims * ring.claim_time())) / ring.size();
  if (ring.claim_hazard() > std::max(most_hazard, 0.0)) {
    constexpr double two_digit_margin = 0.95;  // the chance must still fit when it is rounded
    return {
        "claim", broken,
        fmt::format("so many claim frames are corrupted that no claim would finish within T_Max; "
                    "keep the chance for a frame on a link below {:.2g}",
                    -two_digit_margin * std::expm1(-std::max(most_hazard, 0.0))),
        ring.faults.claim_error.possible() ? "faults.claim_error" : "faults.bit_error_rate"};
  }
  return {"claim", kept, figures, "ring.t_max"};
}

DesignRule flows_can_send(const TimedTokenRing& ring) {
  const Ticks most_holding = ring.ttrt() - ring.latency();
  for (const Flow& flow : ring.flows) {
    const Ticks threshold = ring.thresholds.at(static_cast<std::size_t>(flow.access.priority));
    if (!flow.access.synchronous && threshold >= most_holding) {
      return {"rule 7", broken,
              fmt::format("priority {} could never send, as no token is earlier than its threshold "
                          "of {}; keep that below {}",
                          flow.access.priority, duration_text(threshold), at_most(most_holding)),
              "ring.thresholds"};
    }
    for (const Source& source : flow.access.synchronous ? flow.sources : std::vector<Source>{}) {
      const Ticks allocation =
          ring.stations[static_cast<std::size_t>(source.station)].sync_allocation;
      if (allocation < flow.frame.max()) {
        return {"rule 4", broken,
                fmt::format("station {} has {}, in which a frame of flow {} does not fit with its "
                            "overhead; give it at least {}, or send shorter frames",
                            source.station + 1, duration_text(allocation), flow.name,
                            at_least(flow.frame.max())),
                "ring.sync_allocation"};
      }
    }
  }
  return {"rules 4 and 7", kept, "every frame fits its allocation or its threshold", ""};
}

/// The latency of the longest path that a wrap leaves: that without the shortest span.
Ticks wrapped_latency(const Plant& plant) {
  PlantConfig config = settled_config(plant, plant.hardware->undamaged());
  config.spans[static_cast<std::size_t>(std::ranges::min_element(plant.spans) -
                                        plant.spans.begin())] = false;
  return route_of(plant, config).loops.front().latency;
}

/// The limits on a ring's size hold for its wrapped path, which takes both fibres of the trunk.
/// This lists those that only the wrapped path exceeds.
std::vector<std::string> limits_when_wrapped(const TimedTokenRing& ring, const Plant& plant) {
  const Seconds trunk = std::accumulate(plant.spans.begin(), plant.spans.end(), Ticks{0});
  const Seconds drops = 2 * std::accumulate(plant.ways_in.begin(), plant.ways_in.end(), Ticks{0});
  const double path_km = ring.fibre_km * (trunk > Seconds{0} ? 1 + trunk / (trunk + drops) : 1);
  // A node of the trunk has two connections, and so has an attachment to a concentrator.
  const bool concentrators = std::holds_alternative<network::DualHoming>(plant.hardware->topology);
  const auto connections = 2 * (std::ssize(plant.spans) + (concentrators ? ring.size() : 0));
  const Ticks latency = wrapped_latency(plant);
  std::vector<std::string> beyond;
  if (connections > most_connections && ring.size() <= most_standard_stations) {
    beyond.push_back(fmt::format("more than 1000 physical connections ({})", connections));
  }
  if (path_km > longest_path_km && ring.fibre_km <= longest_path_km) {
    beyond.push_back(fmt::format(
        "more than 200 km of fibre when it is wrapped ({:.6g} km, as the trunk counts twice)",
        path_km));
  }
  if (latency > d_max && ring.latency() <= d_max) {
    beyond.push_back(fmt::format("a latency above D_Max (1.617 ms) when it is wrapped ({})",
                                 duration_text(latency)));
  }
  return beyond;
}

DesignRule standard_limits(const TimedTokenRing& ring) {
  const Ticks frame = std::max(longest_frame(ring, false), longest_frame(ring, true));
  const std::array<std::pair<bool, std::string_view>, 9> limits{{
      {ring.size() > most_standard_stations, "more than 500 stations"},
      {ring.fibre_km > longest_path_km, "more than 200 km of fibre"},
      {ring.latency() > d_max, "a latency above D_Max (1.617 ms)"},
      {ring.ttrt() < 4ms, "a TTRT below T_Min (4 ms)"},
      {ring.tvx < 2500us, "a TVX below 2.5 ms"},
      {ring.t_max < 10ms, "a T_Max below 10 ms"},
      {frame > largest_legal_frame(ring), "frames with more than 4478 bytes of data"},
      {nearest_tick(ring.octet) != 80ns, "a rate other than 100 Mbit/s"},
      {ring.faults.bit_error.value() > 2.5e-10, "a bit error rate above 2.5e-10"},
  }};
  std::vector<std::string> beyond;
  for (const auto& [exceeded, what] : limits) {
    if (exceeded) {
      beyond.emplace_back(what);
    }
  }
  if (ring.plant) {
    std::ranges::move(limits_when_wrapped(ring, *ring.plant), std::back_inserter(beyond));
  }
  if (beyond.empty()) {
    return {"limits", kept, "size, timers, frames and error rate are within the standard", ""};
  }
  return {"limits", outside_standard,
          fmt::format("the ring is outside the standard, with {}", fmt::join(beyond, ", ")), ""};
}

/// A wrap lengthens the ring, so the rules that depend on its latency must hold again.
DesignRule survives_wrap(TimedTokenRing ring) {
  ring.stations.back().hop += wrapped_latency(ring.plant.value()) - ring.latency();
  const std::string latency = "with a latency of " + duration_text(ring.latency());
  for (const DesignRule& rule : {tvx_covers_frames(ring), rule_8(ring)}) {
    if (rule.verdict != kept) {
      return {"when wrapped", outside_standard,
              fmt::format("{}, {}: {}", latency, rule.name, rule.text), rule.key};
    }
  }
  return {"when wrapped", kept, latency + ", rule 8 and TVX still hold", ""};
}

}  // namespace

std::vector<DesignRule> rules_of(const TimedTokenRing& ring) {
  std::vector<DesignRule> rules{timer_order(ring),    rule_8(ring),
                                flows_can_send(ring), tvx_covers_frames(ring),
                                claims_finish(ring),  standard_limits(ring)};
  if (ring.plant) {
    rules.push_back(survives_wrap(ring));
  }
  return rules;
}

Guarantees guarantees_of(const TimedTokenRing& ring) {
  Guarantees found{};
  found.ttrt = ring.ttrt();
  found.winner = ring.winner();
  found.latency = ring.latency();
  found.allocated = ring.allocated();
  for (const TimedTokenRing::Station& station : ring.stations) {
    found.allocations.push_back(station.sync_allocation);
  }
  found.periods_long_enough = true;
  std::set<int> active;
  for (std::size_t index = 0; index < ring.flows.size(); ++index) {
    const Flow& flow = ring.flows[index];
    if (flow.access.synchronous) {
      found.flows.push_back({flow.name, worst_wait(ring, index, 0), worst_wait(ring, index, 1),
                             flow.deadlines,
                             flow.rule.on_delivery ? flow.frame.max() + ring.latency() : Ticks{0}});
    } else {
      found.frame = std::max(found.frame, flow.frame.mean());
    }
    for (const Source& source : flow.sources) {
      if (!flow.access.synchronous) {
        active.insert(source.station);
      } else if (source.shortest_gap() < 2 * found.ttrt) {
        found.periods_long_enough = false;
      }
    }
  }
  found.active = active.empty() ? ring.size() : static_cast<int>(active.size());
  found.frame = active.empty() ? largest_legal_frame(ring) : found.frame;
  found.fluid = saturated_fluid(ring, found.active);
  found.frames = saturated_frames(ring, found.active, found.frame);
  if (rotations_bounded(ring)) {
    found.longest_rotation = longest_rotation(ring);
  }
  const std::vector<double> loads = sync_loads(ring);
  found.sync_load = std::accumulate(loads.begin(), loads.end(), 0.0);
  found.guaranteed_sync_load = guaranteed_sync_load(ring);
  std::tie(found.shortest_outage, found.longest_outage) = outage_range(ring);
  return found;
}

}  // namespace fddisim
