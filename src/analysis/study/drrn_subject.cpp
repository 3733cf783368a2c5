#include "analysis/study/drrn_subject.hpp"

#include <memory>
#include <utility>

#include "analysis/queueing/drrn_load.hpp"
#include "analysis/study/carried.hpp"
#include "analysis/study/scales.hpp"
#include "models/drrn/running_ring.hpp"

namespace fddisim {
namespace {

double passes_for_each_visit(const DrrnRing& ring, const Throughput& visits) {
  return 1 + ring.size() * visits.frames_per_pass;
}

Scales drrn_scales(const drrn::Layout& layout, const Outline& outline) {
  const DrrnRing& ring = layout.ring;
  const double passes = passes_for_each_visit(ring, outline.flowing);
  Scales scales = scales_of(outline);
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

Costs drrn_costs(const drrn::Layout& layout, const Outline& outline) {
  const DrrnRing& ring = layout.ring;
  const Nanoseconds step(60 + 100.0 * ring.modules() / ring.size());
  const double parts = static_cast<double>(layout.feeds.size()) + ring.size() + 2 * ring.modules();
  const Nanoseconds pass(150 * outline.flowing.frames_per_pass /
                         passes_for_each_visit(ring, outline.flowing));
  // The token jumps again after three quiet laps.
  const Nanoseconds recovery = 4 * ring.size() * step;
  const Nanoseconds jump = 2 * step + Nanoseconds(10 * parts);
  return {.pass = pass + ring.token_fault().value() * recovery,
          .advance = jump,
          .recovery = recovery,
          .single_pass = pass,
          .cut = jump + Nanoseconds(300 + 20 * parts)};
}

}  // namespace

Subject drrn_subject(const DrrnRing& ring) {
  const auto layout = std::make_shared<const drrn::Layout>(ring);
  const Probability fault = ring.token_fault();
  const PollingRing sent = as_polling(carried(ring, fault), fault);
  const PollingRing offered = as_polling(ring, fault);
  const Outline outline{
      ring.size(),     offered.flows,       throughput(sent, fault), capacity(sent, fault).offered,
      sent.switchover, sent.faults.recovery};
  Measures measures(ring.flows, layout->columns);
  for (std::size_t counter = 0; counter < drrn::counter_names.size(); ++counter) {
    measures.add_own({{layout->columns.own(counter)}, {Columns::time}, false, true});
  }
  SingleRing single = single_ring(outline, layout);
  single.passes_per_visit = passes_for_each_visit(ring, outline.flowing);
  single.make = [layout](StreamKey key) {
    return Replica::of(RunningDrrn(*layout, key, Losses::forced_only));
  };
  return {
      .make_rings =
          [layout](StreamKey key, Losses losses) {
            return Rings::of(SideBySide<RunningDrrn>(*layout, key, losses));
          },
      .stable_with =
          [layout](Probability other) { return unbuffered_capacity(layout->ring, other).stable(); },
      // A lost token may take one frame with it.
      .most_misses = [layout](
                         const Measures::Miss& miss,
                         int losses) { return most_misses(layout->ring, miss, losses) + losses; },
      .width = SideBySide<RunningDrrn>::width,
      .columns = layout->columns.count(),
      .stations = ring.size(),
      .token_loss = fault,
      .can_lose_token = true,
      .loss_scatters_token = false,
      .has_phases = has_phases(ring.flows),
      .can_flush = ring.faults.holder_death.possible(),
      .single = std::move(single),
      .measures = measures,
      .backlog_waits = backlog_waits(ring, measures),
      .scales = drrn_scales(*layout, outline),
      .costs = drrn_costs(*layout, outline)};
}

Seconds mean_pass_time(const DrrnRing& ring, Probability token_fault) {
  const Throughput visits = throughput(as_polling(ring, token_fault), token_fault);
  return visits.pass_time / passes_for_each_visit(ring, visits);
}

}  // namespace fddisim
