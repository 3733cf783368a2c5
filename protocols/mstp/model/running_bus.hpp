#pragma once

#include "models/running/replica.hpp"
#include "models/running/running_ring.hpp"
#include "protocols/mstp/model/state.hpp"

namespace fddisim::mstp {

/// One running bus. It starts with its ring formed, as a member starts to send the token. The
/// concept Ring, Replica and RunningRing explain the members.
class RunningBus : public WithoutHardware {
 public:
  RunningBus(const Layout& layout, StreamKey key, Losses losses, Start start);

  void advance(Passes passes, TallyRow row);
  RunLength run(Ticks span, Passes most, TallyRow row, Probe* probe);
  void lose_token(Probability rarity);
  void redraw_future(StreamKey key);
  double hasten(std::size_t feed, Ticks span) {
    return state_.queues.hasten(feed, state_.now, span);
  }
  void forget_phases();
  void admit_all() { state_.queues.admit_all(state_.now, state_.records); }
  void watch(const Observer* observer) { state_.records.observer = observer; }

  [[nodiscard]] Ticks now() const { return state_.now; }
  [[nodiscard]] Ticks observed_until() const { return state_.now; }
  [[nodiscard]] const Queues& queues() const { return state_.queues; }
  [[nodiscard]] TokenPlace token() const;
  [[nodiscard]] Allowance allowance(std::size_t queue, int station, Ticks at) const;
  [[nodiscard]] Outlook outlook(const std::vector<bool>& flows) const;
  [[nodiscard]] Passes passes_to_visit(const std::vector<bool>& flows) const;
  [[nodiscard]] bool settled() const;
  [[nodiscard]] std::span<const ScriptedFault> armed() const { return state_.armed; }
  [[nodiscard]] const State& state() const { return state_; }

 private:
  /// Handles the next event, unless it comes after `end`.
  bool step(Ticks end);
  /// Lets the faults strike that have waited for the pass that has just ended.
  void strike();
  [[nodiscard]] Passes next_strike() const;

  State state_;
  Geometric fault_gap_;
  /// The pass that the next random fault strikes.
  Passes next_fault_;
  /// A fault that `lose_token` has asked for. It strikes in the next run, which has a tally for it.
  std::optional<ScriptedFault::Kind> forced_;
};

}  // namespace fddisim::mstp
