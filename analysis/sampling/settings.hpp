#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "models/ring.hpp"
#include "sim/probability.hpp"
#include "sim/time.hpp"

namespace fddisim {

enum class Method { automatic, direct, injection, strata, splitting };
enum class Engine { automatic, event, vector };

/// The names in files and reports, in the order of the enumerators.
inline constexpr std::array<std::string_view, 5> method_names = {"auto", "direct", "injection",
                                                                 "strata", "splitting"};
inline constexpr std::array<std::string_view, 3> engine_names = {"auto", "event", "vector"};

constexpr std::string_view name_of(Method method) {
  return method_names.at(static_cast<std::size_t>(method));
}
constexpr std::string_view name_of(Engine engine) {
  return engine_names.at(static_cast<std::size_t>(engine));
}

/// The longest affected period.
inline constexpr Passes most_affected_passes = 10'000'000;

inline constexpr double default_floor = 1e-15;

/// When the work on a share that has a requirement ends, if that is not left to the precision.
struct VerdictRule {
  /// It ends once the share is sure to lie this many times below its requirement, or above it.
  double below = 1;
  double above = 1;
  /// Failing that, it ends at this precision.
  double precision = 0;
};

/// A station that misses this many times less often than its flow is left to a run of its own.
inline constexpr double rarer_station = 10;

/// Many stations would multiply the cost of a run. So where that is high, their intervals may be
/// this many times as wide as the precision.
inline constexpr double rougher_station = 3;

/// How to estimate one point of a study.
struct Settings {
  Method method = Method::automatic;
  Engine engine = Engine::automatic;
  /// How many passes a loss disturbs; found by a pilot run if empty.
  std::optional<Passes> affected_passes;
  /// The half-width to reach, as a share of the estimate.
  double precision = 0.1;
  Probability confidence{0.9};
  Seconds max_time{60};
  /// Run about this many token passes instead of stopping on precision.
  std::optional<Passes> passes;
  /// Further token-loss probabilities to answer from the same run.
  std::vector<Probability> extrapolate;
  /// Hold Injection Simulation's two streams against a sorted direct run.
  bool validate = false;
  /// A share whose upper limit is below this is negligible, and needs no more work.
  double floor = default_floor;
  /// An estimate that is shown to lie below this counts as precise enough.
  double ignore_below = 0;
  /// An estimate whose half-width is below this counts as precise enough.
  double slack = 0;
  /// After Injection Simulation, measure whether the pairs of losses that it ignores matter.
  bool check_pairs = true;
  /// Set if a run stops on its verdicts. It then makes no effort for sums of flows and for
  /// stations.
  std::optional<VerdictRule> until_verdict;

  /// `auto` takes a given affected period only as the least to try.
  [[nodiscard]] bool fixes_period() const { return affected_passes && method != Method::automatic; }
};

}  // namespace fddisim
