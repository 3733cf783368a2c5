#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "models/traffic.hpp"

namespace fddisim {

/// The finite buffers of a ring: lists of frames, first in, first out. They share one store, so
/// that a copy of them all is two block copies.
class Buffers {
 public:
  explicit Buffers(std::size_t count) : lists_(count) {}

  [[nodiscard]] std::size_t count() const { return lists_.size(); }
  [[nodiscard]] std::size_t size(std::size_t buffer) const { return lists_[buffer].size; }
  /// The oldest frame. The buffer must not be empty.
  [[nodiscard]] const Frame& front(std::size_t buffer) const {
    return store_[lists_[buffer].first].frame;
  }
  Frame& front(std::size_t buffer) { return store_[lists_[buffer].first].frame; }

  void push(std::size_t buffer, const Frame& frame) {
    if (vacant_ == store_.size()) {
      store_.push_back({frame, vacant_ + 1});
    }
    const std::uint32_t place = vacant_;
    vacant_ = store_[place].next;
    store_[place].frame = frame;
    List& list = lists_[buffer];
    (list.size++ == 0 ? list.first : store_[list.last].next) = place;
    list.last = place;
  }

  void pop(std::size_t buffer) {
    List& list = lists_[buffer];
    const std::uint32_t place = list.first;
    list = {store_[place].next, list.last, list.size - 1};
    store_[place].next = vacant_;
    vacant_ = place;
  }

  /// Calls back with each frame of a buffer, oldest first.
  template <class Self, class Visit>
  static void for_each(Self& self, std::size_t buffer, const Visit& visit) {
    std::uint32_t place = self.lists_[buffer].first;
    for (std::size_t left = self.size(buffer); left > 0; --left, place = self.store_[place].next) {
      visit(self.store_[place].frame);
    }
  }

 private:
  struct Link {
    Frame frame;
    std::uint32_t next;
  };
  struct List {
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    std::uint32_t size = 0;
  };

  std::vector<List> lists_;
  std::vector<Link> store_;
  /// The first of a list of vacant places, which ends with the place after the store's last.
  std::uint32_t vacant_ = 0;
};

}  // namespace fddisim
