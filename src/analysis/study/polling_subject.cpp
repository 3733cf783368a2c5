#include "analysis/study/polling_subject.hpp"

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

using Nanoseconds = std::chrono::duration<double, std::nano>;

}  // namespace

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
                        ring.faults.recovery,
                        [&](const Flow&, const Source& source) {
                          return ring.service[static_cast<std::size_t>(source.station)] ==
                                 Service::exhaustive();
                        }};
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
      .obstacle_to_splitting = obstacle_to_splitting(outline),
      .measures = measures,
      .backlog_waits = backlog_waits(ring, measures),
      .scales = scales_of(outline),
      .costs = {}};

  const auto feeds = static_cast<double>(wiring->feeds.size());
  const double frames = subject.scales.frames_per_pass;
  if (engine == Engine::event) {
    subject.width = SideBySide<EventRing>::width;
    subject.make_rings = [wiring](StreamKey key, Losses losses) {
      return Rings::of(SideBySide<EventRing>(*wiring, key, losses));
    };
    subject.costs = {Nanoseconds(6 + 60 * frames), Nanoseconds(20), Nanoseconds(50 + 8 * feeds)};
  } else {
    const auto plan = std::make_shared<const LanePlan>(*wiring);
    subject.width = VectorRings::width;
    subject.make_rings = [wiring, plan](StreamKey key, Losses losses) {
      return Rings::of(VectorRings(*plan, key, losses));
    };
    const Nanoseconds pass((plan->plain ? 0.1 : 0.6 + frames) * (plan->narrow ? 1 : 4));
    // Lanes wait up to a rotation for their turn.
    subject.costs = {pass, Nanoseconds(15) + pass * ring.stations(), Nanoseconds(25 + feeds)};
  }
  return subject;
}

}  // namespace fddisim
