#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "analysis/estimators/splitting/passages.hpp"

namespace fddisim {

using Features = std::array<float, Gauge::features>;

/// What a pilot run keeps of one copy at one cut.
struct Cut {
  Features features;
  std::uint8_t stage;
  /// The cut that it came from, which lies earlier in the list; -1 at the start of an excursion.
  std::int32_t previous;
  /// The weights with which it came, and with which its copies went on.
  double arrived;
  double departed = 0;
  /// What those scored before their next cuts, times their weights.
  double score = 0;
};

/// The score to expect from the rest of an excursion, as a multiple of that of a whole one.
///
/// States fall into cells by their regime and their hot level. Within a cell the logarithm of the
/// importance is linear in the features. It only steers: a poor fit costs time, and adds no bias.
struct Importance {
  /// The start of an excursion; then by its losses so far, during a recovery and after it.
  static constexpr std::size_t stages = 2 * most_told_losses + 3;
  static std::uint8_t stage_of(const Gauge& gauge, int losses, bool first);
  /// The importance jumps when a frame of the task arrives, and again when the usual level passes
  /// `goal`, after which a hit is nearly sure. So each stage has three regimes.
  static constexpr std::size_t regimes = 3 * stages;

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

  /// By temporal differences (Sutton, "Learning to predict by the methods of temporal
  /// differences"). The slopes start from those of `earlier`.
  static Importance fit(std::span<const Cut> cuts, float goal, const Importance& earlier);

  /// 0 where nothing is known.
  [[nodiscard]] double at(const Features& features, std::uint8_t stage) const;
  [[nodiscard]] std::size_t regime_of(const Features& features, std::uint8_t stage) const {
    if (stage == 0 || features[Gauge::level] <= 0) {
      return stage;
    }
    return (features[Gauge::usual_level] > goal ? 2 : 1) * stages + stage;
  }
  /// Null if the regime has none.
  [[nodiscard]] const Cell* cell_of(const Features& features, std::size_t regime) const;

  float goal = 0;
  /// By regime, from the lowest level up.
  std::array<std::vector<Cell>, regimes> cells;
};

}  // namespace fddisim
