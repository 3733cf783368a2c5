#include "analysis/splitting/passages.hpp"

#include <algorithm>
#include <cmath>

namespace fddisim {
namespace {

/// Bins are a quarter of a step or a frame wide, and from 16 on they grow with the value.
std::int16_t bin_of(float value) {
  constexpr float even_bins = 64;
  const float quarters = std::clamp(4 * value, 0.0F, 1e15F);
  return static_cast<std::int16_t>(
      quarters < even_bins ? quarters : even_bins * (1 + std::log(quarters / even_bins)));
}

/// A flow that seldom sends needs both a long wait and a frame to suffer it.
std::array<float, Passages::features> values_of(const Forecast& forecast) {
  const auto& values = forecast.values;
  return {values[Forecast::hot_level],
          values[Forecast::level] > 0 ? values[Forecast::hot_level] : 0, values[Forecast::level],
          values[Forecast::crowd], values[Forecast::bursting]};
}

}  // namespace

void Passages::note(const Forecast& forecast, Path& path) {
  const auto values = values_of(forecast);
  const std::size_t layer = layer_of(forecast, path.losses);
  weights.resize(std::max(weights.size(), layer + 1));
  for (std::size_t index = 0; index < features; ++index) {
    const std::int16_t bin = bin_of(values[index]);
    std::int16_t& maximum = path.maxima[index];
    if (bin > maximum) {
      std::vector<double>& own = weights[layer][index];
      own.resize(std::max(own.size(), static_cast<std::size_t>(bin) + 1));
      std::for_each(own.begin() + maximum + 1, own.begin() + bin + 1,
                    [&](double& weight) { weight += path.weight; });
      maximum = bin;
    }
  }
}

double Passages::chance(const Forecast& forecast, int losses) const {
  double least = excursions;
  const auto values = values_of(forecast);
  const std::size_t layer = layer_of(forecast, losses);
  if (forecast.streak > 0 && (layer >= weights.size() || weights[layer].front().empty())) {
    // A longer streak than any seen is at least as rare as the longest that was.
    Forecast shorter = forecast;
    --shorter.streak;
    return chance(shorter, 0);
  }
  for (std::size_t index = 0; index < features && layer < weights.size(); ++index) {
    if (const std::vector<double>& own = weights[layer][index]; !own.empty()) {
      const auto bin = static_cast<std::size_t>(bin_of(values[index]));
      least = std::min(least, own[std::min(bin, own.size() - 1)]);
    }
  }
  return least / excursions;
}

}  // namespace fddisim
