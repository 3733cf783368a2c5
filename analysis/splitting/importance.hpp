#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "analysis/splitting/passages.hpp"

namespace fddisim {

/// See ImportanceFunction::stage_of.
using Stage = std::uint16_t;
using Features = std::array<float, Forecast::features>;

/// What a pilot run keeps of one copy of a ring at a cut: a moment at which the copy is paused, and
/// may be multiplied or dropped.
struct Cut {
  Features features;
  Stage stage;
  /// The index of this copy's previous Cut in the pilot's list; -1 at the start of an excursion.
  std::int32_t previous;
  /// The weight with which the copy arrived, and the total weight with which its copies went on.
  double arrived;
  double departed = 0;
  /// The weighted score of its copies before their next cuts.
  double score = 0;
};

/// The score to expect from the rest of an excursion, as a multiple of that of a whole one.
///
/// States fall into cells by their regime and their hot level. Within a cell the logarithm of the
/// importance is linear in the features. It only steers: a poor fit costs time, and adds no bias.
struct ImportanceFunction {
  /// Stage 0 is the start of an excursion. Then each layer has two: during a recovery, and after
  /// it.
  static Stage stage_of(const Forecast& forecast, int losses, bool first);
  /// The importance jumps when a frame of the task arrives, and again when the usual level passes
  /// `goal`, after which a hit is nearly sure. So each stage has three regimes.
  static constexpr std::size_t regimes_of_a_stage = 3;

  struct Cell {
    /// The lowest hot level that belongs to it.
    float from = 0;
    Features centre{};
    Features slopes{};
    /// The linear part is kept to the range in which it was fitted.
    float lowest = 0;
    float highest = 0;
    double factor = 0;

    [[nodiscard]] float linear_part(const Features& features) const;
  };

  /// Fits the function by temporal differences (Sutton, "Learning to predict by the methods of
  /// temporal differences"). The slopes start from those of `earlier`.
  static ImportanceFunction fit(std::span<const Cut> cuts, float goal,
                                const ImportanceFunction& earlier);

  /// The importance of a state; 0 where nothing is known.
  [[nodiscard]] double at(const Features& features, Stage stage) const;
  [[nodiscard]] std::size_t regime_of(const Features& features, Stage stage) const {
    if (stage == 0 || features[Forecast::level] <= 0) {
      return regimes_of_a_stage * stage;
    }
    return regimes_of_a_stage * stage + (features[Forecast::usual_level] > goal ? 2 : 1);
  }
  /// The cell of a state; null if the regime has no cells.
  [[nodiscard]] const Cell* cell_of(const Features& features, std::size_t regime) const;

  float goal = 0;
  /// The cells of each regime, from the lowest level up.
  std::vector<std::vector<Cell>> cells;
};

}  // namespace fddisim
