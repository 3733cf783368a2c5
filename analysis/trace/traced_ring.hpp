#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "analysis/trace/excerpt.hpp"

namespace fddisim {

/// One ring of any protocol, with its totals since it started. A copy is a snapshot.
class TracedRing {
 public:
  /// Starts at time 0, and plays its script. With `wear`, its parts fail at random.
  TracedRing(RingPtr model, StreamKey key, bool wear = true);
  /// Starts at a random moment with this damage, which stays as it is, and has no script. `factory`
  /// is the model's.
  TracedRing(RingPtr model, RingFactory factory, StreamKey key, const Damage& damage);

  /// With a `loss`, a fault of that rarity strikes the token first.
  void advance(Passes passes, std::optional<Probability> loss = {});
  void watch(const Observer* observer) const { ring_->watch(observer); }
  void schedule_change(Ticks at, Part part, bool down) const {
    ring_->schedule_change(at, part, down);
  }

  [[nodiscard]] Ticks now() const { return ring_->now(); }
  /// The misses so far of the first deadline of these flows, which must have one.
  [[nodiscard]] double misses(const std::vector<bool>& flows) const;
  /// Whether no change is planned, and the ring has recovered as far as it can.
  [[nodiscard]] bool has_recovered() const { return ring_->settled(); }
  /// Whether the script has been played, and the ring has recovered.
  [[nodiscard]] bool settled() const;
  /// Whether no frame will ever be sent again.
  [[nodiscard]] bool collapsed() const;

  /// The ring must have nothing to do between now and then.
  [[nodiscard]] RingEnd end_at(Ticks time) const {
    return {layout_, ring_->queues(), tally_, time};
  }
  /// The frames of each flow that are queued now or arrive up to then.
  [[nodiscard]] std::vector<std::int64_t> arrivals_until(Ticks time) const;

 private:
  /// A pointer whose copies own copies of the ring.
  struct OwnRing : std::unique_ptr<RunningRing> {
    explicit OwnRing(unique_ptr ring) : unique_ptr(std::move(ring)) {}
    OwnRing(const OwnRing& other) : unique_ptr(other->clone()) {}
    OwnRing(OwnRing&& other) = default;
    OwnRing& operator=(OwnRing other) noexcept {
      swap(other);
      return *this;
    }
  };

  RingPtr model_;
  RingFactory factory_;
  const QueueLayout* layout_;
  OwnRing ring_;
  Tally tally_;
};

}  // namespace fddisim
