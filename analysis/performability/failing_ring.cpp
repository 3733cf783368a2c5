#include "analysis/performability/failing_ring.hpp"

namespace fddisim {

FailingRing::FailingRing(RingPtr model)
    : model_(std::move(model)),
      network_(model_->network()),
      factory_(model_->factory()),
      damage_rule_(model_->damage_rule()) {
  const auto works_at = [&](Ticks other) {
    const RingPtr ring = stretched(other);
    return ring->broken_rule().empty() && ring->capacity().stable();
  };
  // A wrap doubles the latency at the most. Bisection finds the limit to four digits.
  if (Ticks too_long = 2 * latency(); !works_at(too_long)) {
    for (most_latency_ = latency(); too_long - most_latency_ > latency() / 10'000;) {
      const Ticks middle = (most_latency_ + too_long) / 2;
      (works_at(middle) ? most_latency_ : too_long) = middle;
    }
  }
}

Condition FailingRing::condition(const Damage& damage) const {
  Condition found = damage_rule_(damage);
  found.overloaded = found.latency > most_latency_;
  return found;
}

}  // namespace fddisim
