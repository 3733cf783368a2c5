#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "analysis/sampling/progress.hpp"

namespace fddisim::app {

/// Such as "point 2 of 9". `index` counts from 0.
std::string point_name(std::size_t index, std::size_t points);

/// What is known of a study's progress. Times are those since the study began.
struct SweepStatus {
  /// The task under way, and its number from 1.
  std::string task;
  std::size_t number = 0;
  std::size_t tasks = 1;
  Seconds begun{0};
  /// When the task last reported its progress, and what it reported.
  Seconds heard{0};
  std::optional<Progress> progress = {};

  /// Such as "point 2 of 9: 4.871e-04 +- 1.2 %, about 3 min left". Tasks to come are taken to last
  /// as long as those so far.
  [[nodiscard]] std::string text(Seconds now) const;
  /// Such as "[#####---------------]". Each task has an equal part of it.
  [[nodiscard]] std::string bar(Seconds now) const;
};

}  // namespace fddisim::app
