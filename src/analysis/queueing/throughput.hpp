#pragma once

#include <optional>
#include <vector>

#include "models/polling/polling_ring.hpp"
#include "sim/probability.hpp"

namespace fddisim {

/// How near a polling ring is to what it can carry. Saturated sources take what is left, so they
/// never overload a ring.
struct Capacity {
  /// The load of the other sources, as a share of the line rate.
  double offered;
  /// The load, spread in the same way, at which a queue first grows without end.
  double limit;
  /// That queue's station, counted from 0, and its own part of `offered`.
  int station;
  double station_offered;

  [[nodiscard]] bool stable() const { return offered < limit; }
  /// The station's part of `limit`.
  [[nodiscard]] double station_limit() const { return station_offered * limit / offered; }
};

/// The exact long-run means of a stable ring.
struct Throughput {
  /// Of one token pass, outages included.
  Seconds pass_time;
  double utilisation;
  double frames_per_pass;
  /// The largest share of its service limit that any station needs for its offered frames.
  double queue_load;
};

/// These two take `token_loss` in place of the ring's own.
Capacity capacity(const PollingRing& ring, Probability token_loss);
Throughput throughput(const PollingRing& ring, Probability token_loss);

/// What the sources of a station, other than saturated ones, offer.
struct StationLoad {
  /// Frames per second.
  double rate = 0;
  /// Share of the line rate.
  double load = 0;
  /// The sum of rate times second moment of the frame time, in seconds.
  double second_moment_rate = 0;
  /// The mean frame time of the station's saturated sources, which take turns; if it has any.
  std::optional<Seconds> saturated_frame;
};

std::vector<StationLoad> station_loads(const PollingRing& ring);

/// The frames that a flow's sources, other than saturated ones, offer in a second.
double flow_rate(const Flow& flow);

}  // namespace fddisim
