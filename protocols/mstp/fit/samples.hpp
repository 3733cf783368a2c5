#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

namespace fddisim::mstp::fit {

/// The value below which a share of the samples lies; 0 if there are none.
template <class T>
T quantile(std::vector<T> samples, double share) {
  if (samples.empty()) {
    return T{};
  }
  const auto at =
      samples.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(samples.size()));
  std::ranges::nth_element(samples, at);
  return *at;
}

template <class T>
T median(const std::vector<T>& samples) {
  return quantile(samples, 0.5);
}

/// 0 if there are no samples.
template <class T>
T mean(const std::vector<T>& samples) {
  return std::accumulate(samples.begin(), samples.end(), T{}) /
         static_cast<double>(std::max<std::size_t>(samples.size(), 1));
}

/// `part` over `whole`; 0 if the whole is.
template <class A, class B>
double share_of(A part, B whole) {
  return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

template <class T>
struct Bin {
  T value;
  std::size_t count;
};

/// A histogram with the samples' mean, in rising order: at most so many bins, each of which has the
/// mean of its samples. Samples within `same` of each other stay in one bin.
template <class T>
std::vector<Bin<T>> histogram(std::vector<T> samples, std::size_t most_bins, T same) {
  std::ranges::sort(samples);
  std::vector<Bin<T>> bins;
  for (auto from = samples.begin(); from != samples.end();) {
    const auto bins_left = static_cast<std::ptrdiff_t>(most_bins - bins.size());
    const auto last = from + (samples.end() - from - 1) / bins_left;
    // A value that fills the rest of this bin gets the next one to itself.
    const auto first_alike = std::lower_bound(from, last, *last - same);
    const bool defer = bins_left > 1 && first_alike != from && last[1] <= *last + same;
    const auto to = defer ? first_alike : std::upper_bound(last, samples.end(), *last + same);
    bins.push_back({mean(std::vector<T>(from, to)), static_cast<std::size_t>(to - from)});
    from = to;
  }
  return bins;
}

}  // namespace fddisim::mstp::fit
