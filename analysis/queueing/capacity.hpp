#pragma once

#include <optional>

#include "sim/time.hpp"

namespace fddisim {

/// How near a ring is to what it can carry. Saturated sources take what is left, so they
/// never overload a ring.
struct Capacity {
  /// The load of the unsaturated sources, as a share of the line rate.
  double offered;
  /// The load, spread in the same way, at which a queue first grows without end.
  double limit;
  /// The station whose queue grows first, counted from 0, and its own part of `offered`.
  int station;
  double station_offered;
  /// That station's number, if stations are not simply numbered from 1.
  std::optional<int> address = {};

  [[nodiscard]] bool stable() const { return offered < limit; }
  [[nodiscard]] int station_number() const { return address.value_or(station + 1); }
  /// The station's part of `limit`.
  [[nodiscard]] double station_limit() const { return station_offered * limit / offered; }
};

/// The long-run means of a stable ring.
struct Throughput {
  /// The mean time of one token pass, outages included.
  Seconds pass_time;
  double utilisation;
  double frames_per_pass;
  /// The largest share of its service limit that any station needs for its offered frames.
  double queue_load;
};

}  // namespace fddisim
