#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "sim/time.hpp"

namespace fddisim {

/// Pending events in a total order: by time, then by rank, then first scheduled, first served.
///
/// `Event` is plain data, so a copy of the queue is a copy of the future. One event waits outside
/// the heap: a model whose next event is usually the one it just scheduled, as a circulating
/// token's is, then pays nothing for the others.
template <class Event>
class EventQueue {
 public:
  struct Entry {
    Ticks due;
    std::uint64_t order;  // the rank in the top byte, a serial number below it
    Event event;
  };

  /// Adds an event. Among events due at the same tick, the lower `rank` comes first.
  [[gnu::always_inline]] void schedule(Ticks due, std::uint8_t rank, const Event& event) {
    if (holding_) {
      push(held_);
    }
    held_.due = due;
    held_.order = (std::uint64_t{rank} << 56U) | serial_++;
    held_.event = event;
    holding_ = true;
    next_due_ = std::min(next_due_, due);
  }

  /// Like `schedule`, but faster for an event that is unlikely to be the next.
  void schedule_distant(Ticks due, std::uint8_t rank, Event event) {
    push({due, (std::uint64_t{rank} << 56U) | serial_++, event});
    next_due_ = std::min(next_due_, due);
  }

  [[nodiscard]] bool empty() const { return !holding_ && heap_.empty(); }

  /// When the first event is due; Ticks::max() if there is none.
  [[nodiscard]] Ticks next_due() const { return next_due_; }

  /// Any pending event that passes a test; null if none does.
  template <class Test>
  [[nodiscard]] const Entry* find(const Test& test) const {
    if (holding_ && test(held_.event)) {
      return &held_;
    }
    const auto found = std::ranges::find_if(heap_, test, &Entry::event);
    return found != heap_.end() ? &*found : nullptr;
  }

  /// When the first event that passes a test is due; Ticks::max() if none does. The test gets the
  /// event and its time.
  template <class Test>
  [[nodiscard]] Ticks first_due(const Test& test) const {
    Ticks first = holding_ && test(held_.event, held_.due) ? held_.due : Ticks::max();
    for (const Entry& entry : heap_) {
      first = test(entry.event, entry.due) ? std::min(first, entry.due) : first;
    }
    return first;
  }

  /// Removes the first event. The queue must not be empty.
  Entry pop() {
    if (holding_ && (heap_.empty() || Later{}(heap_.front(), held_))) {
      holding_ = false;
      find_next_due();
      return held_;
    }
    std::pop_heap(heap_.begin(), heap_.end(), Later{});
    const Entry first = heap_.back();
    heap_.pop_back();
    find_next_due();
    return first;
  }

  /// Moves all events to a clock that starts at `origin`.
  void rewind(Ticks origin) {
    for (Entry& entry : heap_) {
      entry.due -= origin;
    }
    held_.due = holding_ ? held_.due - origin : Ticks{0};
    find_next_due();
  }

 private:
  struct Later {
    bool operator()(const Entry& left, const Entry& right) const {
      return left.due != right.due ? left.due > right.due : left.order > right.order;
    }
  };

  void find_next_due() {
    next_due_ = std::min(holding_ ? held_.due : Ticks::max(),
                         heap_.empty() ? Ticks::max() : heap_.front().due);
  }

  [[gnu::noinline]] void push(const Entry& entry) {
    heap_.push_back(entry);
    std::push_heap(heap_.begin(), heap_.end(), Later{});
  }

  std::vector<Entry> heap_;
  Entry held_{};
  bool holding_ = false;
  Ticks next_due_ = Ticks::max();
  std::uint64_t serial_ = 0;
};

}  // namespace fddisim
