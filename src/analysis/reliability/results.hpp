#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/reliability/formulas/drdt.hpp"
#include "analysis/reliability/injection/effort.hpp"
#include "analysis/study/results.hpp"

namespace fddisim::reliability {

/// What a formula claims. A bound is on the reliability.
enum class Standing { exact, approximation, lower_bound, upper_bound, published };
inline constexpr std::array<std::string_view, 5> standing_names = {
    "exact", "approximation", "lower bound", "upper bound", "published variant"};

enum class Verdict {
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
constexpr std::string_view name_of(Verdict verdict) {
  return verdict_names.at(static_cast<std::size_t>(verdict));
}

/// An unreliability, an MTTF in hours or an unavailability, from both sides.
struct Figure {
  /// By the formula that was asked for.
  std::optional<double> analytic = {};
  Standing standing = Standing::exact;
  /// The same as `analytic` if that is exact, and otherwise by another formula, if there is one.
  std::optional<double> exact = {};
  std::optional<Simulated> simulated = {};

  /// On the simulation against the exact figure.
  [[nodiscard]] Verdict verdict() const;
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
  /// Empty if nothing wears.
  std::optional<Hours> time;
  /// By the formula that was asked for.
  std::optional<Chance> chance = {};
  Figure unreliability = {};
  /// Upper bounds on the reliability.
  std::vector<Bound> bounds = {};
  /// For DRDT: the terminal reliability of each stage.
  std::vector<Chance> stages = {};
};

struct Importance {
  std::string component;
  double birnbaum;
  /// The component's own chance of being down.
  double unreliability;
};

/// A number that belongs to one topology, such as an improvement factor.
struct Fact {
  /// In JSON and CSV, and in the terminal.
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
  /// False if it fails even with every component working.
  bool connected = true;

  std::vector<Moment> moments;
  /// Empty if nothing wears.
  std::optional<Figure> mttf;
  std::optional<Figure> unavailability;
  /// At the last of the moments, the most important first.
  std::vector<Importance> importance;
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

  /// It has converged, and no cross-check disagrees.
  [[nodiscard]] bool satisfactory() const;
};

/// Such as "154.8 h".
std::string hours_text(double hours);

}  // namespace fddisim::reliability
