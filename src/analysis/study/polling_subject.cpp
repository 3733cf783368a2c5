#include "analysis/study/polling_subject.hpp"

#include <memory>

#include "analysis/queueing/throughput.hpp"
#include "analysis/queueing/waits.hpp"
#include "analysis/queueing/worst_case.hpp"
#include "analysis/study/polling_scales.hpp"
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
  Subject subject{
      .make_rings = {},
      .stable_with = [wiring](Probability loss) { return capacity(wiring->ring, loss).stable(); },
      .can_miss =
          [wiring](const Measures::Miss& miss, int losses) {
            const std::optional<Seconds> worst = worst_wait(wiring->ring, miss.flow, losses);
            return !worst || *worst > miss.deadline;
          },
      .width = 0,
      .columns = wiring->columns.count(),
      .stations = ring.stations(),
      .token_loss = ring.faults.token_loss,
      .can_lose_token = ring.faults.recovery.max() > Ticks{0},
      .loss_scatters_token = ring.faults.token_return.rule == TokenReturn::Rule::random,
      .has_phases = sources_with_phase(ring) > 0,
      .obstacle_to_splitting = obstacle_to_splitting(ring),
      .measures = Measures(ring.flows),
      .scales = scales_of(ring),
      .costs = {}};

  const auto feeds = static_cast<double>(wiring->feeds.size());
  const double frames = subject.scales.frames_per_pass;
  if (polling_engine(engine) == Engine::event) {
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
