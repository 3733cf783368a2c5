#pragma once

#include <limits>
#include <vector>

#include "models/traffic.hpp"
#include "sim/probability.hpp"

namespace fddisim {

/// How much a station may send while it holds the token.
struct Service {
  static constexpr int unlimited = std::numeric_limits<int>::max();

  /// At most this many frames.
  int limit = 1;
  /// Only frames that were there when the token came.
  bool gate = false;

  static constexpr Service limited(int frames) { return {frames, false}; }
  static constexpr Service gated() { return {unlimited, true}; }
  static constexpr Service exhaustive() { return {unlimited, false}; }

  bool operator==(const Service&) const = default;
};

/// Where a lost token turns up again.
struct TokenReturn {
  enum class Rule { random, next, fixed };

  Rule rule = Rule::random;
  /// The station for the rule `fixed`, counted from 0.
  int station = 0;

  /// `next` is the station that the token was on its way to.
  int draw(int next, int stations, Random& random) const {
    if (rule == Rule::random) {
      return random.below(stations);
    }
    return rule == Rule::next ? next : station;
  }
};

struct Faults {
  /// The chance that a pass loses the token.
  Probability token_loss;
  /// The outage after a loss: time-out, claim and re-initialisation together. Zero if not given.
  Distribution recovery;
  TokenReturn token_return;
};

/// The polling abstraction of a token ring. One pass is a visit to a station, in which it sends
/// what its service allows, and the switch-over to the next, in which the token may get lost.
struct PollingRing {
  /// The service discipline of each station.
  std::vector<Service> service;
  /// The time to pass the token to the next station. Its mean must be positive.
  Distribution switchover;
  /// A saturated source needs limited service at its station.
  std::vector<Flow> flows;
  Faults faults;

  [[nodiscard]] int stations() const { return static_cast<int>(service.size()); }
};

}  // namespace fddisim
