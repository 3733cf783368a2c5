#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "models/clock.hpp"
#include "models/jump/lap.hpp"

namespace fddisim {

/// An index of the times from which each place of a lap wants the token. It finds the token's next
/// stop in logarithmic time. It may name a stop too early, but never skips one: a place whose
/// frames have gone needs no update until the token has stopped there.
class DemandIndex {
 public:
  /// Rebuilds the index. `wants(place)` is the time from which that place wants the token.
  template <class Wants>
  void reset(int places, const Wants& wants) {
    leaves_ = std::bit_ceil(static_cast<std::size_t>(places));
    tree_.resize(2 * leaves_);
    waiting_.assign((leaves_ + word_bits - 1) / word_bits, 0);
    waiting_count_ = 0;
    for (int place = 0; place < places; ++place) {
      tree_[leaves_ + static_cast<std::size_t>(place)] = key(place, wants(place));
    }
    std::fill(tree_.begin() + static_cast<std::ptrdiff_t>(leaves_) + places, tree_.end(),
              never.count());
    for (std::size_t node = leaves_ - 1; node > 0; --node) {
      tree_[node] = std::min(tree_[2 * node], tree_[2 * node + 1]);
    }
  }

  /// An empty index needs a reset before any other use, and is free to copy.
  void clear() {
    tree_.clear();
    waiting_.clear();
  }
  [[nodiscard]] bool empty() const { return tree_.empty(); }

  /// To be called for each place at which the token has stopped.
  void update(int place, Ticks wants) {
    std::uint64_t& word = waiting_[word_of(place)];
    waiting_count_ -= (word & bit_of(place)) != 0 ? 1 : 0;
    word &= ~bit_of(place);
    set_leaf(place, key(place, wants));
  }

  /// No place wants the token before this time. Valid only if `next_stop` is never called.
  [[nodiscard]] Ticks earliest() const { return Ticks{tree_[1] & ~place_mask()}; }

  /// The first visit, from `start` on, at which the token may be of use; or else the last that
  /// skips at most `most` places and is not after `until`. `start` must not be after `until`, which
  /// must be within the clock's range of it.
  [[gnu::always_inline]] Lap::Visit next_stop(const Lap& lap, const Lap::Visit& start,
                                              std::int64_t most, Ticks until) {
    int best = 0;
    Ticks time = until + Ticks{1};
    std::int64_t skipped = 0;
    if (waiting_count_ > 0) {
      best = next_waiting(start.place);
      const int links = lap.links(start.place, best);
      time = start.time + lap.delay(start.place, links);
      skipped = links;
    }
    while (tree_[1] <= (std::min(time.count(), until.count()) | place_mask())) {
      const auto place = static_cast<int>(tree_[1] & place_mask());
      const Lap::Visit visit = lap.first_visit(start, place, earliest());
      const int sooner = -static_cast<int>(visit.time < time);  // all bits set, or none
      best += (place - best) & sooner;
      skipped += (visit.skipped - skipped) & sooner;
      time += Ticks{(visit.time - time).count() & sooner};
      waiting_[word_of(place)] |= bit_of(place);
      ++waiting_count_;
      set_leaf(place, never.count());
    }
    if (time > until || skipped > most) [[unlikely]] {
      const Lap::Visit last = lap.last_visit({start.place, start.time}, most, until);
      best = last.place;
      time = last.time;
      skipped = last.skipped;
    }
    return {best, time, skipped};
  }

 private:
  static constexpr std::size_t word_bits = 64;

  static std::size_t word_of(int place) { return static_cast<std::size_t>(place) / word_bits; }
  static std::uint64_t bit_of(int place) {
    return std::uint64_t{1} << (static_cast<std::size_t>(place) % word_bits);
  }

  /// A key is a time whose lowest bits, at most a few nanoseconds, are replaced by the place.
  [[nodiscard]] std::int64_t place_mask() const { return static_cast<std::int64_t>(leaves_ - 1); }
  [[nodiscard]] std::int64_t key(int place, Ticks time) const {
    return (time.count() & ~place_mask()) | place;
  }

  void set_leaf(int place, std::int64_t least) {
    std::int64_t* const tree = tree_.data();
    std::size_t node = leaves_ + static_cast<std::size_t>(place);
    for (; node > 1; node /= 2) {
      tree[node] = least;
      least = std::min(least, tree[node ^ 1U]);
    }
    tree[1] = least;
  }

  /// The first waiting place from `place` on, round the lap. Some place must be waiting.
  [[nodiscard]] int next_waiting(int place) const {
    const auto after = [&](std::size_t word) { return word + 1 == waiting_.size() ? 0 : word + 1; };
    std::size_t word = word_of(place);
    const std::uint64_t ahead = waiting_[word] & ~(bit_of(place) - 1);
    const std::uint64_t none_ahead =
        -static_cast<std::uint64_t>(ahead == 0);  // all bits set, or none
    word += (after(word) - word) & none_ahead;
    std::uint64_t bits = ahead | (waiting_[word] & none_ahead);
    while (bits == 0) {
      word = after(word);
      bits = waiting_[word];
    }
    return static_cast<int>(word * word_bits) + std::countr_zero(bits);
  }

  /// A tournament tree of the places that are not yet waiting: node 1 holds the least key.
  std::vector<std::int64_t> tree_;
  std::size_t leaves_ = 0;
  /// A bit for each place whose time has come.
  std::vector<std::uint64_t> waiting_;
  int waiting_count_ = 0;
};

}  // namespace fddisim
