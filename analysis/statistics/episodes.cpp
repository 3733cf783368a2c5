#include "analysis/statistics/episodes.hpp"

#include <algorithm>
#include <cmath>

namespace fddisim {

EpisodeLaw::EpisodeLaw(Probability token_loss, Passes affected)
    : token_loss_(token_loss),
      affected_(affected),
      log_survival_(std::log1p(-token_loss.value())),
      recurrence_(-std::expm1(static_cast<double>(affected) * log_survival_)) {}

double EpisodeLaw::rate(int losses, bool open_ended) const {
  const double loss_free = std::exp(static_cast<double>(affected_) * log_survival_);
  if (losses == 0) {
    return loss_free;
  }
  return token_loss_.value() * loss_free * std::pow(recurrence_, losses - 1) *
         (open_ended ? 1 : loss_free);
}

double EpisodeLaw::likelihood_ratio(const EpisodeLaw& other, Episode episode) const {
  if (token_loss_.value() == other.token_loss_.value()) {
    return 1;
  }
  // The clean passes before the episode, between its losses and after them.
  const Passes clean = affected_ + episode.span - std::max(episode.losses - 1, 0) + episode.since;
  return std::pow(token_loss_.value() / other.token_loss_.value(), episode.losses) *
         std::exp(static_cast<double>(clean) * (log_survival_ - other.log_survival_));
}

double EpisodeLaw::chance_of_more(int losses, Episode episode) const {
  if (episode.losses > losses) {
    return 1;
  }
  if (episode.losses == 0) {
    return 0;
  }
  return -std::expm1(static_cast<double>(affected_ - episode.since) * log_survival_) *
         std::pow(recurrence_, losses - episode.losses);
}

Passes EpisodeLaw::draw_gap(Random& random) const {
  const double clean = std::log1p(-random.uniform() * recurrence_) / log_survival_;
  return std::min(1 + static_cast<Passes>(clean), affected_);
}

int EpisodeLaw::draw_further_losses(Random& random) const {
  int further = 0;
  while (random.uniform() < recurrence_) {
    ++further;
  }
  return further;
}

}  // namespace fddisim
