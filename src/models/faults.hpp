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
    // These wait for a token or a frame to strike.
    token_loss,
    duplicate_token,
    holder_death,
    frame_error,
    claim_error,
    // These strike at once.
    link_break,
    claim,
    failure,
    repair,
    // Only a DRRN has these, and the last only at random.
    shortcut,
    late_copy,
    errors_in_both_copies
  };

  Kind kind;
  /// It is armed at this time, or else at the token pass of this number, counted from 1.
  std::optional<Ticks> at;
  std::int64_t token = 0;
  /// The station whose token or frame it waits for; or that is struck, or whose outgoing link is.
  std::optional<int> station = {};
  /// A failure that lasts 0 is not repaired by the script.
  Ticks lasts{0};
  /// Of the hardware, for a failure or a repair.
  std::size_t part = 0;
};

/// Takes out the first armed fault of a kind that waits for this sender.
std::optional<ScriptedFault> take_armed(std::vector<ScriptedFault>& armed, ScriptedFault::Kind kind,
                                        int sender);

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

  /// -log of the chance that a frame of so many octets crosses a link unharmed by bit errors, and
  /// by another error of this chance.
  [[nodiscard]] double hazard(double octets, Probability error) const;
};

/// The faults that can strike a token pass. At most one of them does.
class FaultMix {
 public:
  explicit FaultMix(std::vector<std::pair<double, ScriptedFault::Kind>> chances);

  /// The lowest values give the rarest kind. A ring without faults loses the token, for estimators
  /// that force that.
  [[nodiscard]] ScriptedFault::Kind pick(Probability rarity) const;
  [[nodiscard]] double rarest_share() const { return shares_.front().first; }

 private:
  std::vector<std::pair<double, ScriptedFault::Kind>> shares_;
};

}  // namespace fddisim
