#include "analysis/study/joined/breakable.hpp"

#include <algorithm>

#include "analysis/study/design_review.hpp"

namespace fddisim {

Breakable::Breakable(const RingModel& ring) : ring_(&ring) {
  if (const auto* drrn = std::get_if<DrrnRing>(&ring)) {
    layout_ = std::make_shared<const drrn::Layout>(*drrn);
    latency_ = drrn->idle_lap();
    return;
  }
  const auto& timed = std::get<TimedTokenRing>(ring);
  layout_ = std::make_shared<const MacLayout>(timed);
  latency_ = timed.latency();
  // A wrap doubles the latency at the most.
  if (Ticks too_long = 2 * latency_; !works_at(too_long)) {
    for (most_latency_ = latency_; too_long - most_latency_ > latency_ / 10'000;) {
      const Ticks middle = (most_latency_ + too_long) / 2;
      (works_at(middle) ? most_latency_ : too_long) = middle;
    }
  }
}

bool Breakable::works_at(Ticks latency) const {
  const RingModel ring = stretched(latency);
  return std::ranges::count(rules_of(std::get<TimedTokenRing>(ring)), Rule::Verdict::broken,
                            &Rule::verdict) == 0 &&
         capacity_of(ring).stable();
}

Condition Breakable::condition(const Damage& damage) const {
  if (const auto* drrn = std::get_if<DrrnRing>(ring_)) {
    const std::vector<bool> dead(damage.end() - drrn->size(), damage.end());
    const auto intact = [](const std::vector<bool>& parts) {
      return std::find(parts.begin(), parts.end(), true) == parts.end();
    };
    return {intact(damage), intact(dead) && drrn->closed(damage, dead), latency_, false};
  }
  const auto& layout = static_cast<const MacLayout&>(*layout_);
  const Plant& plant = layout.ring.plant.value();
  const Route route = route_of(plant, settled_fitting(plant, damage));
  Ticks latency{0};
  for (const Route::Loop& loop : route.loops) {
    latency = std::max(latency, loop.latency);
  }
  return {route.same_as(*layout.whole), route.in_one_piece(), latency, latency > most_latency_};
}

RingModel Breakable::stretched(Ticks latency) const {
  RingModel ring = *ring_;
  if (auto* timed = std::get_if<TimedTokenRing>(&ring)) {
    for (TimedTokenRing::Station& station : timed->stations) {
      station.hop = nearest_tick(station.hop * (Seconds(latency) / latency_)) + Ticks{1};
    }
  }
  return ring;
}

template <class Use>
auto Breakable::with_maker(Losses losses, const Use& use) const {
  if (std::holds_alternative<DrrnRing>(*ring_)) {
    return use([&](StreamKey key, const Damage& damage) {
      return RunningDrrn(static_cast<const drrn::Layout&>(*layout_), key, losses, Start::anywhere,
                         damage);
    });
  }
  return use([&](StreamKey key, const Damage& damage) {
    return MacRing(static_cast<const MacLayout&>(*layout_), key, losses, Start::anywhere, damage);
  });
}

Specimen Breakable::make(StreamKey key, const Damage& damage) const {
  return with_maker(Losses::random,
                    [&](const auto& maker) { return Specimen(maker(key, damage)); });
}

std::unique_ptr<Replica> Breakable::make_single(StreamKey key, const Damage& damage) const {
  return with_maker(Losses::forced_only,
                    [&](const auto& maker) { return Replica::of(maker(key, damage)); });
}

Rings Breakable::make_block(StreamKey key, Losses losses,
                            const std::function<Damage(Random&)>& draw) const {
  Random random(key / 0);
  return with_maker(losses, [&](const auto& maker) {
    const auto make_one = [&](StreamKey own) { return maker(own, draw(random)); };
    return Rings::of(SideBySide<decltype(make_one(key))>(key / 1, make_one));
  });
}

}  // namespace fddisim
