#pragma once

#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "analysis/study/trace.hpp"
#include "models/drrn/running_ring.hpp"
#include "models/polling/event_ring.hpp"
#include "models/timed_token/mac_ring.hpp"

namespace fddisim {

/// One ring of any protocol that starts at time 0, with its totals since then. A copy is a
/// snapshot.
class TracedRing {
 public:
  /// `model` must outlive it.
  TracedRing(const RingModel& model, StreamKey key);

  /// With a `loss`, a fault of that rarity strikes the token first.
  void advance(Passes passes, std::optional<Probability> loss = {});
  void watch(const Observer* observer);

  [[nodiscard]] Ticks now() const;
  [[nodiscard]] bool has_missed() const;
  /// Its script has been played, and it has recovered.
  [[nodiscard]] bool settled() const;
  /// No frame will ever be sent again.
  [[nodiscard]] bool collapsed() const;
  [[nodiscard]] std::vector<std::int64_t> counters() const;

  /// Accounts for every frame so far, given the ring as it was at time 0. The observer is told of
  /// the drops that the ring has not noticed yet.
  [[nodiscard]] std::vector<FrameAccount> close_accounts(const TracedRing& first,
                                                         const Observer& observer);
  /// Those that `close_accounts` found in the queues.
  void for_each_queued(
      const std::function<void(const QueueLayout::Feed&, const Frame&)>& visit) const;

 private:
  using Running = std::variant<EventRing, MacRing, RunningDrrn>;

  Running start(const RingModel& model, StreamKey key);
  [[nodiscard]] const Queues& queues() const;
  /// Asks a ring that recovers by itself; a polling ring gives `otherwise`.
  template <class Ask>
  bool ask(bool otherwise, const Ask& question) const;

  const RingModel* model_;
  std::shared_ptr<const QueueLayout> layout_;
  Running ring_;
  Tally tally_;
  std::optional<Queues> closed_;
};

}  // namespace fddisim
