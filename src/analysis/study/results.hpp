#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/estimators/findings.hpp"
#include "analysis/queueing/throughput.hpp"
#include "analysis/study/experiment.hpp"
#include "models/timed_token/counters.hpp"

namespace fddisim {

/// The name under which all flows are reported together.
inline constexpr std::string_view all_flows = "all";

struct MissResult {
  std::string flow;
  /// Empty for all flows together if each has a deadline of its own.
  std::optional<Ticks> deadline;
  Finding finding;
};

/// Shares of the frames that arrive.
struct LostFrames {
  Estimate dropped;
  Estimate destroyed;
};

struct FlowResult {
  std::string name;
  /// In seconds.
  Estimate mean_wait;
  /// Those that are sent.
  Estimate frames_per_second;
  /// Empty if the ring cannot lose frames.
  std::optional<LostFrames> lost;
};

/// What only the timed-token protocol has.
struct MacOutcome {
  struct OutageBin {
    Ticks from;
    Ticks to;
    /// Of all outages.
    Estimate share;
  };

  Peaks longest;
  /// By Counter.
  std::array<Estimate, counter_names.size()> per_second;
  /// In seconds.
  Estimate mean_outage;
  /// The bins that are not empty.
  std::vector<OutageBin> outages;
};

/// The simulation held against a closed form.
struct Check {
  std::string name;
  double expected;
  double simulated;
  bool agrees;
};

/// The smallest deadline that is missed no more often than `miss`.
struct TargetResult {
  Probability miss;
  /// In seconds. `high` is infinite if no deadline was shown to meet the target.
  Estimate deadline;
};

/// The figures of a point that was run.
struct Outcome {
  Method method = Method::direct;
  /// Why, if the choice was automatic.
  std::string reason;
  Engine engine = Engine::event;
  /// The passes that the estimates rest on, and all others: pilot runs and warm-ups.
  Passes passes = 0;
  Passes overhead_passes = 0;
  /// Discarded at the start of each ring.
  Passes warmup = 0;

  /// All flows together come first.
  std::vector<MissResult> misses;
  /// In seconds. It has extrapolations only if there is no deadline.
  Finding mean_wait;
  Estimate utilisation;
  /// In seconds.
  Estimate rotation;
  std::optional<LostFrames> lost;
  std::vector<FlowResult> flows;
  std::optional<MacOutcome> mac;
  /// The least precise of the estimates that the precision applies to.
  Estimate least_precise;
  std::optional<TargetResult> target;

  std::optional<InjectionReport> injection;
  /// Which of `misses` the injection report is about; empty without a deadline.
  std::optional<std::size_t> injection_miss;
  std::optional<StrataReport> strata;
  std::optional<SplittingReport> splitting;
  std::vector<Check> checks;

  /// The figure by which methods are compared: the share of all frames that miss the last deadline,
  /// or the mean wait if there is none.
  [[nodiscard]] const Estimate& compared() const;
};

struct PointResult {
  Value::Map parameters;
  Probability token_loss;
  Probability confidence;
  Ticks ttrt{0};
  Capacity capacity{};
  /// Empty if the ring is overloaded.
  std::optional<Outcome> outcome;
  bool converged = false;
  std::vector<std::string> warnings;
  /// Wall-clock time.
  Seconds seconds{0};

  /// It has converged, and every cross-check agrees.
  [[nodiscard]] bool satisfactory() const;
};

}  // namespace fddisim
