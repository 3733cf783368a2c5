#include "sim/distribution.hpp"

#include <array>
#include <cmath>
#include <functional>
#include <stdexcept>
#include <utility>

namespace fddisim {

struct Distribution::Histogram {
  std::vector<Bin> bins;
  /// For each bin, the highest 64-bit random number that picks it or one before it.
  std::vector<std::uint64_t> ends;
  /// For each value of a number's highest byte, the first bin that it can pick (Chen and Asau, "On
  /// generating random variates from an empirical distribution").
  std::array<std::uint32_t, 256> guide{};

  explicit Histogram(std::vector<Bin> sorted) : bins(std::move(sorted)) {
    double sum = 0;
    for (const Bin& bin : bins) {
      sum += bin.weight;
      ends.push_back(static_cast<std::uint64_t>(std::min(sum * 0x1p64, std::nextafter(0x1p64, 0))));
    }
    ends.back() = Random::max();
    for (std::uint64_t byte = 0; byte < guide.size(); ++byte) {
      guide.at(byte) =
          static_cast<std::uint32_t>(std::ranges::lower_bound(ends, byte << 56U) - ends.begin());
    }
  }
};

Distribution Distribution::constant(Ticks value) { return uniform(value, value); }

Distribution Distribution::uniform(Ticks low, Ticks high) {
  Distribution result;
  result.kind_ = low == high ? Kind::constant : Kind::uniform;
  result.min_ = low;
  result.max_ = high;
  result.mean_ = Seconds(low + high) / 2;
  return result;
}

Distribution Distribution::exponential(Seconds mean) {
  Distribution result;
  result.kind_ = Kind::exponential;
  result.max_ = nearest_tick(mean * exponential_reach);
  result.mean_ = mean;
  result.scale_ = mean;
  return result;
}

Distribution Distribution::histogram(std::vector<Bin> bins) {
  std::erase_if(bins, [](const Bin& bin) { return bin.weight <= 0; });
  if (bins.empty()) {
    throw std::invalid_argument("a histogram needs a bin with a positive weight");
  }
  if (bins.size() == 1) {
    return uniform(bins.front().low, bins.front().high);
  }
  std::ranges::stable_sort(bins, std::greater<>{}, &Bin::high);
  double total = 0;
  for (const Bin& bin : bins) {
    total += bin.weight;
  }
  Distribution result;
  result.kind_ = Kind::histogram;
  result.min_ = Ticks::max();
  for (Bin& bin : bins) {
    bin.weight /= total;
    result.min_ = std::min(result.min_, bin.low);
    result.max_ = std::max(result.max_, bin.high);
    result.mean_ += bin.weight * Seconds(bin.low + bin.high) / 2;
  }
  result.histogram_ = std::make_shared<const Histogram>(std::move(bins));
  return result;
}

Distribution Distribution::plus(Ticks extra) const {
  if (kind_ == Kind::exponential || extra == Ticks{0}) {
    Distribution result = *this;
    result.min_ += extra;
    result.max_ += extra;
    result.mean_ += extra;
    return result;
  }
  std::vector<Bin> shifted = bins();
  for (Bin& bin : shifted) {
    bin = {bin.low + extra, bin.high + extra, bin.weight};
  }
  return histogram(std::move(shifted));
}

Distribution Distribution::times(int factor) const {
  if (kind_ == Kind::exponential) {
    return exponential(factor * (mean_ - min_)).plus(factor * min_);
  }
  std::vector<Bin> scaled = bins();
  for (Bin& bin : scaled) {
    bin = {factor * bin.low, factor * bin.high, bin.weight};
  }
  return histogram(std::move(scaled));
}

std::vector<Distribution::Bin> Distribution::bins() const {
  if (kind_ == Kind::exponential) {
    return {};
  }
  return histogram_ ? histogram_->bins : std::vector<Bin>{{min_, max_, 1.0}};
}

std::span<const Distribution::Bin> Distribution::histogram_bins() const {
  return histogram_ ? histogram_->bins : std::span<const Bin>{};
}

double Distribution::rarest_weight(Seconds length) const {
  double rarest = 1;
  for (const Bin& bin : histogram_bins()) {
    rarest = bin.high > length ? std::min(rarest, bin.weight) : rarest;
  }
  return rarest;
}

double Distribution::variance() const {
  const double mean = in_seconds(mean_);
  if (kind_ == Kind::exponential) {
    return std::pow(in_seconds(mean_ - min_), 2);
  }
  double sum = 0;
  for (const Bin& bin : bins()) {
    const double offset = in_seconds(bin.low + bin.high) / 2 - mean;
    const double width = in_seconds(bin.high - bin.low);
    sum += bin.weight * (offset * offset + width * width / 12);
  }
  return sum;
}

double Distribution::second_moment() const {
  return variance() + in_seconds(mean_) * in_seconds(mean_);
}

Ticks Distribution::draw_from_histogram(Random& random) const {
  const std::uint64_t point = random();
  std::size_t index = histogram_->guide[point >> 56U];
  while (histogram_->ends[index] < point) {
    ++index;
  }
  const Bin& bin = histogram_->bins[index];
  return bin.low == bin.high ? bin.low : between(bin.low, bin.high, random);
}

Ticks Distribution::exceeded_with(Probability chance) const {
  double left = chance.value();
  if (kind_ == Kind::exponential) {
    return min_ + nearest_tick((mean_ - min_) * std::min(-std::log(left), exponential_reach));
  }
  if (!histogram_) {
    return max_ - nearest_tick((max_ - min_) * left);
  }
  for (const Bin& bin : histogram_->bins) {
    if (left < bin.weight) {
      return bin.high - nearest_tick((bin.high - bin.low) * (left / bin.weight));
    }
    left -= bin.weight;
  }
  return histogram_->bins.back().low;
}

Ticks Distribution::draw_at_least(Ticks age, Random& random) const {
  if (age <= min_) {
    return draw(random);
  }
  if (kind_ == Kind::exponential) {
    return age - min_ + draw(random);
  }
  if (!histogram_) {
    return between(age, std::max(age, max_), random);
  }
  const auto weight_left = [&](const Bin& bin) {
    const auto ticks_from = [&](Ticks low) {
      return static_cast<double>(std::max<std::int64_t>((bin.high - low).count() + 1, 0));
    };
    return bin.weight * ticks_from(std::max(age, bin.low)) / ticks_from(bin.low);
  };
  double left = 0;
  for (const Bin& bin : histogram_->bins) {
    left += weight_left(bin);
  }
  left *= random.uniform();
  for (const Bin& bin : histogram_->bins) {
    if ((left -= weight_left(bin)) < 0) {
      return between(std::max(age, bin.low), bin.high, random);
    }
  }
  return std::max(age, max_);
}

Ticks Distribution::draw_residual(Random& random) const {
  if (memoryless()) {
    return draw(random);
  }
  // A random instant falls into a gap in proportion to the gap's length, and then anywhere in it.
  while (true) {
    const Ticks instant = between(Ticks{0}, max_, random);
    if (instant <= draw(random)) {
      return instant;
    }
  }
}

bool Distribution::operator==(const Distribution& other) const {
  return kind_ == other.kind_ && mean_ == other.mean_ && min_ == other.min_ &&
         bins() == other.bins();
}

}  // namespace fddisim
