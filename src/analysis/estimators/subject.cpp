#include "analysis/estimators/subject.hpp"

#include <algorithm>

namespace fddisim {
namespace {

/// After this many of a kind, the sample's own variance shows what they can do.
constexpr double enough_losses = 30;
/// Before that, about this many may be missing.
constexpr double unseen_losses = 3;

double impact(const Subject& subject, MeasureId id, const Scales::Loss& loss) {
  const Measures& measures = subject.measures;
  if (measures.list[id].share) {
    return loss.burst;
  }
  if (id == measures.pass_time) {
    return in_seconds(loss.outage) / subject.scales.spare;
  }
  const bool is_wait = id == measures.mean_wait ||
                       std::ranges::count(measures.of_flow, id, &Measures::OfFlow::mean_wait) > 0;
  return is_wait ? loss.burst * in_seconds(loss.outage) : 0;
}

}  // namespace

double hidden_by_chance(const Subject& subject, MeasureId id, double losses) {
  double hidden = 0;
  for (const Scales::Loss& loss : {subject.scales.typical_loss, subject.scales.rare_loss}) {
    if (const double expected = losses * loss.chance; expected < enough_losses) {
      hidden = std::max(hidden, std::min(expected, unseen_losses) * impact(subject, id, loss));
    }
  }
  return hidden;
}

}  // namespace fddisim
