#include "analysis/study/joined/trials.hpp"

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
    double rate = 0;
    for (const Source& source : flow.sources) {
      rate += source.rate();
    }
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

/// One ring of a batch.
class Trials::Trial {
 public:
  Trial(const Trials& trials, Walker& walker, StreamKey key, TallyRow result)
      : random(key / 0),
        trials_(&trials),
        walker_(&walker),
        key_(key / 1),
        result_(result),
        tally_(trials.subject_.columns, 1),
        rotation_(trials.subject_.stations) {}

  /// Makes the ring and warms it up.
  void start(const Damage& damage) {
    ring_ = trials_->ring_->make(key_, damage);
    run_for(trials_->warmup_);
    forget();
  }

  template <class Act>
  auto on_ring(const Act& act) {
    return std::visit(act, ring_.value());
  }

  Ticks now() {
    return on_ring([](const auto& ring) { return ring.now(); });
  }

  void run_for(Seconds time) {
    for (Seconds left = time; left > Seconds{0} && !walker_->gave_up;) {
      left -= advance(rotation_);
    }
  }

  /// Changes a part at a random moment, and tallies from the pass in which that happens.
  void change(Part part, bool down) {
    const Seconds margin = 4 * rotation_ * trials_->subject_.scales.pass_time;
    const Ticks wanted =
        now() + nearest_tick(margin + random.uniform() * (margin + trials_->warmup_));
    run_for(wanted - now() - margin);
    const Ticks at = std::max(wanted, now());
    on_ring([&](auto& ring) { ring.schedule_change(at, part, down); });
    do {
      forget();
      advance(1);
    } while (now() < at && !walker_->gave_up);
  }

  void settle() {
    while (!on_ring([](const auto& ring) { return ring.settled(); }) && may_go_on()) {
      advance(rotation_);
    }
  }

  /// Runs until each source has been seen without a frame waiting. A buffer may always have one, so
  /// it also counts as drained once all that was in it has left, fifty times over.
  void drain() {
    constexpr int most_turnovers = 50;
    struct Backlog {
      std::size_t feed;
      Ticks mark;
      int turnovers;
    };
    const std::vector<QueueLayout::Feed>& feeds = trials_->ring_->layout().feeds;
    std::vector<Backlog> behind;
    for (std::size_t feed = 0; feed < feeds.size(); ++feed) {
      if (!feeds[feed].source.saturated) {
        behind.push_back({feed, now(), 0});
      }
    }
    const auto oldest = [&](const Backlog& own) {
      return on_ring([&](const auto& ring) { return ring.queues().oldest_arrival(own.feed); });
    };
    while (!behind.empty() && may_go_on()) {
      // A whole number of rotations would always look at the same moment of one.
      advance(1 + random.below(2 * rotation_));
      for (Backlog& own : behind) {
        if (feeds[own.feed].source.buffered() && oldest(own) > own.mark) {
          own = {own.feed, now(), own.turnovers + 1};
        }
      }
      std::erase_if(behind, [&](const Backlog& own) {
        return oldest(own) > now() || own.turnovers == most_turnovers;
      });
    }
  }

  [[nodiscard]] Seconds tallied() const { return Seconds(tally_[Columns::time][0]); }
  void forget() { tally_.clear(); }

  void keep(double weight) const {
    for (Column column = 0; column < tally_.columns(); ++column) {
      result_[column] += weight * tally_[column][0];
    }
  }

  Random random;

 private:
  /// A ring whose timers do not fit its latency never settles.
  [[nodiscard]] bool may_go_on() const {
    constexpr double most_passes = 2e7;
    return !walker_->gave_up && tally_[Columns::passes][0] < most_passes;
  }

  Seconds advance(Passes passes) {
    const Seconds before = tallied();
    const bool whole = on_ring([&](auto& ring) {
      ring.advance(passes, TallyRow(tally_, 0));
      return ring.in_one_piece();
    });
    tally_[trials_->broken_column_][0] += whole ? 0 : in_seconds(tallied() - before);
    walker_->passes += passes;
    walker_->cost += static_cast<double>(passes) * trials_->subject_.costs.pass;
    constexpr int advances_between_looks = 1024;
    if (++advances_ % advances_between_looks == 0) {
      walker_->gave_up = trials_->job_.overdue();
    }
    return tallied() - before;
  }

  const Trials* trials_;
  Walker* walker_;
  StreamKey key_;
  TallyRow result_;
  Tally tally_;
  int rotation_;
  std::int64_t advances_ = 0;
  std::optional<Specimen> ring_;
};

class Trials::TrialWalker final : public Walker {
 public:
  static constexpr std::size_t rings = 8;

  TrialWalker(const Trials& trials, StreamKey key, std::function<void(Trial&)> run)
      : trials_(&trials), keys_(key), run_(std::move(run)) {}

  void walk(std::int64_t batches, std::span<Tally> parts) override {
    for (; batches > 0; --batches) {
      for (std::size_t ring = 0; ring < rings && !gave_up; ++ring) {
        const TallyRow row(parts[0], ring);
        Trial trial(*trials_, *this, StreamKey(keys_()), row);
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
         subject_.costs.pass;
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
