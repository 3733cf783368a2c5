#pragma once

#include <functional>
#include <memory>
#include <type_traits>
#include "models/running/replica.hpp"
#include "models/running/running_ring.hpp"

namespace fddisim {

/// Makes the running rings of one description, in each form that a study needs. Empty damage is
/// none. A copy of the factory must outlive the rings.
struct RingFactory {
  /// `R` is constructed from (layout, key, losses, start), and from the damage as well unless it
  /// is WithoutHardware.
  template <Ring R, class Layout>
  static RingFactory of(const std::shared_ptr<const Layout>& layout) {
    const auto make = [layout](StreamKey key, Losses losses, Start start,
                               [[maybe_unused]] const Damage& damage) {
      if constexpr (std::is_base_of_v<WithoutHardware, R>) {
        return R(*layout, key, losses, start);
      } else {
        return R(*layout, key, losses, start, damage);
      }
    };
    return {layout,
            [make](StreamKey key, Losses losses, const std::function<Damage()>& damage) {
              return Rings::of(SideBySide<R>(key, [&](StreamKey own) {
                return make(own, losses, Start::anywhere, damage());
              }));
            },
            [make](StreamKey key, const Damage& damage) {
              return Replica::of(make(key, Losses::forced_only, Start::anywhere, damage));
            },
            [make](StreamKey key, Start start, const Damage& damage) {
              return std::make_unique<RunningRingOf<R>>(make(key, Losses::random, start, damage));
            }};
  }

  std::shared_ptr<const QueueLayout> layout;
  /// For estimators: `rings_side_by_side` rings. `damage` is called once for each.
  std::function<Rings(StreamKey, Losses, const std::function<Damage()>& damage)> block;
  /// For splitting.
  std::function<std::unique_ptr<Replica>(StreamKey, const Damage&)> replica;
  /// For traces and joined studies. The ring loses tokens at random.
  std::function<std::unique_ptr<RunningRing>(StreamKey, Start, const Damage&)> running;
};

}  // namespace fddisim
