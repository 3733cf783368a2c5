#include "analysis/performability/trials.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/sampling/warmup.hpp"

namespace fddisim {
namespace {

SimulationModel with_trial_measures(SimulationModel model) {
  const Column rings = model.columns++;
  const Column broken = model.columns++;
  std::vector<Measure>& list = model.measures.list;
  list.push_back({{Columns::time}, {rings}});
  list.push_back({.numerator = {broken}, .denominator = {Columns::time}, .count = true});
  for (MeasureId id = 0; id < model.measures.targets; ++id) {
    list.push_back(
        {.numerator = list[id].numerator, .denominator = {rings}, .count = true, .bursts = true});
  }
  return model;
}

/// How long a trial observes a steady state: 20 rotations, or four frames of the slowest flow with
/// a deadline, but at most 10,000 rotations.
Seconds time_to_look(const std::vector<Flow>& flows, const SimulationModel& model) {
  const Seconds rotation = model.stations * model.scales.pass_time;
  Seconds time = 20 * rotation;
  for (const Flow& flow : flows) {
    const double rate = flow.rate();
    time = rate > 0 && !flow.deadlines.empty() ? std::max(time, Seconds(4 / rate)) : time;
  }
  return std::min(time, 10'000 * rotation);
}

/// A stay in an overloaded configuration is simulated for a hundred times as long as it takes the
/// backlog to reach the longest deadline. From there on its misses grow in proportion to its
/// length.
Seconds longest_overload(const RingPtr& ring) {
  Seconds deadline{0};
  for (const Flow& flow : ring->flows()) {
    for (const Ticks own : flow.deadlines) {
      deadline = std::max<Seconds>(deadline, own);
    }
  }
  const Capacity room = ring->capacity();
  // The share of the offered load that piles up. A ring that fails only by a broken rule has none,
  // and is given a nominal one.
  const double excess = room.stable() ? 0.05 : 1 - room.limit / room.offered;
  return std::clamp(100 * deadline / std::max(excess, 1e-3), Seconds{1}, Seconds{1000});
}

}  // namespace

class HardwareTrials::TrialSampler final : public Sampler {
 public:
  static constexpr std::size_t rings = 8;

  TrialSampler(const HardwareTrials& trials, StreamKey key, std::function<void(Trial&)> run)
      : trials_(&trials), keys_(key), run_(std::move(run)) {}

  void run_batches(std::int64_t batches, std::span<Tally> parts) override {
    for (; batches > 0; --batches) {
      for (std::size_t ring = 0; ring < rings && !gave_up; ++ring) {
        const TallyRow row(parts[0], ring);
        Trial trial({trials_->ring_, &trials_->job_, trials_->broken_column_, trials_->warmup_},
                    *this, StreamKey(keys_()), row);
        run_(trial);
        row[trials_->rings_column_] += 1;
      }
    }
  }

 private:
  const HardwareTrials* trials_;
  Random keys_;
  std::function<void(Trial&)> run_;
};

HardwareTrials::HardwareTrials(const Job& whole, const FailingRing& ring,
                               const StateEnumeration& states)
    : ring_(&ring),
      states_(&states),
      rings_column_(whole.model.columns),
      broken_column_(rings_column_ + 1),
      model_(with_trial_measures(whole.model)),
      time_measure_(whole.model.measures.list.size()),
      job_{model_, whole.settings, whole.workers, {}, whole.key / 0, whole.clock} {
  find_warmup(job_);
  warmup_ = static_cast<double>(job_.warmup) * model_.scales.pass_time;
}

std::unique_ptr<Stream> HardwareTrials::stream_of(std::function<void(Trial&)> run) {
  const auto start = [this, run = std::move(run)](StreamKey key) {
    return std::make_unique<TrialSampler>(*this, key, run);
  };
  return std::make_unique<Stream>(
      job_, BatchSpec{.start = start, .rings = TrialSampler::rings, .fixed_length = 1});
}

std::unique_ptr<Stream> HardwareTrials::lasting(const StateEnumeration::Group& group) {
  const Seconds look = std::max(warmup_, time_to_look(ring_->layout().flows, model_));
  return stream_of([this, &group, look](Trial& trial) {
    const Damage damage = states_->draw(group, trial.random);
    const Condition condition = ring_->condition(damage);
    trial.start(damage);
    if (!condition.overloaded) {
      trial.run_for(look);
      return trial.keep(1 / in_seconds(trial.tallied()));
    }
    const double leaving = ring_->hardware().rate_of_any_change(damage);
    const Seconds longest = longest_overload(ring_->stretched(condition.latency));
    const double exposure = trial.random.exponential();
    const bool cut_short = exposure >= leaving * in_seconds(longest);
    trial.run_for(cut_short ? longest : Seconds(exposure / leaving));
    if (leaving > 0) {
      // The repair's own outage is not scaled up with the stay; it is among the arrivals.
      trial.ring().restart({});
      trial.drain();
    }
    trial.keep(leaving + (cut_short ? 1 / in_seconds(longest) : 0));
  });
}

// Parts change independently, so the hardware is reversible: it enters a configuration by each part
// just as often as it leaves it by that part.
std::unique_ptr<Stream> HardwareTrials::arriving(const StateEnumeration::Group& group) {
  return stream_of([this, &group](Trial& trial) {
    const Hardware& hardware = ring_->hardware();
    Damage damage = states_->draw(group, trial.random);
    const bool overloaded = ring_->condition(damage).overloaded;
    const double rate = hardware.rate_of_any_change(damage);
    const Part part = hardware.draw_change(damage, trial.random);
    const bool down = damage[part];
    damage[part] = !down;
    trial.start(damage);
    trial.change(part, down);
    if (overloaded) {
      trial.run_for(warmup_);
    } else {
      trial.settle();
      trial.drain();
    }
    trial.keep(rate);
  });
}

Seconds HardwareTrials::repair_time() const {
  return network::Hours(1 / ring_->hardware().repair.per_hour);
}

std::unique_ptr<Stream> HardwareTrials::left_alone() {
  return stream_of([this](Trial& trial) {
    trial.start({});
    trial.ring().start_wear();
    trial.run_for(repairs_discarded * repair_time());
    trial.forget();
    trial.run_for(std::max(repairs_measured * repair_time(), 10 * warmup_));
    trial.keep(1 / in_seconds(trial.tallied()));
  });
}

Seconds HardwareTrials::cost_left_alone() const {
  return (repairs_discarded + repairs_measured) * (repair_time() / model_.scales.pass_time) *
         (model_.costs.pass + model_.costs.advance / (Trial::most_rotations * model_.stations));
}

Estimate HardwareTrials::misses(const Stream& stream, MeasureId id, double burst) const {
  const MeasureId own = time_measure_ + 2 + id;
  return stream.batches() > 0 ? estimate_alone(stream.sample(), own, model_.measures.list[own],
                                               job_.settings.confidence, burst)
                              : Estimate{0, 0, HUGE_VAL, HUGE_VAL};
}

double HardwareTrials::time_share(const Stream& stream) const {
  return stream.batches() > 0 ? stream.sample().means(time_measure_).numerator : 0;
}

Estimate HardwareTrials::time_broken(const Stream& stream, Probability confidence) const {
  const MeasureId own = time_measure_ + 1;
  return estimate_alone(stream.sample(), own, model_.measures.list[own], confidence);
}

}  // namespace fddisim
