#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "analysis/protocol/ring_model.hpp"
#include "analysis/sampling/settings.hpp"

namespace fddisim {

struct Search;

/// One point of a study: a ring, and how to estimate it.
struct Point {
  /// The values of the sweep's keys here.
  Value::Map parameters;
  /// The value of `ring.protocol`.
  std::string_view protocol;
  RingPtr ring;
  /// What the unit `ttrt` stands for.
  Ticks ttrt{0};
  /// The time that a byte takes.
  Seconds octet{0};
  /// The deadline that the study sets for flows without their own; it labels the flows together.
  std::vector<Ticks> deadlines;
  /// The flows were named, or are several, so that each gets a result of its own.
  bool flows_apart = false;
  /// If set, the study finds the smallest deadline that is missed no more often than this.
  std::optional<Probability> target;
  /// The percentiles of the wait that are asked for, such as 99.9.
  std::vector<double> percentiles;
  /// Set if the study has `find`. The ring is then that of one value of the range.
  std::shared_ptr<const Search> search;
  Settings settings;
  std::uint64_t seed = 1;
  /// The files that its traffic replays.
  std::vector<std::string> inputs;
  /// What the readers of its files have ignored or assumed. `check` and `run` both warn of it.
  std::vector<std::string> warnings;
  /// How those files were understood, for `check`.
  Metrics understood;
};

/// What `find` looks for: the largest or smallest value of a key that meets the requirements.
struct Search {
  std::string key;
  bool largest = true;
  /// The range, in the base unit, such as "s". A plain number has none.
  double least = 0;
  double most = 0;
  std::string unit;
  bool whole = false;
  /// The key is the chance of a fault, so that its orders of magnitude matter.
  bool chance = false;
  /// Misses only rise with the key, or only fall, so that the range needs no scan.
  bool monotonic = false;
  /// The point with this value of the key, and no search; or else why there is no such ring.
  std::function<std::variant<Point, std::string>(double)> point_at;
};

struct Experiment {
  /// The settings, defaults included. Written out, they are an experiment file again.
  Value resolved;
  std::vector<Point> points;
};

}  // namespace fddisim
