#include "analysis/performability/joined_study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>

#include "analysis/performability/availability.hpp"
#include "analysis/performability/degraded.hpp"
#include "analysis/performability/miss_sum.hpp"
#include "analysis/performability/trials.hpp"
#include "analysis/wording.hpp"

namespace fddisim {
namespace {

/// The rings in the first round of a stream of trials: enough for a first variance.
constexpr double first_trials = 64;
/// Direct simulation is refused if its first round would cost this many times max_time.
constexpr double most_direct_overrun = 4;
/// A rough total, of this precision or after this many rounds, tells how well each term must be
/// known.
constexpr double rough_total_precision = 0.3;
constexpr int rough_rounds = 5;
/// Each run of the estimators aims at this share of the precision, to leave room for the other
/// terms.
constexpr double term_precision_share = 0.8;
/// The shares of the total's half-width that the whole ring, and each degraded group, may take.
/// Larger shares end those runs sooner, and leave less for the trials.
constexpr double whole_width_share = 0.4;
constexpr double degraded_width_share = 0.25;
/// The shares of the remaining time that a run of the estimators gets: for the whole ring, for a
/// degraded group, and for the whole ring where direct trials supply the misses.
constexpr double whole_time_share = 0.6;
constexpr double degraded_time_share = 0.4;
constexpr double direct_time_share = 0.2;
/// The precision of the first run of a study that stops on its verdicts.
constexpr double rough_verdict_precision = 0.5;
constexpr int any_rounds = std::numeric_limits<int>::max();

class JoinedStudy {
 public:
  JoinedStudy(const Point& point, const Job& job)
      : point_(&point),
        job_(&job),
        ring_(point.ring),
        states_(ring_),
        trials_(job, ring_, states_),
        ids_(reported_misses(point, job.model.measures)),
        sum_(trials_.job(), ids_, job.listener.on_round),
        report_(report_on(ring_.hardware())) {
    count_frames();
  }

  Simulation run() {
    const bool repaired = report_.repairs_per_hour > 0;
    if (!repaired && std::ranges::any_of(ring_.hardware().lives, &network::Life::wears)) {
      warnings_.push_back(collapse_warning(ring_.hardware()));
    }
    if (point_->settings.method != Method::direct || !repaired) {
      return stratified();
    }
    if (const Seconds cost = first_trials * trials_.cost_left_alone();
        cost > most_direct_overrun * point_->settings.max_time) {
      warnings_.push_back(
          fmt::format("waiting for the hardware to fail would take {} or more, so its "
                      "configurations were weighed; use method: auto, which always does that",
                      duration_text(cost, 2)));
      return stratified();
    }
    return plain();
  }

 private:
  /// Finds each target's frames per second. No flow that has a deadline is saturated.
  void count_frames() {
    const QueueLayout& layout = ring_.layout();
    for (const MeasureId id : ids_) {
      const std::vector<Column>& counted = job_->model.measures.list[id].denominator;
      frames_.push_back(0);
      for (std::size_t feed = 0; feed < layout.feeds.size(); ++feed) {
        const auto& [source, flow] = layout.feeds[feed];
        const bool own =
            std::ranges::count(counted, layout.columns.frames(flow)) > 0 ||
            (layout.flows[flow].counts_stations() &&
             counted.front() == layout.columns.source_frames(flow, layout.source_of[feed]));
        frames_.back() += own ? source.rate() : 0;
      }
    }
  }

  Stream& start(std::unique_ptr<Stream> stream, double trials) {
    Stream& started = *streams_.emplace_back(std::move(stream));
    started.order(trials);
    Stream::run_round(trials_.job(), std::array{&started});
    return started;
  }

  /// A stream's misses as a share of a target's frames. `burst` is the share of them that could all
  /// miss in one ring.
  [[nodiscard]] Estimate share_of(const Stream& stream, std::size_t target, double burst) const {
    return trials_.misses(stream, ids_[target], burst * frames_[target])
        .scaled(1 / frames_[target]);
  }

  /// Direct simulation: parts fail and are repaired in the running rings.
  Simulation plain() {
    const Simulation whole = simulate_lasting(job_->model, 1, direct_time_share);
    Stream& rings = start(trials_.left_alone(), first_trials);
    // The unseen burst is one repair time in which every frame is lost.
    sum_.add(
        MissCause::On::more_faults,
        [&](std::size_t target) {
          return share_of(rings, target, 1 / HardwareTrials::repairs_measured);
        },
        &rings);
    sum_.refine(point_->settings.precision, any_rounds);
    report_.simulated_unavailability = trials_.time_broken(rings, point_->settings.confidence);
    const Estimate broken = trials_.time_broken(rings, checking_confidence);
    Simulation found = finish(whole, {});
    found.outcome.method = Method::direct;
    found.outcome.reason = "parts failed and were repaired in the running rings";
    if (broken.value > 0) {
      const double expected = report_.unavailability;
      found.outcome.checks.push_back({"unavailability", expected, broken.value,
                                      broken.low <= expected && expected <= broken.high});
    }
    return found;
  }

  /// Weighs each group of configurations by its probability, and each change by its rate.
  Simulation stratified() {
    const std::vector<StateEnumeration::Group>& groups = states_.groups();
    for (const StateEnumeration::Group& group : groups) {
      report_.groups.push_back(
          {name_of(group.state), group.faults, group.faults > 1 || group.members.empty(),
           std::ssize(group.members), group.probability, states_.example_of(group)});
      add_trials(group);
    }
    sum_.model_error = [this](std::size_t target) {
      return overlap() * sum_.of_cause(MissCause::On::reconfiguration, target).value;
    };
    sum_.refine(rough_total_precision, rough_rounds);
    const Simulation whole = add_whole();
    for (std::size_t index = 1; index < groups.size(); ++index) {
      add_degraded(index);
    }
    sum_.refine(point_->settings.precision, any_rounds);

    report_.overlap = overlap();
    if (report_.overlap > point_->settings.precision / 2) {
      warnings_.push_back(
          fmt::format("the time scales are not apart: {} of the changes of the hardware come "
                      "before the ring has "
                      "settled from the last. The intervals allow for that; method: direct needs "
                      "no such assumption",
                      percent_text(report_.overlap)));
    }
    const bool apart = whole.outcome.misses.empty() || !job_->model.token_loss.possible() ||
                       !whole.outcome.misses.front().finding.causes.empty();
    std::vector<MissCause::On> causes =
        apart ? std::vector{MissCause::On::queueing, MissCause::On::token_loss}
              : std::vector{MissCause::On::queueing_or_token_loss};
    causes.insert(causes.end(), {MissCause::On::reconfiguration, MissCause::On::running_wrapped,
                                 MissCause::On::cut_off, MissCause::On::more_faults});
    Simulation found = finish(whole, causes);
    constexpr double last_digits = 1e-9;
    const double expected = report_.unavailability;
    found.outcome.checks.push_back(
        {"unavailability", expected, states_.broken(),
         states_.broken() <= expected * (1 + last_digits) &&
             expected <= (states_.broken() + states_.unlisted()) * (1 + last_digits)});
    return found;
  }

  /// The share of a group's time in which the ring is still working off the change that led to it.
  [[nodiscard]] double unsettled(std::size_t group) const {
    return arrivals_[group] != nullptr ? trials_.time_share(*arrivals_[group]) : 0;
  }

  [[nodiscard]] double settled_weight(std::size_t group) const {
    return states_.groups()[group].probability * std::max(1 - unsettled(group), 0.0);
  }

  /// The chance that a change of the hardware comes before the ring has settled from the last. Of
  /// the two changes that a fault brings, the repair is the one that may come too soon.
  [[nodiscard]] double overlap() const {
    double time = 0;
    double overlapped = 0;
    for (std::size_t group = 0; group < arrivals_.size(); ++group) {
      time += states_.groups()[group].probability * unsettled(group);
      overlapped += states_.groups()[group].probability * unsettled(group) * unsettled(group);
    }
    return time > 0 ? std::min(2 * overlapped / time, 1.0) : 0;
  }

  void add_trials(const StateEnumeration::Group& group) {
    using enum StateEnumeration::State;
    const std::size_t index = arrivals_.size();
    arrivals_.push_back(nullptr);
    if (ids_.empty() || group.probability == 0) {
      return;
    }
    if (report_.repairs_per_hour > 0) {
      Stream& arrivals = *(arrivals_.back() = &start(trials_.arriving(group), first_trials));
      sum_.add(
          MissCause::On::reconfiguration,
          [this, index, &group, &arrivals](std::size_t target) {
            return share_of(arrivals, target, unsettled(index))
                .scaled(group.probability / std::max(unsettled(index), 1.0));
          },
          &arrivals);
    }
    if (group.state == overloaded) {
      warnings_.push_back(overload_warning(ring_, group, states_.example_of(group)));
    }
    if (group.state >= overloaded) {
      Stream& stay = start(trials_.lasting(group), first_trials);
      const MissCause::On cause = group.state == overloaded ? MissCause::On::running_wrapped
                                  : group.state == cut_off  ? MissCause::On::cut_off
                                                            : MissCause::On::more_faults;
      sum_.add(
          cause,
          [this, index, &stay, alike = group.state == overloaded](std::size_t target) {
            const double burst =
                alike ? job_->model.scales.typical_loss.burst / frames_[target] : 1;
            return share_of(stay, target, std::min(burst, 1.0)).scaled(settled_weight(index));
          },
          &stay);
    }
  }

  /// Runs the token-loss estimators on a lasting configuration, until they reach their precision or
  /// a half-width of `slack`.
  Simulation simulate_lasting(const SimulationModel& model, double slack, double share_of_time) {
    Point point = *point_;
    Settings& settings = point.settings;
    // The budget bears on the choice of method, so it follows the clock only if that is far ahead.
    const Seconds used = job_->clock.elapsed();
    time_given_ += share_of_time * (1 - time_given_);
    settings.max_time =
        std::max(time_given_ * settings.max_time, used + (settings.max_time - used) / 10);
    settings.precision *= term_precision_share;
    settings.until_verdict.reset();  // only the total has a verdict
    settings.slack = ids_.empty() ? 0 : slack;
    settings.floor = ids_.empty() ? settings.floor : 0;
    Job job{model, settings, job_->workers, job_->listener, job_->key / ++jobs_, job_->clock};
    Simulation found = simulate(point, job);
    passes_ += found.outcome.passes;
    overhead_ += found.outcome.overhead_passes;
    warm_ = warm_ && found.warm;
    return found;
  }

  Simulation add_whole() {
    Simulation whole = simulate_lasting(
        job_->model,
        std::min(whole_width_share * sum_.least_half_width_wanted() / settled_weight(0), 1.0),
        whole_time_share);
    const auto add = [&](MissCause::On cause, auto part_of) {
      sum_.add(cause, [this, cause, findings = whole.findings, part_of](std::size_t target) {
        const Finding& finding = findings[ids_[target]];
        // A station's misses are not told apart by cause, and all go with the queueing.
        if (finding.causes.empty()) {
          return finding.estimate.scaled(cause == MissCause::On::token_loss ? 0
                                                                            : settled_weight(0));
        }
        return part_of(finding).scaled(settled_weight(0));
      });
    };
    if (ids_.empty() || whole.outcome.misses.front().finding.causes.empty()) {
      add(job_->model.token_loss.possible() ? MissCause::On::queueing_or_token_loss
                                            : MissCause::On::queueing,
          [](const Finding& finding) { return finding.estimate; });
      return whole;
    }
    add(MissCause::On::queueing,
        [](const Finding& finding) { return finding.causes.front().estimate; });
    add(MissCause::On::token_loss, [](const Finding& finding) {
      std::vector<Estimate> with_losses;
      for (const LossShare& cause : std::span(finding.causes).subspan(1)) {
        with_losses.push_back(cause.estimate);
      }
      return sum_of(with_losses);
    });
    return whole;
  }

  void add_degraded(std::size_t index) {
    const StateEnumeration::Group& group = states_.groups()[index];
    if (ids_.empty() || group.state >= StateEnumeration::State::overloaded) {
      return;
    }
    const double slack = degraded_width_share * sum_.least_half_width_wanted() / group.probability;
    if (slack >= 1) {
      job_->listener.decided(
          "the {} ring is only bounded, because it is too rare to matter: {:.2g} of the time",
          name_of(group.state), group.probability);
      report_.groups[index].bounded = true;
      return sum_.add(MissCause::On::running_wrapped, [&group](std::size_t) {
        return Estimate{0, 0, group.probability, 0};
      });
    }
    job_->listener.decided("the {} ring is simulated, because it is there {:.2g} of the time",
                           name_of(group.state), group.probability);
    const Simulation found =
        simulate_lasting(mixture_of(ring_, states_, group), slack, degraded_time_share);
    for (const std::string& warning : found.warnings) {
      warnings_.push_back(fmt::format("while {}: {}", name_of(group.state), warning));
    }
    sum_.add(MissCause::On::running_wrapped,
             [this, index, findings = found.findings](std::size_t target) {
               return findings[ids_[target]].estimate.scaled(settled_weight(index));
             });
  }

  /// Puts the totals into the results of the whole ring.
  Simulation finish(Simulation found, const std::vector<MissCause::On>& causes) {
    Outcome& outcome = found.outcome;
    std::size_t next_station = outcome.misses.size();
    for (std::size_t target = 0; target < outcome.misses.size(); ++target) {
      MissResult& miss = outcome.misses[target];
      for (StationMisses& station : miss.stations) {
        station.estimate = sum_.total(next_station++);
      }
      miss.finding = {sum_.total(target), {}};
      for (const MissCause::On cause : causes) {
        miss.by_cause.push_back({cause, sum_.of_cause(cause, target)});
      }
    }
    Passes tried = 0;
    for (const auto& stream : streams_) {
      tried += stream->passes();
    }
    outcome.passes = passes_ + tried;
    outcome.overhead_passes = overhead_ + trials_.job().simulated - tried;
    outcome.joined = report_;
    found.warm = warm_ && trials_.job().warm;
    if (!ids_.empty()) {
      outcome.least_precise = sum_.total(sum_.least_precise());
      found.converged = found.warm && sum_.within(point_->settings.precision);
      found.answered = found.warm && sum_.answered(point_->settings.precision);
    }
    found.warnings.insert(found.warnings.end(), warnings_.begin(), warnings_.end());
    return found;
  }

  const Point* point_;
  const Job* job_;
  FailingRing ring_;
  StateEnumeration states_;
  HardwareTrials trials_;
  /// For each target: its measure, and its frames per second.
  std::vector<MeasureId> ids_;
  std::vector<double> frames_;
  MissSum sum_;
  JoinedReport report_;
  std::vector<std::unique_ptr<Stream>> streams_;
  /// For each group, the trials of the changes that lead into it; null if the hardware never
  /// changes.
  std::vector<Stream*> arrivals_;
  std::vector<std::string> warnings_;
  /// The calls of `simulate_lasting` so far.
  int jobs_ = 0;
  /// The share of max_time that those jobs may use together.
  double time_given_ = 0;
  Passes passes_ = 0;
  Passes overhead_ = 0;
  bool warm_ = true;
};

/// Whether each flow's misses are clear of their requirement, with intervals widened by `factor`,
/// or else have their precision.
bool has_verdicts(const Point& point, const Measures& measures, const Outcome& outcome,
                  double factor) {
  const auto of_flows = std::span(outcome.misses).last(measures.misses.size());
  const VerdictRule& rule = *point.settings.until_verdict;
  for (std::size_t index = 0; index < of_flows.size(); ++index) {
    const Estimate& share = of_flows[index].finding.estimate;
    const auto most = measures.requirements.find(measures.misses[index].id);
    const Estimate wide = widened(share, factor);
    const bool done = most != measures.requirements.end()
                          ? wide.high <= most->second.value() / rule.below ||
                                wide.low > most->second.value() * rule.above
                          : share.relative_width() <= point.settings.precision ||
                                share.high < point.settings.floor;
    if (!done) {
      return false;
    }
  }
  return true;
}

}  // namespace

Simulation simulate_joined(const Point& point, const Job& job) {
  const std::optional<VerdictRule> rule = point.settings.until_verdict;
  if (!rule) {
    return JoinedStudy(point, job).run();
  }
  // The terms of the sum cannot be resumed, so a verdict is sought by a rough run, and then a fine.
  Passes earlier = 0;
  for (int look = 1;; ++look) {
    const double factor = widening_at_look(point.settings.confidence, look);
    const bool last = look > 1 || rule->above > 1 || rule->precision >= rough_verdict_precision;
    Point own = point;
    own.settings.precision =
        last
            ? std::max(rule->precision, std::min(point.settings.precision, rough_verdict_precision))
            : rough_verdict_precision;
    own.settings.until_verdict->below *= factor * factor;
    const Job attempt{job.model,    own.settings,   job.workers,
                      job.listener, job.key / look, job.clock};
    Simulation found = JoinedStudy(own, attempt).run();
    found.outcome.overhead_passes += earlier;
    earlier = found.outcome.overhead_passes + found.outcome.passes;
    found.converged = found.converged && own.settings.precision <= point.settings.precision;
    if (last || job.spent() || has_verdicts(point, job.model.measures, found.outcome, factor)) {
      return found;
    }
  }
}

}  // namespace fddisim
