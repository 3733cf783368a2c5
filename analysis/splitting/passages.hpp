#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "analysis/splitting/excursions.hpp"

namespace fddisim {

/// Excursions with more losses than this are steered like those with so many.
inline constexpr int most_distinct_losses = 3;

/// States are steered apart by their *layer*: the losses so far, and the misses of the streak that
/// is under way.
inline std::size_t layer_of(const Forecast& forecast, int losses) {
  const int layer =
      std::min(losses, most_distinct_losses) + (most_distinct_losses + 1) * forecast.streak;
  return static_cast<std::size_t>(layer);
}

/// How often an excursion gets as far as each value of a few features, in each layer.
///
/// One over that chance is an importance function that needs no knowledge of where the misses lie:
/// it sends equally many copies to every level (Prellberg and Krawczyk, "Flat histogram version of
/// the pruned and enriched Rosenbluth method").
struct Passages {
  static constexpr std::size_t features = std::tuple_size_v<decltype(Path::maxima)>;

  /// Adds the path's weight to the values that it reaches for the first time.
  void note(const Forecast& forecast, Path& path);
  /// The chance of getting as far as the rarest of the forecast's values.
  [[nodiscard]] double chance(const Forecast& forecast, int losses) const;

  double excursions = 0;
  /// The weight that has reached each bin, indexed by layer, feature and bin.
  std::vector<std::array<std::vector<double>, features>> weights;
};

}  // namespace fddisim
