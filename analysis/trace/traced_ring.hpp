#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "analysis/trace/trace.hpp"

namespace fddisim {

/// One ring of any protocol that starts at time 0, with its totals since then. A copy is a
/// snapshot.
class TracedRing {
 public:
  TracedRing(RingPtr model, StreamKey key);

  /// With a `loss`, a fault of that rarity strikes the token first.
  void advance(Passes passes, std::optional<Probability> loss = {});
  void watch(const Observer* observer) const { ring_->watch(observer); }

  [[nodiscard]] Ticks now() const { return ring_->now(); }
  [[nodiscard]] bool has_missed() const;
  /// Whether the script has been played, and the ring has recovered.
  [[nodiscard]] bool settled() const;
  /// Whether no frame will ever be sent again.
  [[nodiscard]] bool collapsed() const;
  [[nodiscard]] std::vector<std::int64_t> counters() const;

  /// Accounts for every frame up to `end`, given the ring as it was at time 0. The ring must have
  /// nothing to do between now and then. The observer is told of the drops that it has not noticed.
  [[nodiscard]] std::vector<FrameAccount> close_accounts(const TracedRing& first, Ticks end,
                                                         const Observer& observer);
  /// Visits the frames that `close_accounts` found in the queues.
  void for_each_queued(
      const std::function<void(const QueueLayout::Feed&, const Frame&)>& visit) const;

 private:
  /// A pointer whose copies own copies of the ring.
  struct OwnRing : std::unique_ptr<RunningRing> {
    explicit OwnRing(unique_ptr ring) : unique_ptr(std::move(ring)) {}
    OwnRing(const OwnRing& other) : unique_ptr(other->clone()) {}
    OwnRing& operator=(OwnRing other) {
      swap(other);
      return *this;
    }
  };

  RingPtr model_;
  RingFactory factory_;
  const QueueLayout* layout_;
  OwnRing ring_;
  Tally tally_;
  std::optional<Queues> closed_;
  Ticks closed_at_{0};
};

}  // namespace fddisim
