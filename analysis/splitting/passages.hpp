#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "analysis/splitting/excursions.hpp"

namespace fddisim {

/// Excursions with more losses than this are steered like those with so many.
inline constexpr int most_distinct_losses = 3;

/// How often an excursion gets as far as each value of a few features, for each number of losses.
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
  /// The weight that has reached each bin, indexed by losses, feature and bin.
  std::array<std::array<std::vector<double>, features>, most_distinct_losses + 1> weights;
};

}  // namespace fddisim
