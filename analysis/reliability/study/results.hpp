#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/reliability/formulas/drdt.hpp"
#include "analysis/reliability/monte_carlo/effort.hpp"
#include "analysis/spares.hpp"
#include "analysis/value.hpp"

namespace fddisim::reliability {

/// How a formula relates to the exact figure. A bound is on the reliability.
enum class Standing { exact, approximation, lower_bound, upper_bound, published };
inline constexpr std::array<std::string_view, 5> standing_names = {
    "exact", "approximation", "lower bound", "upper bound", "published variant"};

/// The outcome of checking a simulation against a formula.
enum class CheckVerdict {
  /// There is only a formula, or only a simulation.
  unchecked,
  agrees,
  disagrees,
  /// The interval holds the exact figure, but would hold a very wrong one too.
  inconclusive,
  /// The formula does not claim to be exact, and there is no other.
  gap
};
inline constexpr std::array<std::string_view, 5> verdict_names = {
    "unchecked", "agrees", "disagrees", "inconclusive", "gap only"};

constexpr std::string_view name_of(Standing standing) {
  return standing_names.at(static_cast<std::size_t>(standing));
}
constexpr std::string_view name_of(CheckVerdict verdict) {
  return verdict_names.at(static_cast<std::size_t>(verdict));
}

/// An unreliability, an MTTF in hours or an unavailability, both analytic and simulated.
struct Figure {
  /// The value by the formula that the study asked for.
  std::optional<double> analytic = {};
  Standing standing = Standing::exact;
  /// Equal to `analytic` if that is exact, and otherwise by an exact formula, if there is one.
  std::optional<double> exact = {};
  std::optional<Simulated> simulated = {};

  /// Whether the simulated interval holds the exact figure.
  [[nodiscard]] CheckVerdict verdict() const;
  /// How far a formula that is not exact lies above the exact figure, or else above the simulated
  /// one, as a share of that.
  [[nodiscard]] std::optional<double> gap() const;
};

struct Bound {
  std::string_view name;
  Chance chance;
};

/// The network at one time.
struct Moment {
  /// Empty if no component has a failure rate, so that time does not matter.
  std::optional<Hours> time;
  /// The reliability by the formula that the study asked for.
  std::optional<Chance> chance = {};
  Figure unreliability = {};
  /// Upper bounds on the reliability.
  std::vector<Bound> bounds = {};
  /// For DRDT: the terminal reliability of each stage.
  std::vector<Chance> stages = {};
};

struct ComponentImportance {
  std::string component;
  /// The network's reliability with the component working, minus that with it down.
  double birnbaum;
  /// The component's own chance of being down.
  double unreliability;
};

/// A number that belongs to one topology, such as an improvement factor.
struct Fact {
  /// Its name in JSON and CSV, and its label in the terminal.
  std::string_view key;
  std::string_view label;
  /// Empty if there is no such number for this network.
  std::optional<double> value;
};

/// For FLBH: one of the successive link failures.
struct LinkFailure {
  /// The chance that it is fatal if the earlier ones were not.
  double fatal;
  /// The sets of so many dead links that the network survives, if they were counted.
  std::optional<double> tolerable_sets;
};

/// For DRDT: the minimal path sets to a stage.
struct StagePaths {
  double count;
  /// Empty if there are too many.
  std::vector<PathSet> sets;
};

/// The size of the exact engine's work: the most vertices on its frontier, and its diagram nodes.
struct EngineReport {
  std::size_t width;
  std::size_t states;
};

struct NetworkResult {
  Value::Map parameters;
  std::size_t sweep_index = 0;
  std::string name;
  std::string_view topology;
  /// Where the figures come from, such as "closed form".
  std::string method;
  Standing standing = Standing::exact;
  Probability confidence;
  /// False if the network fails even with every component working.
  bool connected = true;

  std::vector<Moment> moments;
  /// The mean time to failure, in hours. Empty if no component has a failure rate.
  std::optional<Figure> mttf;
  std::optional<Figure> unavailability;
  /// The components at the last of the moments, the most important first.
  std::vector<ComponentImportance> importance;
  SpareRanking spares;
  /// The components of some kind differ, or the network is a graph.
  bool irregular = false;

  std::vector<Fact> facts;
  std::vector<LinkFailure> link_failures;
  /// By stage, from the first.
  std::vector<StagePaths> paths;
  std::optional<EngineReport> engine;

  std::vector<Check> checks;
  /// Every figure has a formula or has reached its precision.
  bool converged = true;
  std::vector<std::string> warnings;
  /// Wall-clock time.
  Seconds seconds{0};

  /// Whether the result has converged, and no cross-check disagrees.
  [[nodiscard]] bool satisfactory() const;
};

/// Such as "154.8 h".
std::string hours_text(double hours);
/// Such as "unreliability at 5 h".
std::string name_of(const Moment& moment);

}  // namespace fddisim::reliability
