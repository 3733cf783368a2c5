#include "analysis/study/joined/trials.hpp"
#include "analysis/queueing/throughput.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/estimators/warmup.hpp"

namespace fddisim {
namespace {

/// A ring that is left alone discards so many mean repair times, and then measures so many.
constexpr double repairs_discarded = 6;
constexpr double repairs_measured = 60;

Subject with_trial_measures(Subject subject) {
  const Column rings = subject.columns++;
  const Column broken = subject.columns++;
  std::vector<Measure>& list = subject.measures.list;
  list.push_back({{Columns::time}, {rings}});
  list.push_back({.numerator = {broken}, .denominator = {Columns::time}, .count = true});
  for (MeasureId id = 0; id < subject.measures.targets; ++id) {
    list.push_back(
        {.numerator = list[id].numerator, .denominator = {rings}, .count = true, .bursts = true});
  }
  return subject;
}

/// Long enough to see some frames of the slowest flow that has a deadline.
Seconds time_to_look(const std::vector<Flow>& flows, const Subject& subject) {
  const Seconds rotation = subject.stations * subject.scales.pass_time;
  Seconds time = 20 * rotation;
  for (const Flow& flow : flows) {
    const double rate = flow_rate(flow);
    time = rate > 0 && !flow.deadlines.empty() ? std::max(time, Seconds(4 / rate)) : time;
  }
  return std::min(time, 10'000 * rotation);
}

/// A stay in an overloaded configuration is simulated for a hundred times as long as it takes the
/// backlog to reach the longest deadline. From there on its misses grow in proportion to its
/// length.
Seconds longest_overload(const RingModel& ring) {
  Seconds deadline{0};
  for (const Flow& flow : flows_of(ring)) {
    for (const Ticks own : flow.deadlines) {
      deadline = std::max<Seconds>(deadline, own);
    }
  }
  const Capacity room = capacity_of(ring);
  const double excess = room.stable() ? 0.05 : 1 - room.limit / room.offered;
  return std::clamp(100 * deadline / std::max(excess, 1e-3), Seconds{1}, Seconds{1000});
}

}  // namespace

class Trials::TrialWalker final : public Walker {
 public:
  static constexpr std::size_t rings = 8;

  TrialWalker(const Trials& trials, StreamKey key, std::function<void(Trial&)> run)
      : trials_(&trials), keys_(key), run_(std::move(run)) {}

  void walk(std::int64_t batches, std::span<Tally> parts) override {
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
  const Trials* trials_;
  Random keys_;
  std::function<void(Trial&)> run_;
};

Trials::Trials(const Job& whole, const Breakable& ring, const Census& census)
    : ring_(&ring),
      census_(&census),
      rings_column_(whole.subject.columns),
      broken_column_(rings_column_ + 1),
      subject_(with_trial_measures(whole.subject)),
      time_measure_(whole.subject.measures.list.size()),
      job_{subject_, whole.settings, whole.workers, {}, whole.key / 0, whole.clock} {
  find_warmup(job_);
  warmup_ = static_cast<double>(job_.warmup) * subject_.scales.pass_time;
}

std::unique_ptr<Stream> Trials::stream_of(std::function<void(Trial&)> run) {
  return std::make_unique<Stream>(
      job_,
      Recipe{.start = [this, run = std::move(run)](
                          StreamKey key) { return std::make_unique<TrialWalker>(*this, key, run); },
             .rings = TrialWalker::rings,
             .fixed_length = 1});
}

std::unique_ptr<Stream> Trials::lasting(const Census::Group& group) {
  const Seconds look = std::max(warmup_, time_to_look(ring_->layout().flows, subject_));
  return stream_of([this, &group, look](Trial& trial) {
    const Damage damage = census_->draw(group, trial.random);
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
      trial.on_ring([](auto& ring) { ring.restart({}); });
      trial.drain();
    }
    trial.keep(leaving + (cut_short ? 1 / in_seconds(longest) : 0));
  });
}

// Parts change independently, so the hardware is reversible: it enters a configuration by each part
// just as often as it leaves it by that part.
std::unique_ptr<Stream> Trials::arriving(const Census::Group& group) {
  return stream_of([this, &group](Trial& trial) {
    const Hardware& hardware = ring_->hardware();
    Damage damage = census_->draw(group, trial.random);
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

Seconds Trials::repair_time() const {
  return network::Hours(1 / ring_->hardware().repair.per_hour);
}

std::unique_ptr<Stream> Trials::left_alone() {
  return stream_of([this](Trial& trial) {
    trial.start({});
    trial.on_ring([](auto& ring) { ring.start_wear(); });
    trial.run_for(repairs_discarded * repair_time());
    trial.forget();
    trial.run_for(std::max(repairs_measured * repair_time(), 10 * warmup_));
    trial.keep(1 / in_seconds(trial.tallied()));
  });
}

Seconds Trials::cost_left_alone() const {
  return (repairs_discarded + repairs_measured) * (repair_time() / subject_.scales.pass_time) *
         (subject_.costs.pass +
          subject_.costs.advance / (Trial::most_rotations * subject_.stations));
}

Estimate Trials::misses(const Stream& stream, MeasureId id, double burst) const {
  const MeasureId own = time_measure_ + 2 + id;
  const std::array strata{Stratum{&stream.sample(), 1, burst}};
  return stream.batches() > 0
             ? estimate_ratio(strata, own, subject_.measures.list[own], job_.settings.confidence)
                   .estimate
             : Estimate{0, 0, HUGE_VAL, HUGE_VAL};
}

double Trials::time_share(const Stream& stream) const {
  return stream.batches() > 0 ? stream.sample().means(time_measure_).numerator : 0;
}

Estimate Trials::time_broken(const Stream& stream, Probability confidence) const {
  const std::array strata{Stratum{&stream.sample(), 1}};
  return estimate_ratio(strata, time_measure_ + 1, subject_.measures.list[time_measure_ + 1],
                        confidence)
      .estimate;
}

}  // namespace fddisim
