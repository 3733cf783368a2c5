#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "models/faults.hpp"
#include "models/hardware.hpp"
#include "models/running/replica.hpp"

namespace fddisim {

/// A ring on the event kernel whose protocol recovers from faults by itself, and whose hardware can
/// fail. `State` is the protocol's data, and its rules are the functions in its namespace.
///
/// A pass ends when any station passes a token on. The "loss" that estimators force is any of the
/// ring's faults that strike a pass. Its damage stays as it is unless the ring is told otherwise.
template <class State>
class RecoveringRing {
 public:
  using Layout = typename State::Layout;

  /// `layout` must outlive the ring. Empty damage is none.
  RecoveringRing(const Layout& layout, StreamKey key, Losses losses, Start start = Start::anywhere,
                 const Damage& damage = {});

  void advance(Passes passes, TallyRow row);
  void lose_token(Probability rarity) { forced_ = rarity; }
  void redraw_future(StreamKey key);

  /// The members from here to `allowance` implement Replica, which documents them.
  RunLength run(Ticks span, Passes most, TallyRow row, Probe* probe);
  double hasten(std::size_t feed, Ticks span);
  void forget_phases();
  void admit_all() { state_.queues.admit_all(state_.now, state_.records); }
  [[nodiscard]] Ticks observed_until() const { return state_.now; }
  [[nodiscard]] TokenPlace token() const;
  [[nodiscard]] Allowance allowance(std::size_t queue, int station, Ticks at) const;

  /// From now on, parts fail and are repaired at random. This, `schedule_change` and `restart` need
  /// a ring with hardware.
  void start_wear();
  void schedule_change(Ticks at, Part part, bool down);
  /// Goes on with other damage as if it had always been there. The queues stay as they are.
  void restart(const Damage& damage);

  /// Whether every station can reach every other, given the damage.
  [[nodiscard]] bool in_one_piece() const { return state_.in_one_piece(); }
  /// Whether the damage leaves a token a way round.
  [[nodiscard]] bool carries_frames() const { return state_.carries_frames(); }
  /// Whether no change is planned, and the ring has recovered as far as it can.
  [[nodiscard]] bool settled() const { return state_.settled(); }
  /// Lines of the script that wait for something to strike.
  [[nodiscard]] const std::vector<ScriptedFault>& armed() const { return state_.armed; }

  /// `observer` must outlive the ring and its copies, or be null.
  void watch(const Observer* observer) { state_.records.observer = observer; }
  [[nodiscard]] Ticks now() const { return state_.now; }
  [[nodiscard]] const Queues& queues() const { return state_.queues; }

 private:
  /// Jumps over at most `most` passes, none after `until`, and returns their number.
  Passes skip(Passes most, Ticks until);

  State state_;
  Geometric fault_gap_;
  Passes until_fault_;
  std::optional<Probability> forced_;
  bool scripted_;
  Passes scripted_passes_ = 0;
};

// Each protocol instantiates the members below once, where its rules can be inlined.

template <class State>
RecoveringRing<State>::RecoveringRing(const Layout& layout, StreamKey key, Losses losses,
                                      Start start, const Damage& damage)
    : state_(layout, key, start),
      fault_gap_(losses == Losses::random ? layout.ring.token_loss() : Probability{}),
      until_fault_(fault_gap_.draw(state_.random)),
      scripted_(start == Start::at_zero && !layout.ring.faults.script.empty()) {
  start_afresh(state_, damage);
  if (scripted_) {
    load_script(state_);
  }
}

// An observer sees every pass, and so does a line of the script that waits for one.
template <class State>
[[gnu::always_inline]] inline Passes RecoveringRing<State>::skip(Passes most, Ticks until) {
  const auto counts_on = [&](const ScriptedFault& fault) { return fault.token > scripted_passes_; };
  if (state_.records.observer != nullptr ||
      (scripted_ && (!state_.armed.empty() ||
                     std::ranges::any_of(state_.layout->ring.faults.script, counts_on)))) {
    return 0;
  }
  return skip_passes(state_, most, until);
}

template <class State>
void RecoveringRing<State>::advance(Passes passes, TallyRow row) {
  state_.records.row = row;
  row[Columns::passes] += static_cast<double>(passes);
  if (forced_ && passes > 0) {
    strike_token(state_, *std::exchange(forced_, std::nullopt));
  }
  Ticks since = state_.now;
  while (passes > 0) {
    const Passes made = 1 + skip(std::min(passes, until_fault_) - 1, never);
    run_pass(state_, never);
    passes -= made;
    if (scripted_) {
      play_pass(state_, scripted_passes_ += made);
    }
    if ((until_fault_ -= made) == 0) {
      until_fault_ = fault_gap_.draw(state_.random);
      strike_token(state_, state_.random.chance());
    }
    if (state_.now > clock_range) {
      row[Columns::time] += in_seconds(state_.now - since);
      state_.rewind_clock();
      since = state_.now;
    }
  }
  row[Columns::time] += in_seconds(state_.now - since);
  drop_stranded(state_);
}

template <class State>
void RecoveringRing<State>::redraw_future(StreamKey key) {
  state_.random = Random(key / 0);
  until_fault_ = fault_gap_.draw(state_.random);
  state_.queues.redraw_future(key / 1, state_.now);
  review_arrivals(state_);
}

template <class State>
RunLength RecoveringRing<State>::run(Ticks span, Passes most, TallyRow row, Probe* probe) {
  state_.records.row = row;
  state_.records.probe = probe;
  if (state_.now > clock_range) {
    state_.rewind_clock();
  }
  if (forced_) {
    strike_token(state_, *std::exchange(forced_, std::nullopt));
  }
  const Ticks start = state_.now;
  Passes passes = 0;
  while (passes < most) {
    passes += skip(most - passes - 1, start + span);
    if (!run_pass(state_, start + span)) {
      break;
    }
    ++passes;
  }
  if (passes < most) {
    state_.now = start + span;
  }
  drop_stranded(state_);
  return {passes, state_.now - start};
}

template <class State>
double RecoveringRing<State>::hasten(std::size_t feed, Ticks span) {
  const double likelihood = state_.queues.hasten(feed, state_.now, span);
  review_arrivals(state_);
  return likelihood;
}

template <class State>
void RecoveringRing<State>::forget_phases() {
  state_.rewind_clock();
  state_.queues.forget_phases();
  review_arrivals(state_);
}

template <class State>
TokenPlace RecoveringRing<State>::token() const {
  return token_place(state_);
}

template <class State>
Allowance RecoveringRing<State>::allowance(std::size_t queue, int station, Ticks at) const {
  return allowance_of(state_, queue, station, at);
}

template <class State>
void RecoveringRing<State>::start_wear() {
  plan_wear(state_);
}

template <class State>
void RecoveringRing<State>::schedule_change(Ticks at, Part part, bool down) {
  plan_change(state_, at, part, down);
}

template <class State>
void RecoveringRing<State>::restart(const Damage& damage) {
  start_afresh(state_, damage);
}

}  // namespace fddisim
