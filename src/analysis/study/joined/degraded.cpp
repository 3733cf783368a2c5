#include "analysis/study/joined/degraded.hpp"

#include <fmt/core.h>

#include "analysis/study/design_review.hpp"
#include "analysis/wording.hpp"

namespace fddisim {

// Estimators give each ring the same number of passes, but a member's probability is its share of
// time. So members are drawn in proportion to their passes in a second as well.
Subject mixture_of(const Breakable& ring, const Census& census, const Census::Group& group) {
  Subject subject = subject_of(ring.stretched(group.most_latency), Engine::event);
  const Seconds slowest = subject.scales.pass_time;
  const Seconds quickest =
      subject_of(ring.stretched(group.least_latency), Engine::event).scales.pass_time;
  const auto draw = [=, &ring, &census, &group](Random& random) {
    while (true) {
      Damage damage = census.draw(group, random);
      const double length = Seconds(ring.condition(damage).latency - group.least_latency) /
                            (group.most_latency - group.least_latency + Ticks{1});
      if (random.uniform() * (quickest + length * (slowest - quickest)) <= quickest) {
        return damage;
      }
    }
  };
  subject.make_rings = [&ring, draw](StreamKey key, Losses losses) {
    return ring.make_block(key, losses, draw);
  };
  // Splitting runs its rings by the clock, so it draws them by their shares of time.
  subject.single.make = [&ring, &census, &group](StreamKey key) {
    Random random(key / 0);
    return ring.make_single(key / 1, census.draw(group, random));
  };
  return subject;
}

std::string overload_warning(const Breakable& ring, const Census::Group& group,
                             const std::string& example) {
  const RingModel wrapped = ring.stretched(group.most_latency);
  std::string why;
  for (const Rule& rule : rules_of(std::get<TimedTokenRing>(wrapped))) {
    why = why.empty() && rule.verdict == Rule::Verdict::broken
              ? fmt::format("it breaks a rule ({}: {})", rule.name, rule.text)
              : why;
  }
  if (const Capacity room = capacity_of(wrapped); why.empty()) {
    why = fmt::format("it is offered a load of {:.4g} and could carry less than {:.4g}",
                      room.offered, room.limit);
  }
  return fmt::format(
      "the ring is overloaded when it is wrapped, as with {} down, which is {:.3g} of the time. "
      "With a "
      "latency of {}, {}. The frames of its backlog count as misses, until that is worked off "
      "after the repair",
      example, group.probability, duration_text(group.most_latency), why);
}

}  // namespace fddisim
