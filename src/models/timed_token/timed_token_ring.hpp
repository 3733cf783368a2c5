#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "models/traffic.hpp"
#include "sim/probability.hpp"

namespace fddisim {

/// A fault at a chosen moment.
struct ScriptedFault {
  /// The first three strike at a token pass, the next two at a frame, and the last two at once.
  enum class Kind {
    token_loss,
    duplicate_token,
    holder_death,
    frame_error,
    claim_error,
    link_break,
    claim
  };

  Kind kind;
  /// It is armed at this time, or else at the token pass of this number, counted from 1.
  std::optional<Ticks> at;
  std::int64_t token = 0;
  /// It waits for a token or frame that this station sends. For the last two kinds, the station
  /// that is struck, or whose outgoing link is.
  std::optional<int> station = {};
  /// Of a break or a death.
  Ticks lasts{0};
};

struct MacFaults {
  /// These three are for each token pass, and add up to less than 1.
  Probability token_loss;
  Probability duplicate_token;
  Probability holder_death;
  /// How long a dead station neither sends nor repeats.
  Ticks downtime{0};
  /// These three are for each link. Bit errors strike tokens and frames of all kinds.
  Probability frame_error;
  Probability claim_error;
  Probability bit_error;
  /// Played only by a ring that starts at zero.
  std::vector<ScriptedFault> script;
};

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

  [[nodiscard]] int size() const { return static_cast<int>(stations.size()); }
  /// D: the time of an idle rotation.
  [[nodiscard]] Ticks latency() const;
  /// S: the sum of the synchronous allocations.
  [[nodiscard]] Ticks allocated() const;
  [[nodiscard]] Ticks claim_time() const { return frame_overhead + nearest_tick(4 * octet); }

  /// The shorter time wins, and then the higher address.
  [[nodiscard]] bool outbids(int station, int other) const;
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
