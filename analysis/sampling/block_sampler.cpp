#include "analysis/sampling/block_sampler.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fddisim {

// Where idle passes cost next to nothing, the stride is as many batches as take a millisecond.
std::int64_t stride_of(const SimulationModel& model, double batch_passes, Seconds batch_overhead) {
  constexpr double usual_passes = 65536;
  constexpr double most_passes = 0x1p40;
  const Seconds batch_cost =
      static_cast<double>(model.width) * (batch_passes * model.costs.pass + batch_overhead);
  const double passes =
      std::clamp(Seconds(1e-3) / batch_cost * batch_passes,
                 usual_passes / std::max(1.0, model.scales.frames_per_pass), most_passes);
  return static_cast<std::int64_t>(std::ceil(passes / batch_passes));
}

BlockSampler::BlockSampler(const Job& job, StreamKey key, Losses losses)
    : job_(&job),
      model_(&job.model),
      rings_(model_->make_rings(key / 0, losses)),
      random_(key / 1),
      steps_(rings_.size()),
      stride_(stride_of(*model_)) {
  spread_over_period(rings_);
}

// A ring starts at a random instant, which favours the passes that take long. With periodic traffic
// it never forgets that, unless it also skips a random part of a period's passes.
void BlockSampler::spread_over_period(Rings& rings) {
  constexpr double most_passes = 1 << 14;
  if (const double period = std::min(model_->scales.period, most_passes); period > 0) {
    for (Passes& step : steps_) {
      step = std::llround(period * random_.uniform());
    }
    Tally discarded(model_->columns, rings.size());
    advance(rings, discarded);
  }
}

void BlockSampler::advance(Rings& rings, Tally& tally) {
  const Passes made = std::accumulate(steps_.begin(), steps_.end(), Passes{0});
  passes += gave_up ? 0 : made;
  cost += static_cast<double>(made) * model_->costs.pass +
          static_cast<double>(steps_.size()) * model_->costs.advance;
  const Passes longest = std::ranges::max(steps_);
  if (longest <= stride_) {
    return rings.advance(steps_, tally);
  }
  std::vector<Passes> part(steps_.size());
  for (Passes done = 0; done < longest && !gave_up; done += stride_) {
    std::ranges::transform(steps_, part.begin(),
                           [&](Passes all) { return std::clamp<Passes>(all - done, 0, stride_); });
    rings.advance(part, tally);
    gave_up = job_->overdue();
  }
}

void BlockSampler::advance_all(Passes each, Tally& tally) {
  std::ranges::fill(steps_, each);
  advance(tally);
}

}  // namespace fddisim
