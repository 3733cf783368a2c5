#include "analysis/protocol/simulation_of.hpp"

#include <algorithm>
#include <cmath>

namespace fddisim {

namespace {

/// Implements SimulationModel::most_misses from the ring's `worst_wait`. Such a bound is shorter
/// than the time between two messages of a source, so each loss can catch two of them at the most,
/// and a buffer that holds one message never overflows.
double most_misses(const RingModel& ring, const Measures::Miss& miss, int losses) {
  const std::vector<Source>& sources = ring.flows()[miss.flow].sources;
  const std::optional<Seconds> loss_free = ring.worst_delay(miss.flow, 0);
  const std::optional<Seconds> disturbed = ring.worst_delay(miss.flow, losses);
  if (!loss_free || !disturbed || *loss_free > miss.deadline ||
      std::ranges::any_of(sources, [](const Source& source) {
        return source.buffer < static_cast<std::size_t>(source.message);
      })) {
    return HUGE_VAL;
  }
  double frames = 0;
  for (const Source& source : sources) {
    frames += 2.0 * losses * source.message;
  }
  return *disturbed > miss.deadline ? frames : 0;
}

/// Computes SimulationModel::backlog_waits. A saturated flow has no backlog, nor has one whose
/// waits are bounded after a loss. Their waits follow a pattern of rotations, which a loss shifts
/// for good.
std::vector<MeasureId> backlog_waits(const RingModel& ring, const Measures& measures) {
  std::vector<MeasureId> waits;
  for (std::size_t flow = 0; flow < ring.flows().size(); ++flow) {
    if (!ring.flows()[flow].sources.front().saturated && !ring.worst_wait(flow, 1)) {
      waits.push_back(measures.of_flow[flow].mean_wait);
    }
  }
  return waits.size() == ring.flows().size() ? std::vector{measures.mean_wait} : waits;
}

}  // namespace

SimulationModel simulation_of(const RingModel& ring, const RingFactory& factory,
                              const RingSummary& summary) {
  const Columns& columns = factory.layout->columns;
  Measures measures(ring.flows(), columns);
  for (std::size_t index = 0; const CounterName& counter : ring.counters()) {
    measures.add_own(
        rate_name(counter),
        {.numerator = {columns.own(index++)}, .denominator = {Columns::time}, .count = true});
  }
  SingleRing single{[factory](StreamKey key) { return factory.replica(key, {}); },
                    factory.layout,
                    {},
                    summary.switchover,
                    summary.offered};
  for (const Flow& flow : summary.flows) {
    single.frame_times.push_back(flow.frame);
  }
  const RingPtr own = ring.shared_from_this();
  // The figures in nanoseconds are nominal costs; see Costs.
  const Nanoseconds pass(6 + 60 * summary.flowing.frames_per_pass);
  return {
      .make_rings =
          [factory](StreamKey key, Losses losses) {
            return factory.block(key, losses, [] { return Damage(); });
          },
      .stable_with = [own](Probability loss) { return own->unbuffered_capacity(loss).stable(); },
      .most_misses = [own](const Measures::Miss& miss,
                           int losses) { return most_misses(*own, miss, losses); },
      .width = rings_side_by_side,
      .columns = columns.count(),
      .stations = ring.stations(),
      .token_loss = ring.token_loss(),
      .can_lose_token = ring.outage().max() > Ticks{0},
      .loss_scatters_token = false,
      .has_phases = has_phases(ring.flows()),
      .single = std::move(single),
      .measures = measures,
      .backlog_waits = backlog_waits(ring, measures),
      .scales = scales_of(summary),
      .costs = {.pass = pass,
                .advance = Nanoseconds(30),
                .recovery = {},
                .single_pass = pass,
                .cut = Nanoseconds(250 + 30 * static_cast<double>(factory.layout->feeds.size()))}};
}

}  // namespace fddisim
