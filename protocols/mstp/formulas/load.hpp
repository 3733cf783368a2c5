#pragma once

#include <optional>
#include <vector>

#include "analysis/queueing/capacity.hpp"
#include "protocols/mstp/formulas/rotation.hpp"

// What the traffic does to the rotation, and how much of it a bus can carry.

namespace fddisim::mstp {

/// What one frame of a source takes, on average over its destinations.
struct Exchange {
  /// The time for which it holds the token up, with its reply and any repeats.
  Seconds time;
  /// The part of that in which frames of data are on the line.
  Seconds busy;
  /// The frames of its node that it takes: more than 1 if it is repeated in vain.
  double attempts;
  /// The share of those attempts that end in a time-out, and so end the visit.
  double unanswered;
  /// The postponed replies that it causes, by the station that sends them.
  std::vector<double> postponed;
};
Exchange exchange_of(const Bus& bus, const Flow& flow, int source);

/// The long-run means of a bus.
struct Load {
  Capacity capacity;
  Throughput throughput;
  /// The mean rotation: (M2 + the visits of saturated nodes) / (1 - the share of time that the
  /// other flows take). For one saturated router, this is the denominator of M8.
  Seconds rotation;
  /// The share of time that unsaturated flows hold the token up.
  double held;
  /// The frames a second of each flow.
  std::vector<double> rates;
  /// Whether `rotation` and `rates` are exact for a bus without faults.
  bool exact;
};
/// `fault_chance` is per pass, as Bus::fault_chance.
Load load_of(const Bus& bus, Probability fault_chance);

/// The mean time of a token pass without faults.
Seconds mean_pass_time(const Bus& bus);

/// The time without service that a forced fault brings to the node that it hits worst.
Distribution outage_law(const Bus& bus, Seconds rotation);

/// The longest that a frame of the flow can wait, or for a request, take until the end of its
/// reply, if nothing is damaged and nobody dies. Empty unless all sources of its nodes are
/// saturated, or periodic and slower than that.
std::optional<Seconds> longest_delay(const Bus& bus, const Flow& flow);

/// Whether no frames ever collide unless a fault strikes: all nodes are in time for each other, and
/// no address is duplicated.
bool is_orderly(const Bus& bus);

}  // namespace fddisim::mstp
