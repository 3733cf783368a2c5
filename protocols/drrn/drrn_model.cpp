#include "protocols/drrn/drrn_model.hpp"

#include <memory>

#include <fmt/format.h>
#include <algorithm>
#include "analysis/protocol/simulation_of.hpp"
#include "protocols/drrn/formulas/load.hpp"
#include "protocols/drrn/model/running_ring.hpp"

namespace fddisim {
namespace {

/// The token passes per visit of the equivalent polling ring: each frame takes a lap of its own.
double passes_per_visit_of(const DrrnRing& ring, const Throughput& visits) {
  return 1 + ring.size() * visits.frames_per_pass;
}

/// The scales of the equivalent polling ring, converted from its visits to token passes.
Scales drrn_scales(const drrn::Layout& layout, const RingSummary& summary) {
  const DrrnRing& ring = layout.ring;
  const double passes = passes_per_visit_of(ring, summary.flowing);
  Scales scales = scales_of(summary);
  scales.pass_time /= passes;
  scales.frames_per_pass /= passes;
  scales.relaxation *= passes;
  scales.rarest *= passes;
  // The ring runs on without a station that has died, and frames to it are lost meanwhile.
  scales.drain =
      scales.drain * passes +
      (ring.faults.holder_death.possible() ? ring.faults.downtime / scales.pass_time : 0);
  allow_for_rare_faults(layout.token_faults, scales);
  return scales;
}

/// The figures in nanoseconds are nominal costs; see Costs.
Costs drrn_costs(const drrn::Layout& layout, const RingSummary& summary) {
  const DrrnRing& ring = layout.ring;
  const Nanoseconds step(60 + 100.0 * ring.modules() / ring.size());
  const double parts = static_cast<double>(layout.feeds.size()) + ring.size() + 2 * ring.modules();
  const Nanoseconds pass(150 * summary.flowing.frames_per_pass /
                         passes_per_visit_of(ring, summary.flowing));
  // The token jumps again after three quiet laps.
  const Nanoseconds recovery = 4 * ring.size() * step;
  const Nanoseconds jump = 2 * step + Nanoseconds(10 * parts);
  return {.pass = pass + ring.token_loss().value() * recovery,
          .advance = jump,
          .recovery = recovery,
          .single_pass = pass,
          .cut = jump + Nanoseconds(300 + 20 * parts)};
}

}  // namespace

Distribution DrrnModel::outage() const { return outage_law(ring); }

Capacity DrrnModel::capacity_at(Probability token_loss) const {
  return fddisim::capacity(ring, token_loss);
}

std::optional<Seconds> DrrnModel::worst_wait(std::size_t flow, int losses) const {
  return fddisim::worst_wait(ring, flow, losses);
}

Seconds DrrnModel::longest_transit(std::size_t /*flow*/) const { return ring.slowest_lap(); }

std::span<const CounterName> DrrnModel::counters() const { return drrn::counter_names; }

RingFactory DrrnModel::factory() const {
  return RingFactory::of<RunningDrrn>(std::make_shared<const drrn::Layout>(ring));
}

SimulationModel DrrnModel::simulation(Engine /*engine*/) const {
  const auto layout = std::make_shared<const drrn::Layout>(ring);
  const Probability loss = token_loss();
  const PollingRing sent = as_polling(carried(), loss);
  const PollingRing offered = as_polling(ring, loss);
  const RingSummary summary{stations(),
                            offered.flows,
                            throughput(sent, loss),
                            fddisim::capacity(sent, loss).offered,
                            sent.switchover,
                            sent.faults.recovery};
  SimulationModel model = simulation_of(*this, RingFactory::of<RunningDrrn>(layout), summary);
  // A lost token may take one frame with it.
  model.most_misses = [late = model.most_misses](const Measures::Miss& miss, int losses) {
    return late(miss, losses) + losses;
  };
  model.can_flush = ring.faults.holder_death.possible();
  model.single.passes_per_visit = passes_per_visit_of(ring, summary.flowing);
  model.scales = drrn_scales(*layout, summary);
  model.costs = drrn_costs(*layout, summary);
  return model;
}

void DrrnModel::cross_check(const Job& job, const Findings& found, Checklist& list) const {
  const Measures& measures = job.model.measures;
  const std::optional<Estimate>& pass = found.measures[measures.pass_time].error_free_for_checks;
  if (!pass || any_source(ring.flows, &Source::buffered) ||
      any_source(ring.flows, &Source::saturated)) {
    return;
  }
  const std::string proviso = ring.token_loss().possible() ? " without losses" : "";
  list.add("utilisation" + proviso, capacity_at({}).offered,
           found.measures[measures.utilisation].error_free_for_checks);
  const Throughput visits = throughput(as_polling(ring, {}), {});
  list.add("mean rotation" + proviso,
           ring.size() * in_seconds(visits.pass_time / passes_per_visit_of(ring, visits)),
           pass->scaled(ring.size()));
}

TraceStyle DrrnModel::trace_style(Seconds octet) const {
  return {.packet = FddiPackets{stations(), ring.flows, octet, ring.frame_overhead},
          .legend = {{"token", "token"},
                     {"arrival", "a frame arrives"},
                     {"sync", "synchronous frame"},
                     {"async", "frame"},
                     {"fault", "fault or miss"},
                     {"ballot", "ballot"},
                     {"change", "a part fails or is repaired"}},
          .token_note =
              [](const RingEvent& event) {
                return event.peer != RingEvent::nobody
                           ? fmt::format(", with data from station {}", event.peer + 1)
                           : "";
              },
          .lead = ring.mfct};
}

std::function<Condition(const Damage&)> DrrnModel::damage_rule() const {
  return [this, lap = ring.idle_lap()](const Damage& damage) {
    const std::vector<bool> dead(damage.end() - stations(), damage.end());
    const auto intact = [](const std::vector<bool>& parts) {
      return std::find(parts.begin(), parts.end(), true) == parts.end();
    };
    return Condition{intact(damage), intact(dead) && ring.closed(damage, dead), lap};
  };
}

}  // namespace fddisim
