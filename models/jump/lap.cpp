#include "models/jump/lap.hpp"

#include <algorithm>
#include <numeric>

namespace fddisim {

Lap::Lap(std::span<const int> stations, std::span<const Ticks> hops)
    : size_(static_cast<int>(stations.size())),
      length_(std::accumulate(hops.begin(), hops.end(), Ticks{0})),
      laps_per_tick_((1 - 0x1p-50) / static_cast<double>(length_.count())),
      stations_(stations.begin(), stations.end()),
      offsets_(2 * hops.size() + 1) {
  for (std::size_t link = 0; link < 2 * hops.size(); ++link) {
    offsets_[link + 1] = offsets_[link] + hops[link % hops.size()];
  }
}

Lap::Visit Lap::last_visit(const Visit& start, std::int64_t most, Ticks until, Ticks extra) const {
  const Ticks lap = length_ + size_ * extra;
  const std::int64_t laps = std::min((until - start.time) / lap, most / size_);
  const Ticks left = until - start.time - laps * lap;
  const auto time_of = [&](int links) { return delay(start.place, links) + links * extra; };
  // A binary search, whose choices become conditional moves.
  int links = 0;
  for (auto count = static_cast<int>(std::min<std::int64_t>(most - laps * size_ + 1, size_));
       count > 1; count -= count / 2) {
    links += time_of(links + count / 2) <= left ? count / 2 : 0;
  }
  const int place = start.place + links;
  return {place < size_ ? place : place - size_, start.time + laps * lap + time_of(links),
          laps * size_ + links};
}

}  // namespace fddisim
