#include "analysis/performability/degraded.hpp"

#include <fmt/format.h>

#include "analysis/wording.hpp"

namespace fddisim {

// Estimators give each ring the same number of passes, but a member's probability is its share of
// time. So members are drawn in proportion to their passes in a second as well.
SimulationModel mixture_of(const FailingRing& ring, const StateEnumeration& states,
                           const StateEnumeration::Group& group) {
  SimulationModel model = ring.stretched(group.most_latency)->simulation(Engine::event);
  const Seconds slowest = model.scales.pass_time;
  const Seconds quickest =
      ring.stretched(group.least_latency)->simulation(Engine::event).scales.pass_time;
  const auto draw = [=, &ring, &states, &group](Random& random) {
    while (true) {
      Damage damage = states.draw(group, random);
      const double length = Seconds(ring.condition(damage).latency - group.least_latency) /
                            (group.most_latency - group.least_latency + Ticks{1});
      if (random.uniform() * (quickest + length * (slowest - quickest)) <= quickest) {
        return damage;
      }
    }
  };
  model.make_rings = [&ring, draw](StreamKey key, Losses losses) {
    Random random(key / 0);
    return ring.factory().block(key / 1, losses, [&] { return draw(random); });
  };
  // Splitting runs its rings by the clock, so it draws them by their shares of time.
  model.single.make = [&ring, &states, &group](StreamKey key) {
    Random random(key / 0);
    return ring.factory().replica(key / 1, states.draw(group, random));
  };
  return model;
}

std::string overload_warning(const FailingRing& ring, const StateEnumeration::Group& group,
                             const std::string& example) {
  const RingPtr wrapped = ring.stretched(group.most_latency);
  std::string why = fmt::format("it breaks a rule ({})", wrapped->broken_rule());
  if (const Capacity room = wrapped->capacity(); wrapped->broken_rule().empty()) {
    why = fmt::format("it is offered a load of {:.4g} and could carry less than {:.4g}",
                      room.offered, room.limit);
  }
  return fmt::format(
      "the ring is overloaded when it is wrapped, as with {} down, which is {:.3g} of the time. "
      "With a latency of {}, {}. The frames of its backlog count as misses, until that is worked "
      "off after the repair. To avoid that, lower the load or shorten the ring",
      example, group.probability, duration_text(group.most_latency), why);
}

}  // namespace fddisim
