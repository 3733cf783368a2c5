#pragma once

#include <optional>
#include <string>
#include <vector>

#include "protocols/timed_token/formulas/bounds.hpp"

// What can be said of a timed-token ring without running it.

namespace fddisim {

/// The result of checking one rule of the protocol or the standard.
struct DesignRule {
  enum class Verdict {
    kept,
    /// The ring runs, but is not one that the standard allows.
    outside_standard,
    /// The protocol cannot work.
    broken
  };

  std::string name;
  Verdict verdict;
  /// The figures behind the verdict; unless the rule is kept, also what would fit.
  std::string text;
  /// The dotted key of the setting to change.
  std::string key;
};

std::vector<DesignRule> rules_of(const TimedTokenRing& ring);

/// The classic bounds, for a ring that breaks no rule.
struct Guarantees {
  struct OfFlow {
    std::string name;
    /// Bounds on the wait without a fault, and with one lost token. Empty where there is none.
    std::optional<Seconds> worst_wait;
    std::optional<Seconds> worst_wait_after_loss;
    std::vector<Ticks> deadlines;
    /// What may count against those besides the wait.
    Ticks transit;
  };

  Ticks ttrt;
  /// The station that wins every claim, counted from 0.
  int winner;
  Ticks latency;
  std::vector<Ticks> allocations;
  Ticks allocated;
  /// R1 and R2, were the stations with asynchronous flows saturated; all stations if none has one.
  int active;
  Saturation fluid;
  Seconds frame;
  Saturation frames;
  /// R3 and R4; empty if the allocations leave too little room for them.
  std::optional<Seconds> longest_rotation;
  /// R5, which also needs every synchronous source to have a period of at least 2 T.
  double sync_load;
  double guaranteed_sync_load;
  bool periods_long_enough;
  /// The range of the outage after a lost token.
  Ticks shortest_outage;
  Ticks longest_outage;
  /// The bounds of the synchronous flows.
  std::vector<OfFlow> flows;
};

Guarantees guarantees_of(const TimedTokenRing& ring);

}  // namespace fddisim
