#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "sim/probability.hpp"
#include "sim/time.hpp"

// What can go wrong in a protocol that recovers by itself.

namespace fddisim {

/// A fault at a chosen moment.
struct ScriptedFault {
  enum class Kind {
    // Faults that wait for a token or a frame to strike.
    token_loss,
    duplicate_token,
    holder_death,
    frame_error,
    claim_error,
    // Faults that strike at once.
    link_break,
    claim,
    failure,
    repair,
    /// This and the values after it are a protocol's own; see `own_kind`.
    first_own
  };

  /// The n-th kind, from 0, that a protocol defines for itself.
  static constexpr Kind own_kind(int n) { return Kind{static_cast<int>(Kind::first_own) + n}; }

  Kind kind;
  /// The fault is armed at time `at`, or else at token pass number `token`, counted from 1.
  std::optional<Ticks> at;
  std::int64_t token = 0;
  /// The station whose token or frame it waits for; or that is struck, or whose outgoing link is.
  std::optional<int> station = {};
  /// Duration of the fault. A failure that lasts 0 is not repaired by the script.
  Ticks lasts{0};
  /// The hardware part that fails or is repaired.
  std::size_t part = 0;
};

/// Takes out the first armed fault of a kind that waits for this sender.
std::optional<ScriptedFault> take_armed(std::vector<ScriptedFault>& armed, ScriptedFault::Kind kind,
                                        int sender);

/// The random and scripted faults of a medium access control (MAC) protocol.
struct MacFaults {
  /// Chances per token pass of a loss, a duplicate and a holder's death. Their sum is below 1.
  Probability token_loss;
  Probability duplicate_token;
  Probability holder_death;
  /// How long a dead station neither sends nor repeats.
  Ticks downtime{0};
  /// Chances per link of an error in a data frame, in a claim frame, and in a bit. Bit errors
  /// strike tokens and frames of all kinds.
  Probability frame_error;
  Probability claim_error;
  Probability bit_error;
  /// Played only by a ring that starts at zero.
  std::vector<ScriptedFault> script;

  /// -log of the chance that a frame of so many octets crosses a link unharmed by bit errors, and
  /// by another error of this chance.
  [[nodiscard]] double hazard(double octets, Probability error) const;
};

/// The faults that can strike a token pass. At most one of them does.
class FaultMix {
 public:
  explicit FaultMix(std::vector<std::pair<double, ScriptedFault::Kind>> chances);

  /// Picks a kind of fault by inversion; the lowest values of `rarity` give the rarest kind. A ring
  /// without faults gets a token loss, for estimators that force one.
  [[nodiscard]] ScriptedFault::Kind pick(Probability rarity) const;
  [[nodiscard]] double rarest_share() const { return shares_.front().first; }

 private:
  std::vector<std::pair<double, ScriptedFault::Kind>> shares_;
};

}  // namespace fddisim
