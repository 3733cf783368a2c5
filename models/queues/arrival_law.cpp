#include "models/queues/arrival_law.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fddisim {
namespace {

ArrivalLaw::Kind kind_of(const Source& source) {
  using enum ArrivalLaw::Kind;
  if (source.saturated || source.replay) {
    return source.saturated ? saturated : replay;
  }
  if (const OnOff* times = source.bursts.get()) {
    return source.gap.memoryless() && times->on.memoryless() && times->off.memoryless()
               ? interrupted_poisson
               : bursts;
  }
  if (source.phase) {
    return clocked;
  }
  return source.gap.memoryless() ? poisson : renewal;
}

ArrivalLaw::Mixture mixture_of(const Source& source) {
  const double arrival = 1 / in_seconds(source.gap.mean());
  const double start = 1 / in_seconds(source.bursts->off.mean());
  const double sum = arrival + start + 1 / in_seconds(source.bursts->on.mean());
  const double fast = (sum + std::sqrt(sum * sum - 4 * arrival * start)) / 2;
  const double slow = arrival * start / fast;
  const double chance = std::clamp((arrival - slow) / (fast - slow), 0.0, 1.0);
  // At an age beyond `lull`, fewer gaps end in the fast phase than in the slow one.
  const double odds = chance * fast / (std::max(1 - chance, 1e-30) * slow);
  return {fast, slow, chance, nearest_tick(Seconds(std::log(std::max(odds, 1.0)) / fast))};
}

}  // namespace

double ArrivalLaw::Mixture::fast_chance_at(Seconds age) const {
  const double fast = fast_chance * std::exp((slow_rate - fast_rate) * in_seconds(age));
  return fast / (fast + (1 - fast_chance));
}

ArrivalLaw::ArrivalLaw(Source described) : source(std::move(described)), kind(kind_of(source)) {
  if (kind == Kind::interrupted_poisson) {
    gaps = mixture_of(source);
  }
}

double ArrivalLaw::start_rate() const {
  const double messages = source.rate() / source.message;
  return source.bursts
             ? std::min(messages,
                        1 / in_seconds(source.bursts->on.mean() + source.bursts->off.mean()))
             : messages;
}

}  // namespace fddisim
