#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "models/faults.hpp"
#include "models/traffic.hpp"
#include "protocols/timed_token/model/route.hpp"
#include "sim/probability.hpp"

namespace fddisim {

/// A Fiber Distributed Data Interface (FDDI) ring, whose medium access control (MAC) is the
/// timed-token protocol. The stations bid for a target token rotation time (TTRT) in a claim.
/// docs/timed-token.md numbers the rules.
struct TimedTokenRing {
  struct Station {
    /// T_Req: its bid for the TTRT.
    Ticks t_req;
    std::uint64_t address;
    /// H: what it may send of synchronous frames in a visit.
    Ticks sync_allocation;
    /// Its own latency, and that of the fibre to the next station. Positive.
    Ticks hop;
  };

  std::vector<Station> stations;
  /// The length of the fibre, whose delay is already part of the hops.
  double fibre_km = 0;
  /// TVX, the valid-transmission timer: a station claims after this long without a valid frame or
  /// token.
  Ticks tvx{0};
  /// T_Max: a claim that has not finished after this long turns into a beacon.
  Ticks t_max{0};
  /// For each priority, the holding time that must be left for a frame to start.
  std::array<Ticks, Access::priorities> thresholds{};
  /// The times on the wire of an octet, a token, and what a frame has besides its data.
  Seconds octet{0};
  Ticks token_time{0};
  Ticks frame_overhead{0};
  /// Frame times include the overhead.
  std::vector<Flow> flows;
  MacFaults faults;
  /// Present if parts of the ring can fail. The stations' hops are those of the plant when it is
  /// whole.
  std::optional<Plant> plant = {};

  [[nodiscard]] int size() const { return static_cast<int>(stations.size()); }
  /// D: the time of an idle rotation.
  [[nodiscard]] Ticks latency() const;
  /// S: the sum of the synchronous allocations.
  [[nodiscard]] Ticks allocated() const;
  /// Transmission time of a claim frame, whose data is a bid of 4 octets.
  [[nodiscard]] Ticks claim_time() const { return frame_overhead + nearest_tick(4 * octet); }

  /// Whether `bidder` beats `rival` in a claim: the shorter T_Req wins, then the higher address.
  [[nodiscard]] bool outbids(int bidder, int rival) const;
  /// The station that wins every claim.
  [[nodiscard]] int winner() const;
  /// T: the TTRT that the stations agree on.
  [[nodiscard]] Ticks ttrt() const;

  /// The chance that a pass destroys the token, by `faults.token_loss` or by a bit error.
  [[nodiscard]] Probability token_destroyed() const;
  /// The chance that a pass has a fault of any kind. Estimators treat them all as token losses.
  [[nodiscard]] Probability token_loss() const;
  /// -log of the chance that a data frame of this length, or a claim frame, crosses a link
  /// unharmed.
  [[nodiscard]] double frame_hazard(Seconds length) const;
  [[nodiscard]] double claim_hazard() const;
};

}  // namespace fddisim
