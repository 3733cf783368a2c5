#pragma once

#include "models/ring.hpp"
#include "sim/probability.hpp"
#include "sim/random.hpp"

namespace fddisim {

/// An episode so far. Without a loss it stands for a pass outside all episodes.
struct Episode {
  int losses = 0;
  /// Passes from the first of them to the last.
  Passes span = 0;
  /// Clean passes since the last.
  Passes since = 0;

  void add_loss() { *this = {losses + 1, span + since, 0}; }
  /// The episode ends once it has had `affected` of them in a row.
  void add_clean_passes(Passes passes, Passes affected) {
    since += losses > 0 ? passes : 0;
    *this = since > affected ? Episode() : *this;
  }
};

/// The laws of episodes. An episode starts with a loss after at least `affected` clean passes, and
/// ends when that many clean passes have come in a row again.
class EpisodeLaw {
 public:
  EpisodeLaw(Probability token_loss, Passes affected);

  [[nodiscard]] Probability token_loss() const { return token_loss_; }
  [[nodiscard]] Passes affected() const { return affected_; }

  /// The chance that a loss is followed by another within the affected period. It is also the
  /// share of all passes that lie in episodes.
  [[nodiscard]] double recurrence() const { return recurrence_; }

  /// Episodes for each token pass that have so many losses (or more, if `open_ended`). For no
  /// loss, the share of passes outside episodes.
  [[nodiscard]] double rate(int losses, bool open_ended) const;
  /// How much more often a ring is at this point of such an episode than under `other`, which
  /// must allow it.
  [[nodiscard]] double likelihood_ratio(const EpisodeLaw& other, Episode episode) const;
  /// The chance that an episode which has come this far ends with more than `losses` losses.
  [[nodiscard]] double chance_of_more(int losses, Episode episode) const;

  /// Passes from one loss of an episode to the next: from 1 to `affected`. Losses must be possible.
  Passes draw_gap(Random& random) const;
  /// How many more losses an episode gets.
  int draw_further_losses(Random& random) const;

 private:
  Probability token_loss_;
  Passes affected_;
  double log_survival_;
  double recurrence_;
};

}  // namespace fddisim
