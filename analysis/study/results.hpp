#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/estimators/findings.hpp"
#include "analysis/queueing/capacity.hpp"
#include "analysis/spares.hpp"
#include "analysis/statistics/verdict.hpp"
#include "analysis/study/experiment.hpp"

namespace fddisim {

inline constexpr Seconds one_year = std::chrono::hours(8766);

/// The name under which all flows are reported together.
inline constexpr std::string_view all_flows = "all";

/// What one cause adds to a miss probability.
struct MissCause {
  using On = Cause;
  static constexpr std::array names = cause_names;

  On cause;
  Estimate estimate;

  [[nodiscard]] std::string_view name() const { return names.at(static_cast<std::size_t>(cause)); }
};

inline constexpr std::array<std::string_view, 4> loss_names = {"no loss", "one loss", "two losses",
                                                               "more"};

/// A share of frames, held against the most that it may be.
struct Judgement {
  /// Empty for all flows together if their requirements differ.
  std::optional<Probability> requirement;
  /// For all flows together, it is the worst of their verdicts.
  Verdict verdict;
};

/// The share of one station's frames that miss.
struct StationMisses {
  /// Counted from 0.
  int station;
  Estimate estimate;
};

struct MissResult {
  std::string flow;
  /// Empty for all flows together if each has a deadline of its own.
  std::optional<Ticks> deadline;
  Finding finding;
  /// The miss probability by cause, in a joined study or if the protocol tells causes apart.
  std::vector<MissCause> by_cause = {};
  /// Empty unless the study asks for them.
  std::vector<StationMisses> stations = {};

  // The rest follows from the above and from the ring; see `add_summary`.
  std::optional<Judgement> judgement = {};
  /// The number of misses in a year of 365.25 days.
  Estimate per_year = {};
  /// False for a deadline that only the search for a target has tried.
  bool asked = true;
  /// As in MissRule. For all flows together, what they have in common.
  bool on_delivery = false;
  int in_a_row = 1;
  /// What causes most of the misses, in words, and its share of them. Empty if that is not known.
  std::string main_cause = {};
  double main_cause_share = 0;

  /// The mean time from one miss to the next, in seconds.
  [[nodiscard]] Estimate time_between() const;
  /// The share of the misses that comes with each of `loss_names`; empty if that is not known.
  [[nodiscard]] std::vector<Estimate> shares_by_losses() const;
  /// The share of the misses that each of `by_cause` has; empty if there are no misses.
  [[nodiscard]] std::vector<Estimate> shares_by_cause() const;
};

/// Shares of the frames that arrive.
struct LostFrames {
  Estimate dropped;
  Estimate destroyed;
  /// Finite buffers make `dropped` one of the figures that were asked for.
  bool buffered = false;
  /// Of `dropped`, if the flow has a requirement and no deadline.
  std::optional<Judgement> judgement = {};
};

/// The smallest deadline that is missed no more often than `miss`.
struct TargetResult {
  Probability miss;
  /// In seconds. `high` is infinite if no deadline was shown to meet the target.
  Estimate deadline;
};

struct FlowResult {
  std::string name;
  /// In seconds.
  Estimate mean_wait;
  /// Counts the frames that are sent.
  Estimate frames_per_second;
  /// Empty if the ring cannot lose frames.
  std::optional<LostFrames> lost;
  /// Set if the flow has a target of its own.
  std::optional<TargetResult> target = {};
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
  /// The downtime that they save is the time in which some station is out of reach.
  SpareRanking spares = {};
};

/// The wait that a share of a flow's frames does not exceed. Lost frames wait for ever.
struct Percentile {
  std::string flow;
  /// That share, such as 99.9.
  double percent;
  /// In seconds. `high` is infinite if no wait was shown to be long enough.
  Estimate wait;
};

/// What the search of `find` has found.
struct Found {
  enum class Range {
    /// The range has values that meet the requirement, and beyond them values that fail it.
    boundary,
    all_meet,
    /// The end of the range that was asked for meets the requirement, but other values fail it.
    end_meets,
    none_meets,
    /// No value was shown to meet it, nor were all shown to fail.
    unknown
  };
  static constexpr std::array<std::string_view, 5> range_names = {
      "boundary", "all_meet", "end_meets", "none_meets", "unknown"};
  struct Trial {
    double value;
    Verdict verdict;
    /// The flow that is worst off, its share of misses and its requirement. There is no share if
    /// the ring is overloaded, or cannot be built.
    std::string flow = {};
    std::optional<Estimate> share = {};
    Probability requirement = {};
  };

  std::string key;
  bool largest = true;
  /// The base unit of all values, such as "s"; empty for a plain number.
  std::string unit;
  bool whole = false;
  Range range = Range::unknown;
  /// Its value is NaN if no value was found.
  Estimate value;
  /// False if the misses were seen both to rise and to fall over the range.
  bool monotonic = true;
  /// The value that the point's other figures belong to.
  double shown_at = 0;
  /// In the order in which they ran.
  std::vector<Trial> trials;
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
  /// Those of all flows together come first.
  std::vector<Percentile> percentiles;

  std::optional<InjectionReport> injection;
  /// Which of `misses` the injection report is about; empty without a deadline.
  std::optional<std::size_t> injection_miss;
  std::optional<StrataReport> strata;
  std::optional<SplittingReport> splitting;
  std::vector<Check> checks;

  /// The figure by which methods are compared: the share of all frames that miss the last deadline,
  /// or the mean wait if there is none.
  [[nodiscard]] const Finding& compared_finding() const;
  [[nodiscard]] const Estimate& compared() const { return compared_finding().estimate; }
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
  /// Every figure that was asked for has its precision, is negligible, or has its verdict.
  bool answered = false;
  /// Set if there is a requirement: the worst verdict of any flow. With `find`, whether some value
  /// meets it.
  std::optional<Verdict> verdict;
  std::optional<Found> found;
  /// For each station, the share of the line rate that it is offered; infinite if it is saturated.
  std::vector<double> station_loads;
  /// As RingModel::station_numbers.
  std::vector<int> station_numbers;
  std::vector<std::string> warnings;
  /// Wall-clock time.
  Seconds seconds{0};
  /// What the protocol and the estimator add. They follow from `outcome`, so no checkpoint has
  /// them.
  Metrics protocol_metrics;
  Metrics method_metrics;

  [[nodiscard]] int number_of(int station) const {
    return fddisim::number_of(station_numbers, station);
  }
  [[nodiscard]] bool has_traffic() const {
    return std::ranges::any_of(station_loads, [](double load) { return load > 0; });
  }
  /// Whether a share of frames is shown to lie below the floor.
  [[nodiscard]] bool negligible(const Estimate& share) const { return share.high < floor; }
  /// Whether the point is answered and every cross-check agrees.
  [[nodiscard]] bool satisfactory() const;
};

}  // namespace fddisim
