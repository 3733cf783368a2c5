#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "models/faults.hpp"
#include "models/timed_token/route.hpp"
#include "models/traffic.hpp"
#include "sim/probability.hpp"

namespace fddisim {

/// An FDDI ring that runs the timed-token protocol.
struct TimedTokenRing {
  struct Station {
    /// Its bid for the TTRT.
    Ticks t_req;
    std::uint64_t address;
    /// H: what it may send of synchronous frames in a visit.
    Ticks sync_allocation;
    /// Its own latency, and that of the fibre to the next station. Positive.
    Ticks hop;
  };

  std::vector<Station> stations;
  /// Already counted in the hops.
  double fibre_km = 0;
  Ticks tvx{0};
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
  /// If parts of it can fail. The stations' hops are those of the plant when it is whole.
  std::optional<Plant> plant = {};

  [[nodiscard]] int size() const { return static_cast<int>(stations.size()); }
  /// D: the time of an idle rotation.
  [[nodiscard]] Ticks latency() const;
  /// S: the sum of the synchronous allocations.
  [[nodiscard]] Ticks allocated() const;
  [[nodiscard]] Ticks claim_time() const { return frame_overhead + nearest_tick(4 * octet); }

  /// The shorter time wins, and then the higher address.
  [[nodiscard]] bool outbids(int bidder, int rival) const;
  /// The station that wins every claim.
  [[nodiscard]] int winner() const;
  /// T: the TTRT that the stations agree on.
  [[nodiscard]] Ticks ttrt() const;

  /// That a pass loses the token, by bit errors too.
  [[nodiscard]] Probability token_loss() const;
  /// That a pass has a fault of any kind.
  [[nodiscard]] Probability token_fault() const;
  /// -log of the chance that a data frame of this length, or a claim frame, crosses a link
  /// unharmed.
  [[nodiscard]] double frame_hazard(Seconds length) const;
  [[nodiscard]] double claim_hazard() const;
};

}  // namespace fddisim
