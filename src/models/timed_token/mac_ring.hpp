#pragma once

#include <cstddef>
#include <optional>

#include "models/ring.hpp"
#include "models/timed_token/state.hpp"

namespace fddisim {

/// The FDDI MAC on the event kernel. It hands each event to the rule that answers it.
///
/// A pass ends when any station passes a token on. The "loss" that estimators force is any of the
/// ring's faults that strike a pass.
class MacRing {
 public:
  /// `layout` must outlive the ring.
  MacRing(const MacLayout& layout, StreamKey key, Losses losses, Start start = Start::anywhere);

  void advance(Passes passes, TallyRow row);
  void lose_token(Probability rarity) { forced_ = rarity; }
  [[nodiscard]] Gauge gauge(std::size_t flow) const { return queues().gauge(flow, now()); }
  void redraw_future(StreamKey key);

  /// `observer` must outlive the ring and its copies, or be null.
  void watch(const Observer* observer) { state_.records.observer = observer; }
  [[nodiscard]] Ticks now() const { return state_.now; }
  [[nodiscard]] const Queues& queues() const { return state_.queues; }
  [[nodiscard]] const mac::State& state() const { return state_; }

 private:
  void run_pass();
  void answer(const mac::Event& event);
  void tally_time();

  mac::State state_;
  Geometric fault_gap_;
  Passes until_fault_;
  std::optional<Probability> forced_;
  bool scripted_;
  Passes scripted_passes_ = 0;
  Ticks tallied_until_{0};
};

static_assert(Ring<MacRing>);

}  // namespace fddisim
