#pragma once

#include "models/ring.hpp"
#include "sim/probability.hpp"
#include "sim/random.hpp"

namespace fddisim {

/// An episode so far. Without a loss it stands for a pass outside all episodes.
struct Episode {
  int losses = 0;
  /// Passes from the first loss to the last.
  Passes span = 0;
  /// Clean passes since the last loss.
  Passes since = 0;

  void add_loss() { *this = {losses + 1, span + since, 0}; }
  /// The episode ends once it has had more than `affected` clean passes in a row.
  void add_clean_passes(Passes passes, Passes affected) {
    since += losses > 0 ? passes : 0;
    *this = since > affected ? Episode() : *this;
  }
};

/// The probability law of episodes of token losses. An episode starts with a loss after at least
/// `affected` clean passes, and ends when that many clean passes have come in a row again.
class EpisodeLaw {
 public:
  EpisodeLaw(Probability token_loss, Passes affected);

  [[nodiscard]] Probability token_loss() const { return token_loss_; }
  [[nodiscard]] Passes affected() const { return affected_; }

  /// The chance that a loss is followed by another within the affected period. It is also the
  /// share of all passes that lie in episodes.
  [[nodiscard]] double recurrence() const { return recurrence_; }

  /// Episodes per token pass that have exactly `losses` losses (or at least, if `open_ended`). With
  /// the loss chance p and the recurrence r, that is p (1 - r)^2 r^(losses - 1), or p (1 - r)
  /// r^(losses - 1). For no loss it is 1 - r, the share of passes outside episodes.
  [[nodiscard]] double rate(int losses, bool open_ended) const;
  /// How much more often a ring is at this point of such an episode than under `other`, which
  /// must allow it.
  [[nodiscard]] double likelihood_ratio(const EpisodeLaw& other, Episode episode) const;
  /// The chance that an episode which has come this far ends with more than `losses` losses.
  [[nodiscard]] double chance_of_more(int losses, Episode episode) const;

  /// Passes from one loss of an episode to the next: from 1 to `affected`. Losses must be possible.
  Passes draw_gap(Random& random) const;
  /// Draws the number of further losses in an episode, which is geometric.
  int draw_further_losses(Random& random) const;

 private:
  Probability token_loss_;
  Passes affected_;
  double log_survival_;
  double recurrence_;
};

}  // namespace fddisim
