#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "analysis/estimators/headway.hpp"

namespace fddisim::cli {

/// What is known of a study's progress. Times are those since the study began.
struct Outlook {
  /// The one under way, and its number from 1.
  std::string task;
  std::size_t number = 0;
  std::size_t tasks = 1;
  Seconds begun{0};
  /// The task's last news, and when it came.
  Seconds heard{0};
  std::optional<Headway> headway = {};

  /// Such as "point 2 of 9: 4.871e-04 +- 1.2 %, about 3 min left". Tasks to come are taken to last
  /// as long as those so far.
  [[nodiscard]] std::string text(Seconds now) const;
  /// Such as "[#####---------------]". Each task has an equal part of it.
  [[nodiscard]] std::string bar(Seconds now) const;
};

}  // namespace fddisim::cli
