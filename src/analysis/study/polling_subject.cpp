#include "analysis/study/polling_subject.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "analysis/queueing/throughput.hpp"
#include "analysis/queueing/waits.hpp"
#include "models/polling/event_ring.hpp"
#include "models/polling/vector/vector_rings.hpp"

namespace fddisim {
namespace {

using Nanoseconds = std::chrono::duration<double, std::nano>;

double rarest_bin(const Distribution& distribution) {
  double rarest = 1;
  for (const Distribution::Bin& bin : distribution.bins()) {
    rarest = std::min(rarest, bin.weight);
  }
  return rarest;
}

double rarest_passes(const PollingRing& ring, Seconds pass_time) {
  double rarest = 1 / rarest_bin(ring.switchover);
  for (const Flow& flow : ring.flows) {
    double per_pass = 0;
    for (const Source& source : flow.sources) {
      per_pass += source.saturated ? 1.0 / ring.stations() : source.rate() * in_seconds(pass_time);
    }
    rarest = std::max(rarest, 1 / (per_pass * rarest_bin(flow.frame)));
  }
  return rarest;
}

/// These follow from treating the busiest queue as a fluid, or as a reflected Brownian motion.
Scales scales_of(const PollingRing& ring) {
  const Throughput flowing = throughput(ring, ring.faults.token_loss);
  const double offered = capacity(ring, ring.faults.token_loss).offered;
  const double queue_spare = 1 - flowing.queue_load;
  const double spare = std::max(1 - offered, 1e-12) * queue_spare;
  const double stations = ring.stations();
  const Seconds rotation = stations * flowing.pass_time;
  const Seconds frame_time = flowing.pass_time * flowing.utilisation / flowing.frames_per_pass;

  const Distribution& recovery = ring.faults.recovery;
  const Seconds outage(
      recovery.max() > Ticks{0} ? recovery.second_moment() / in_seconds(recovery.mean()) : 0);
  const Seconds long_outage = std::min<Seconds>(recovery.max(), 3 * outage);
  // Limited service works a backlog off frame by frame, and the others by a share in each rotation.
  const double drain_rotations =
      flowing.queue_load * (long_outage / rotation) / spare +
      std::log1p(long_outage / rotation) / -std::log(std::clamp(offered, 0.1, 1 - 1e-12));
  return {
      .pass_time = flowing.pass_time,
      .frames_per_pass = flowing.frames_per_pass,
      .idle_pass_time = ring.switchover.mean(),
      .frame_time = frame_time,
      .relaxation = stations * (1 / (1 - std::min(offered, 1 - 1e-12)) +
                                2 * flowing.queue_load / (queue_spare * queue_spare)),
      .drain = stations * drain_rotations,
      .spare = spare,
      .wait_decay = std::max(rotation, frame_time) / spare,
      .queue_burst = 1 / (spare * spare),
      .loss_burst = 1 + flowing.frames_per_pass * ((outage + rotation) / flowing.pass_time) / spare,
      .outage = outage,
      .rarest = rarest_passes(ring, flowing.pass_time)};
}

bool has_several_phases(const Wiring& wiring) {
  return std::ranges::count_if(wiring.feeds, [](const Wiring::Feed& feed) {
           return !feed.source.poisson() && !feed.source.saturated;
         }) > 1;
}

}  // namespace

Subject polling_subject(const PollingRing& ring, Engine engine) {
  const std::optional<ConservationLaw> law = conservation_law(ring);
  const auto wiring =
      std::make_shared<const Wiring>(ring, law ? law->weights : std::vector<double>{});
  Subject subject{
      .make_rings = {},
      .stable_with = [wiring](Probability loss) { return capacity(wiring->ring, loss).stable(); },
      .width = 0,
      .columns = wiring->columns.count(),
      .stations = ring.stations(),
      .token_loss = ring.faults.token_loss,
      .can_lose_token = ring.faults.recovery.max() > Ticks{0},
      .loss_scatters_token = ring.faults.token_return.rule == TokenReturn::Rule::random,
      .has_fixed_chance = has_several_phases(*wiring),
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
