#include "models/queues/arrival_law.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fddisim {
namespace {

ArrivalLaw::Kind kind_of(const Source& source) {
  using enum ArrivalLaw::Kind;
  const auto exponential = [](const Distribution& time) {
    return time.kind() == Distribution::Kind::exponential && time.min() == Ticks{0};
  };
  if (source.saturated || source.replay) {
    return source.saturated ? saturated : replay;
  }
  if (const OnOff* times = source.bursts.get()) {
    return exponential(source.gap) && exponential(times->on) && exponential(times->off)
               ? interrupted_poisson
               : bursts;
  }
  if (source.phase) {
    return clocked;
  }
  return exponential(source.gap) ? poisson : renewal;
}

ArrivalLaw::Mixture mixture_of(const Source& source) {
  const double arrival = 1 / in_seconds(source.gap.mean());
  const double start = 1 / in_seconds(source.bursts->off.mean());
  const double sum = arrival + start + 1 / in_seconds(source.bursts->on.mean());
  const double fast = (sum + std::sqrt(sum * sum - 4 * arrival * start)) / 2;
  const double slow = arrival * start / fast;
  const double chance = std::clamp((arrival - slow) / (fast - slow), 0.0, 1.0);
  // After the lull, fast gaps end at a lower rate than slow ones do.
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
