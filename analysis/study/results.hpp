#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/estimators/findings.hpp"
#include "analysis/queueing/capacity.hpp"
#include "analysis/study/experiment.hpp"

namespace fddisim {

/// The name under which all flows are reported together.
inline constexpr std::string_view all_flows = "all";

/// What one cause adds to the miss probability of a joined study.
struct MissCause {
  /// `queueing_or_token_loss` is for methods that cannot tell the two apart. `more_faults` is for
  /// configurations with more faults than were listed.
  enum class On {
    queueing,
    token_loss,
    queueing_or_token_loss,
    reconfiguration,
    running_wrapped,
    cut_off,
    more_faults
  };
  static constexpr std::array<std::string_view, 7> names = {
      "queueing", "token_loss", "queueing_or_token_loss", "reconfiguration", "running_wrapped",
      "cut_off",  "more_faults"};

  On cause;
  Estimate estimate;

  [[nodiscard]] std::string_view name() const { return names.at(static_cast<std::size_t>(cause)); }
};

inline constexpr std::array<std::string_view, 4> loss_names = {"no loss", "one loss", "two losses",
                                                               "more"};

struct MissResult {
  std::string flow;
  /// Empty for all flows together if each has a deadline of its own.
  std::optional<Ticks> deadline;
  Finding finding;
  /// The miss probability by cause; only in a joined study.
  std::vector<MissCause> by_cause = {};

  /// The share of the misses that comes with each of `loss_names`; empty if that is not known.
  [[nodiscard]] std::vector<double> shares_by_losses() const;
};

/// Shares of the frames that arrive.
struct LostFrames {
  Estimate dropped;
  Estimate destroyed;
  /// Finite buffers make `dropped` one of the figures that were asked for.
  bool buffered = false;
};

struct FlowResult {
  std::string name;
  /// In seconds.
  Estimate mean_wait;
  /// Counts the frames that are sent.
  Estimate frames_per_second;
  /// Empty if the ring cannot lose frames.
  std::optional<LostFrames> lost;
};

/// What a study of a ring whose hardware fails has found out about the hardware.
struct JoinedReport {
  struct Group {
    /// Such as "wrapped".
    std::string_view state;
    /// The number of parts that are down.
    int faults;
    bool or_more;
    /// The number of configurations in the group; 0 if they were too many to list.
    std::int64_t configurations;
    double probability;
    /// The parts that are down in its likeliest configuration.
    std::string example;
    /// The group was not simulated, and all of its frames were added to the upper limits.
    bool bounded = false;
  };

  double repairs_per_hour = 0;
  double failures_per_hour = 0;
  /// The share of time that some station is out of reach, by formula.
  double unavailability = 0;
  /// The unavailability of the running rings, if they were left to fail by themselves.
  std::optional<Estimate> simulated_unavailability = {};
  /// If configurations were weighed: the chance that a change of the hardware comes before the last
  /// has settled.
  double overlap = 0;
  std::vector<Group> groups = {};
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
  /// Why the method ran, if the choice was automatic.
  std::string reason;
  Engine engine = Engine::event;
  /// The passes that the estimates rest on, and all others: pilot runs and warm-ups.
  Passes passes = 0;
  Passes overhead_passes = 0;
  /// Passes discarded at the start of each ring.
  Passes warmup = 0;

  /// The miss probabilities; those of all flows together come first.
  std::vector<MissResult> misses;
  /// In seconds. It has extrapolations only if there is no deadline.
  Finding mean_wait;
  Estimate utilisation;
  /// In seconds.
  Estimate rotation;
  std::optional<LostFrames> lost;
  std::vector<FlowResult> flows;
  OwnResults own;
  /// Set in a joined study. Then only `misses` and the passes cover all states of the hardware, and
  /// the other figures are those of the whole ring.
  std::optional<JoinedReport> joined;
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
  double floor = 0;
  Ticks ttrt{0};
  Capacity capacity{};
  /// Empty if the ring is overloaded.
  std::optional<Outcome> outcome;
  bool converged = false;
  /// Every figure that was asked for has its precision, or is negligible.
  bool answered = false;
  std::vector<std::string> warnings;
  /// Wall-clock time.
  Seconds seconds{0};
  /// What the protocol and the estimator add. They follow from `outcome`, so no checkpoint has
  /// them.
  Metrics protocol_metrics;
  Metrics method_metrics;

  /// Whether a share of frames is shown to lie below the floor.
  [[nodiscard]] bool negligible(const Estimate& share) const { return share.high < floor; }
  /// Whether the point is answered and every cross-check agrees.
  [[nodiscard]] bool satisfactory() const;
};

}  // namespace fddisim
