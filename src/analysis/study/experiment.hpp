#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "analysis/estimators/settings.hpp"
#include "analysis/study/protocols.hpp"

namespace fddisim {

/// A setting as the user would write it, kept so that reports can repeat it.
struct Value {
  using List = std::vector<Value>;
  struct Entry;
  using Map = std::vector<Entry>;

  std::variant<std::monostate, bool, std::uint64_t, double, std::string, List, Map> content;
};

struct Value::Entry {
  std::string key;
  Value value;
};

/// One point of a study: a ring, and how to estimate it.
struct Point {
  /// The values of the sweep's keys here.
  Value::Map parameters;
  RingModel ring;
  /// What the unit `ttrt` stands for.
  Ticks ttrt{0};
  /// The time that a byte takes.
  Seconds octet{0};
  /// The deadline that the study sets for flows without their own; it labels the flows together.
  std::vector<Ticks> deadlines;
  /// The flows were named, or are several, so that each gets a result of its own.
  bool flows_apart = false;
  /// Find the smallest deadline that is missed no more often than this.
  std::optional<Probability> target;
  Settings settings;
  std::uint64_t seed = 1;
  /// The files that it replays.
  std::vector<std::string> inputs;
};

struct Experiment {
  /// The settings, defaults included. Written out, they are an experiment file again.
  Value resolved;
  std::vector<Point> points;
};

}  // namespace fddisim
