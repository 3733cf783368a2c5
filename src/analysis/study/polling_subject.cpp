#include "analysis/study/polling_subject.hpp"

#include <algorithm>
#include <memory>

#include "analysis/queueing/throughput.hpp"
#include "analysis/queueing/waits.hpp"
#include "analysis/queueing/worst_case.hpp"
#include "analysis/study/carried.hpp"
#include "analysis/study/scales.hpp"
#include "models/polling/event_ring.hpp"
#include "models/polling/vector/vector_rings.hpp"

namespace fddisim {
namespace {

/// No frame or switch-over is much longer than the usual frame, and no visit can dominate.
bool has_even_times(const PollingRing& ring) {
  const Seconds longest = 2 * ring.flows.front().frame.mean();
  const bool long_visits = std::ranges::count(ring.service, Service::exhaustive()) > 0 &&
                           (ring.flows.size() > 1 || ring.flows.front().sources.size() < 4);
  return !long_visits && ring.switchover.mean() <= longest &&
         std::ranges::all_of(ring.flows,
                             [&](const Flow& flow) { return flow.frame.max() <= longest; });
}

Nanoseconds event_pass_cost(const Wiring& wiring, double frames_per_pass) {
  const bool constant = wiring.ring.switchover.kind() == Distribution::Kind::constant;
  const Nanoseconds stepping(6 + 60 * frames_per_pass);
  // Random switch-overs are drawn one by one from each arrival to the token's visit.
  const double frame = constant ? 60 : 200 + 3 * wiring.ring.stations();
  return wiring.jumps ? std::min(stepping, Nanoseconds(frame * frames_per_pass)) : stepping;
}

Nanoseconds vector_pass_cost(const LanePlan& plan, double frames_per_pass) {
  return Nanoseconds((plan.plain ? 0.1 : 0.4 + frames_per_pass) * (plan.narrow ? 1 : 4));
}

}  // namespace

Engine faster_engine(const PollingRing& ring) {
  const Wiring wiring(ring);
  const double frames = throughput(ring, ring.faults.token_loss).frames_per_pass;
  return wiring.jumps &&
                 event_pass_cost(wiring, frames) < vector_pass_cost(LanePlan(wiring), frames)
             ? Engine::event
             : Engine::vector;
}

Subject polling_subject(const PollingRing& ring, Engine engine) {
  const std::optional<ConservationLaw> law = conservation_law(ring);
  const auto wiring =
      std::make_shared<const Wiring>(ring, law ? law->weights : std::vector<double>{});
  const PollingRing sent = carried(ring, ring.faults.token_loss);
  const Outline outline{ring.stations(),
                        ring.flows,
                        throughput(sent, ring.faults.token_loss),
                        capacity(sent, ring.faults.token_loss).offered,
                        ring.switchover,
                        ring.faults.recovery};
  const Measures measures(ring.flows, wiring->columns);
  Subject subject{
      .make_rings = {},
      .stable_with =
          [wiring](Probability loss) { return unbuffered_capacity(wiring->ring, loss).stable(); },
      .most_misses = [wiring](const Measures::Miss& miss,
                              int losses) { return most_misses(wiring->ring, miss, losses); },
      .width = 0,
      .columns = wiring->columns.count(),
      .stations = ring.stations(),
      .token_loss = ring.faults.token_loss,
      .can_lose_token = ring.faults.recovery.max() > Ticks{0},
      .loss_scatters_token = ring.faults.token_return.rule == TokenReturn::Rule::random,
      .has_phases = has_phases(ring.flows),
      .cheap_tails = (engine == Engine::vector || wiring->jumps) && has_even_times(ring) &&
                     !any_source(ring.flows, [](const Source& source) { return !source.plain(); }),
      .single = single_ring(outline, wiring),
      .measures = measures,
      .backlog_waits = backlog_waits(ring, measures),
      .scales = scales_of(outline),
      .costs = {}};

  const auto feeds = static_cast<double>(wiring->feeds.size());
  const double frames = subject.scales.frames_per_pass;
  subject.single.make = [wiring](StreamKey key) {
    return Replica::of(EventRing(*wiring, key, Losses::forced_only));
  };
  const Nanoseconds event_pass = event_pass_cost(*wiring, frames);
  subject.costs = {.pass = event_pass,
                   .advance = Nanoseconds(30),
                   .recovery = {},
                   .single_pass = event_pass,
                   .cut = Nanoseconds(250 + 30 * feeds)};
  if (engine == Engine::event) {
    subject.width = SideBySide<EventRing>::width;
    subject.make_rings = [wiring](StreamKey key, Losses losses) {
      return Rings::of(SideBySide<EventRing>(*wiring, key, losses));
    };
  } else {
    const auto plan = std::make_shared<const LanePlan>(*wiring);
    subject.width = VectorRings::width;
    subject.make_rings = [wiring, plan](StreamKey key, Losses losses) {
      return Rings::of(VectorRings(*plan, key, losses));
    };
    const Nanoseconds pass = vector_pass_cost(*plan, frames);
    // Lanes wait up to a rotation for their turn.
    subject.costs.advance = Nanoseconds(15) + pass * ring.stations();
    subject.costs.pass = pass;
  }
  return subject;
}

}  // namespace fddisim
