#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "models/jump/lap.hpp"
#include "protocols/drrn/model/drrn_ring.hpp"

namespace fddisim::drrn {

/// When the first copy of a free token reaches each live station and node of a closed ring.
class Timetable {
 public:
  static constexpr int nowhere = -1;

  /// A node that the token enters from another module, `delay` after it has left a station.
  struct Entry {
    std::size_t node;
    Ticks delay;
  };

  Timetable(const DrrnRing& ring, const Damage& damage, const std::vector<bool>& dead);

  [[nodiscard]] const Lap& lap() const { return lap_; }
  /// A station's place on the lap; `nowhere` for a dead station.
  [[nodiscard]] int place_of(int station) const {
    return places_[static_cast<std::size_t>(station)];
  }
  /// The nodes entered on the way from a place to the next.
  [[nodiscard]] std::span<const Entry> entries(int place) const {
    const auto index = static_cast<std::size_t>(place);
    return {entries_.data() + first_entry_[index], entries_.data() + first_entry_[index + 1]};
  }

 private:
  Lap trace_lap(const DrrnRing& ring, const Damage& damage, const std::vector<bool>& dead);
  Ticks trace_hop(const DrrnRing& ring, const Damage& damage, int from, int to);

  std::vector<int> places_;
  std::vector<Entry> entries_;
  std::vector<std::size_t> first_entry_;
  Lap lap_;
};

}  // namespace fddisim::drrn
