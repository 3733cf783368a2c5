#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <variant>

#include "analysis/study/protocols.hpp"
#include "models/drrn/running_ring.hpp"
#include "models/timed_token/mac_ring.hpp"

namespace fddisim {

/// What some damage does to a ring for as long as it lasts.
struct Condition {
  /// Only spares are down.
  bool as_whole;
  bool in_one_piece;
  /// Of its longest loop.
  Ticks latency;
  /// The traffic, or the timers, do not fit that latency.
  bool overloaded;
};

using Specimen = std::variant<MacRing, RunningDrrn>;

/// A ring of any protocol that has hardware, as the joined study sees it.
class Breakable {
 public:
  /// `ring` must outlive this, and this its specimens.
  explicit Breakable(const RingModel& ring);

  [[nodiscard]] const Hardware& hardware() const { return *hardware_of(*ring_); }
  [[nodiscard]] const QueueLayout& layout() const { return *layout_; }
  [[nodiscard]] Ticks latency() const { return latency_; }
  [[nodiscard]] Condition condition(const Damage& damage) const;
  /// The whole ring with another latency, to work out its scales and bounds.
  [[nodiscard]] RingModel stretched(Ticks latency) const;

  [[nodiscard]] Specimen make(StreamKey key, const Damage& damage) const;
  /// A block of rings, each with the damage that is drawn for it.
  [[nodiscard]] Rings make_block(StreamKey key, Losses losses,
                                 const std::function<Damage(Random&)>& draw) const;

  /// For splitting.
  [[nodiscard]] std::unique_ptr<Replica> make_single(StreamKey key, const Damage& damage) const;

 private:
  [[nodiscard]] bool works_at(Ticks latency) const;
  /// Calls `use` with a function that makes the protocol's own ring from a key and damage.
  template <class Use>
  auto with_maker(Losses losses, const Use& use) const;

  const RingModel* ring_;
  std::shared_ptr<const QueueLayout> layout_;
  Ticks latency_{0};
  /// The ring is overloaded beyond this.
  Ticks most_latency_ = never;
};

}  // namespace fddisim
