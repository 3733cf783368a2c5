#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "models/ring.hpp"

namespace fddisim {

/// A class of rings that look alike. Small numbers, which index tables.
using Cell = std::uint32_t;

/// Sorts rings into cells by three things: the level that the age of their oldest frame has
/// reached, the crowd of waiting sources, and the layer: no, one or several recent losses.
class Cells {
 public:
  /// For copies that are of no interest.
  static constexpr Cell ignored = 0;

  /// Levels are even up to the deadline. Where that would make them wider than `widest`, so that a
  /// copy would hardly ever climb one, the lowest ages get levels of that width as well.
  Cells(Seconds deadline, Seconds widest)
      : even_(deadline / even_levels),
        fine_(std::min(widest, even_)),
        fine_levels_(fine_ < even_ ? std::floor(std::min(2 * even_levels, deadline / fine_)) : 0) {}

  [[nodiscard]] Seconds narrowest_level() const { return fine_; }

  struct Look {
    Cell cell;
    Cell level;
  };

  [[nodiscard]] Look look_at(const Gauge& gauge, int losses) const {
    const Cell level = static_cast<Cell>(std::min(gauge.oldest / even_, even_levels)) +
                       static_cast<Cell>(std::min(gauge.oldest / fine_, fine_levels_));
    // Counts vary as their square root, so this is 0.4 standard deviations for each crowd.
    const auto crowd = static_cast<Cell>(5 * std::sqrt(static_cast<float>(gauge.backlogged)));
    const Cell layer = std::min(static_cast<Cell>(losses), layers - 1);
    return {1 + crowd * crowd_stride() + level * layers + layer, level};
  }

  [[nodiscard]] Cell level_of(Cell cell) const {
    return cell == ignored ? 0 : (cell - 1) % crowd_stride() / layers;
  }

  /// The same cell at the level, or with the crowd, just below; `ignored` if there is none.
  [[nodiscard]] Cell younger(Cell cell) const {
    return level_of(cell) > 0 ? cell - layers : ignored;
  }
  [[nodiscard]] Cell less_crowded(Cell cell) const {
    return cell > crowd_stride() ? cell - crowd_stride() : ignored;
  }

 private:
  static constexpr Cell layers = 3;
  static constexpr double even_levels = 24;

  [[nodiscard]] Cell crowd_stride() const {
    return static_cast<Cell>(even_levels + fine_levels_ + 1) * layers;
  }

  Seconds even_;
  Seconds fine_;
  double fine_levels_;
};

}  // namespace fddisim
