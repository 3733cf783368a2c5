#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/queueing/timed_token_bounds.hpp"

// What can be said of a timed-token ring without running it.

namespace fddisim {

struct Rule {
  enum class Verdict {
    kept,
    /// The ring runs, but is not one that the standard allows.
    outside_standard,
    /// The protocol cannot work.
    broken
  };

  std::string name;
  Verdict verdict;
  /// The figures; unless it is kept, also what would fit.
  std::string text;
  /// The dotted key of the setting to change.
  std::string key;
};

std::vector<Rule> rules_of(const TimedTokenRing& ring);

/// The rules that are not kept, as warnings.
std::vector<std::string> departures_of(const TimedTokenRing& ring);

/// The classic bounds, for a ring that breaks no rule.
struct Guarantees {
  struct OfFlow {
    std::string name;
    /// Without a fault, and with one lost token. Empty where nothing is guaranteed.
    std::optional<Seconds> worst_wait;
    std::optional<Seconds> worst_wait_after_loss;
    std::vector<Ticks> deadlines;
  };

  Ticks ttrt;
  /// Counted from 0.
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
  /// After a lost token.
  Ticks shortest_outage;
  Ticks longest_outage;
  /// The synchronous ones.
  std::vector<OfFlow> flows;
};

Guarantees guarantees_of(const TimedTokenRing& ring);

}  // namespace fddisim
