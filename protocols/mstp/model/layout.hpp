#pragma once

#include <array>
#include <vector>

#include "models/queues/queue_layout.hpp"
#include "protocols/mstp/formulas/rotation.hpp"
#include "protocols/mstp/model/events.hpp"
#include "sim/tail_sampler.hpp"

namespace fddisim::mstp {

/// What all running copies of a bus share.
struct Layout : QueueLayout {
  /// The totals that each flow of requests has: its answered reads and the seconds that they took,
  /// and its finished poll lists and the seconds that those took.
  enum class Total : std::size_t { answered, read_time, lists, list_time, count };
  static constexpr int nobody = -1;

  /// Where the frames of one source go.
  struct Route {
    /// Stations, in turn. Empty for broadcasts.
    std::vector<int> destinations;
    /// Null unless the frames are requests.
    const Distribution* reply;
    /// The requests of one poll list: a message, or else one for each destination.
    int list_length;
  };

  explicit Layout(Bus described);
  Layout(const Layout&) = delete;
  Layout& operator=(const Layout&) = delete;

  [[nodiscard]] Column column(Counter counter) const {
    return columns.own(static_cast<std::size_t>(counter));
  }
  /// The times that the token has wrapped round to a lower address.
  [[nodiscard]] Column rotations() const { return columns.own(counter_names.size()); }
  [[nodiscard]] Column column(std::size_t flow, Total total) const {
    return rotations() + 1 + flow * static_cast<std::size_t>(Total::count) +
           static_cast<std::size_t>(total);
  }

  Bus bus;
  std::vector<Member> members;
  /// The mean rotation with the traffic. It serves only for guesses.
  Seconds rotation;
  Ticks octet;
  Ticks short_frame;
  Ticks turnaround;
  /// The mean time on the wire from one bit error to the next; infinite if there are none.
  Seconds between_errors;
  FaultMix faults;
  /// Whether idle passes can be made without their events: no wait outlasts Tno_token.
  bool jumps;

  /// The station of each device. The nodes come first, and then a second device for each address
  /// that is ever duplicated.
  std::vector<int> station_of;
  /// For each address, its node and its second device, or `nobody`.
  std::array<int, wire::broadcast + 1> node_at;
  std::array<int, wire::broadcast + 1> duplicate_at;
  /// By feed.
  std::vector<Route> routes;
  /// By station: how splitting draws the long reply delays more often.
  std::vector<TailSampler> reply_tails;
};

}  // namespace fddisim::mstp
