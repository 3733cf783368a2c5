#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/time_limit.hpp"

namespace fddisim::reliability {

/// A state of the frontier, packed so that equal states have equal words.
using Packed = std::vector<std::uint64_t>;

/// Numbers the distinct states of one level of a sweep. They lie end to end in one array, which
/// takes a third of the memory of a standard map and no allocation for each.
class StateTable {
 public:
  using State = std::span<const std::uint64_t>;

  [[nodiscard]] std::uint32_t size() const {
    return static_cast<std::uint32_t>(starts_.size() - 1);
  }
  [[nodiscard]] State operator[](std::uint32_t index) const {
    return {words_.data() + starts_[index], words_.data() + starts_[index + 1]};
  }
  [[nodiscard]] std::size_t bytes() const {
    return sizeof(std::uint64_t) * (words_.capacity() + starts_.capacity()) +
           sizeof(std::uint32_t) * buckets_.capacity();
  }

  void clear() {
    words_.clear();
    starts_.resize(1);
    std::ranges::fill(buckets_, vacant);
  }

  /// The number of a state, which is added if it is new. After OutOfTime, the table is of no more
  /// use.
  std::uint32_t index_of(State state, const TimeLimit& limit) {
    std::uint32_t& bucket = bucket_for(state);
    if (bucket != vacant) {
      return bucket;
    }
    bucket = size();
    for (const std::uint64_t word : state) {
      words_.push_back(word);
    }
    starts_.push_back(words_.size());
    if (3 * starts_.size() > buckets_.size()) {
      buckets_.assign(2 * buckets_.size(), vacant);
      for (std::uint32_t index = 0; index < size(); ++index) {
        limit.spend(1);
        bucket_for((*this)[index]) = index;
      }
    }
    return size() - 1;
  }

 private:
  static constexpr std::uint32_t vacant = ~std::uint32_t{0};

  /// The bucket that holds the state, or else the vacant one that would, by linear probing.
  std::uint32_t& bucket_for(State state) {
    std::uint64_t hash = 0;
    for (const std::uint64_t word : state) {
      hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
      hash ^= hash >> 32U;
    }
    for (hash = hash * 0xbf58476d1ce4e5b9U >> 32U;; ++hash) {
      std::uint32_t& bucket = buckets_[hash & (buckets_.size() - 1)];
      if (bucket == vacant || std::ranges::equal((*this)[bucket], state, std::equal_to<>{})) {
        return bucket;
      }
    }
  }

  Packed words_;
  std::vector<std::size_t> starts_ = {0};
  std::vector<std::uint32_t> buckets_ = std::vector<std::uint32_t>(16, vacant);
};

}  // namespace fddisim::reliability
