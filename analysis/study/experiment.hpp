#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/protocol/ring_model.hpp"
#include "analysis/sampling/settings.hpp"

namespace fddisim {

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
  Settings settings;
  std::uint64_t seed = 1;
  /// The files that its traffic replays.
  std::vector<std::string> inputs;
  /// What the readers of its files have ignored or assumed. `check` and `run` both warn of it.
  std::vector<std::string> warnings;
  /// How those files were understood, for `check`.
  Metrics understood;
};

struct Experiment {
  /// The settings, defaults included. Written out, they are an experiment file again.
  Value resolved;
  std::vector<Point> points;
};

}  // namespace fddisim
