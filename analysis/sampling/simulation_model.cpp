#include "analysis/sampling/simulation_model.hpp"

#include <algorithm>

namespace fddisim {
namespace {

/// After this many losses of a kind, the sample's own variance shows what they can do.
constexpr double enough_losses = 30;
/// With fewer, about this many may be missing from the sample.
constexpr double unseen_losses = 3;

/// What one loss can add to a measure's numerator.
double impact(const SimulationModel& model, MeasureId id, const Scales::Loss& loss) {
  const Measures& measures = model.measures;
  if (measures.list[id].share) {
    return loss.burst;
  }
  if (id == measures.pass_time) {
    return in_seconds(loss.outage) / model.scales.spare;
  }
  const bool is_wait = id == measures.mean_wait ||
                       std::ranges::count(measures.of_flow, id, &Measures::OfFlow::mean_wait) > 0;
  return is_wait ? loss.burst * in_seconds(loss.outage) : 0;
}

}  // namespace

double hidden_by_chance(const SimulationModel& model, MeasureId id, double losses) {
  double hidden = 0;
  for (const Scales::Loss& loss : {model.scales.typical_loss, model.scales.rare_loss}) {
    if (const double expected = losses * loss.chance; expected < enough_losses) {
      hidden = std::max(hidden, std::min(expected, unseen_losses) * impact(model, id, loss));
    }
  }
  return hidden;
}

}  // namespace fddisim
