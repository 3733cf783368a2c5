#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "models/clock.hpp"

namespace fddisim::drrn {

/// A token, which may carry data, or a ballot.
struct Packet {
  static constexpr int nobody = -1;

  bool ballot = false;
  /// Set once the monitor has seen the token's data go by.
  bool flagged = false;
  /// The packet's ID: the monitor or candidate that issued it, and a stamp that rises with each
  /// packet that they issue.
  int origin = 0;
  std::int64_t stamp = 0;
  /// LPS: the last station that a token passed.
  int last_station = nobody;
  /// The sender, destination and sequence number of the data that a token carries.
  int sender = nobody;
  int destination = nobody;
  std::uint32_t sequence = 0;
  Ticks length{0};

  [[nodiscard]] bool occupied() const { return sender != nobody; }
};

/// The highest stamp that a station or a node has accepted, for each kind of frame and origin.
class StampTable {
 public:
  enum class Verdict {
    fresh,
    copy,
    /// A copy that has passed another station last.
    crossed,
    /// A known ID that comes too late to be a copy.
    stale,
    old
  };

  [[nodiscard]] Verdict classify(const Packet& packet, Ticks now, Ticks window) const {
    const auto known = std::ranges::find_if(entries_, Like{packet});
    if (known == entries_.end() || packet.stamp > known->stamp) {
      return Verdict::fresh;
    }
    if (packet.stamp < known->stamp) {
      return Verdict::old;
    }
    if (now - known->time > window) {
      return Verdict::stale;
    }
    return packet.last_station == known->last_station ? Verdict::copy : Verdict::crossed;
  }

  /// Records a packet. Its entry moves to the front, where the next search starts.
  void remember(const Packet& packet, Ticks now) {
    auto known = std::ranges::find_if(entries_, Like{packet});
    known = known != entries_.end() ? known : entries_.emplace(entries_.end());
    *known = entries_.front();
    entries_.front() = {packet.ballot, packet.origin, packet.last_station, packet.stamp, now};
  }

  void clear() { entries_.clear(); }

  void rewind(Ticks origin) {
    for (Entry& entry : entries_) {
      fddisim::rewind(entry.time, origin);
    }
  }

 private:
  struct Entry {
    bool ballot;
    int origin;
    int last_station;
    std::int64_t stamp;
    Ticks time;
  };

  struct Like {
    const Packet& packet;
    bool operator()(const Entry& entry) const {
      return entry.origin == packet.origin && entry.ballot == packet.ballot;
    }
  };

  std::vector<Entry> entries_;
};

}  // namespace fddisim::drrn
