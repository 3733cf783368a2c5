#include "analysis/study/joined/joined_study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "analysis/study/joined/availability.hpp"
#include "analysis/study/joined/degraded.hpp"
#include "analysis/study/joined/ledger.hpp"
#include "analysis/study/joined/trials.hpp"
#include "analysis/wording.hpp"

namespace fddisim {
namespace {

constexpr double first_trials = 64;
constexpr int any_rounds = std::numeric_limits<int>::max();

class JoinedStudy {
 public:
  JoinedStudy(const Point& point, const Job& job)
      : point_(&point),
        job_(&job),
        ring_(point.ring),
        census_(ring_),
        trials_(job, ring_, census_),
        ids_(reported_misses(point, job.subject.measures)),
        ledger_(trials_.job(), ids_.size(), job.on_round),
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
        cost > 4 * point_->settings.max_time) {
      warnings_.push_back(
          fmt::format("waiting for the hardware to fail would take {} or more, so its "
                      "configurations were weighed",
                      duration_text(cost, 2)));
      return stratified();
    }
    return plain();
  }

 private:
  /// No flow that has a deadline is saturated.
  void count_frames() {
    const QueueLayout& layout = ring_.layout();
    for (const MeasureId id : ids_) {
      const std::vector<Column>& counted = job_->subject.measures.list[id].denominator;
      frames_.push_back(0);
      for (const auto& [source, flow] : layout.feeds) {
        frames_.back() +=
            std::ranges::count(counted, layout.columns.frames(flow)) > 0 ? source.rate() : 0;
      }
    }
  }

  Stream& start(std::unique_ptr<Stream> stream, double trials) {
    Stream& started = *streams_.emplace_back(std::move(stream));
    started.order(trials);
    Stream::run_round(trials_.job(), std::array{&started});
    return started;
  }

  /// As a share of a target's frames. One ring might have had this share of them all miss.
  [[nodiscard]] Estimate share_of(const Stream& stream, std::size_t target, double burst) const {
    return trials_.misses(stream, ids_[target], burst * frames_[target])
        .scaled(1 / frames_[target]);
  }

  Simulation plain() {
    const Simulation whole = simulate_lasting(job_->subject, 1, 0.2);
    Stream& rings = start(trials_.left_alone(), first_trials);
    // One repair time in which every frame is lost, of the sixty that a ring runs for.
    ledger_.add(
        Blame::On::more_faults,
        [&](std::size_t target) { return share_of(rings, target, 1.0 / 60); }, &rings);
    ledger_.refine(point_->settings.precision, any_rounds);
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

  Simulation stratified() {
    const std::vector<Census::Group>& groups = census_.groups();
    for (const Census::Group& group : groups) {
      report_.groups.push_back(
          {name_of(group.state), group.faults, group.faults > 1 || group.members.empty(),
           std::ssize(group.members), group.probability, census_.example_of(group)});
      add_trials(group);
    }
    ledger_.doubt = [this](std::size_t target) {
      return overlap() * ledger_.of_cause(Blame::On::reconfiguration, target).value;
    };
    // A rough total tells how well the rest must be known.
    constexpr int rough_rounds = 5;
    ledger_.refine(0.3, rough_rounds);
    const Simulation whole = add_whole();
    for (std::size_t index = 1; index < groups.size(); ++index) {
      add_degraded(index);
    }
    ledger_.refine(point_->settings.precision, any_rounds);

    report_.overlap = overlap();
    if (report_.overlap > point_->settings.precision / 2) {
      warnings_.push_back(
          fmt::format("the time scales are not apart: {} of the changes of the hardware come "
                      "before the ring has "
                      "settled from the last. The intervals allow for that; method: direct needs "
                      "no such assumption",
                      percent_text(report_.overlap)));
    }
    const bool apart = whole.outcome.misses.empty() || !job_->subject.token_loss.possible() ||
                       !whole.outcome.misses.front().finding.causes.empty();
    std::vector<Blame::On> causes = apart ? std::vector{Blame::On::queueing, Blame::On::token_loss}
                                          : std::vector{Blame::On::queueing_or_token_loss};
    causes.insert(causes.end(), {Blame::On::reconfiguration, Blame::On::running_wrapped,
                                 Blame::On::cut_off, Blame::On::more_faults});
    Simulation found = finish(whole, causes);
    constexpr double last_digits = 1e-9;
    const double expected = report_.unavailability;
    found.outcome.checks.push_back(
        {"unavailability", expected, census_.broken(),
         census_.broken() <= expected * (1 + last_digits) &&
             expected <= (census_.broken() + census_.unlisted()) * (1 + last_digits)});
    return found;
  }

  /// The share of a group's time in which the ring is still working off the change that led to it.
  [[nodiscard]] double unsettled(std::size_t group) const {
    return arrivals_[group] != nullptr ? trials_.time_share(*arrivals_[group]) : 0;
  }

  [[nodiscard]] double settled_weight(std::size_t group) const {
    return census_.groups()[group].probability * std::max(1 - unsettled(group), 0.0);
  }

  /// Of the two changes that each fault brings, the repair is the one that may come too soon.
  [[nodiscard]] double overlap() const {
    double time = 0;
    double overlapped = 0;
    for (std::size_t group = 0; group < arrivals_.size(); ++group) {
      time += census_.groups()[group].probability * unsettled(group);
      overlapped += census_.groups()[group].probability * unsettled(group) * unsettled(group);
    }
    return time > 0 ? std::min(2 * overlapped / time, 1.0) : 0;
  }

  void add_trials(const Census::Group& group) {
    using enum Census::State;
    const std::size_t index = arrivals_.size();
    arrivals_.push_back(nullptr);
    if (ids_.empty() || group.probability == 0) {
      return;
    }
    if (report_.repairs_per_hour > 0) {
      Stream& arrivals = *(arrivals_.back() = &start(trials_.arriving(group), first_trials));
      ledger_.add(
          Blame::On::reconfiguration,
          [this, index, &group, &arrivals](std::size_t target) {
            return share_of(arrivals, target, unsettled(index))
                .scaled(group.probability / std::max(unsettled(index), 1.0));
          },
          &arrivals);
    }
    if (group.state == overloaded) {
      warnings_.push_back(overload_warning(ring_, group, census_.example_of(group)));
    }
    if (group.state >= overloaded) {
      Stream& stay = start(trials_.lasting(group), first_trials);
      const Blame::On cause = group.state == overloaded ? Blame::On::running_wrapped
                              : group.state == cut_off  ? Blame::On::cut_off
                                                        : Blame::On::more_faults;
      ledger_.add(
          cause,
          [this, index, &stay, alike = group.state == overloaded](std::size_t target) {
            const double burst =
                alike ? job_->subject.scales.typical_loss.burst / frames_[target] : 1;
            return share_of(stay, target, std::min(burst, 1.0)).scaled(settled_weight(index));
          },
          &stay);
    }
  }

  /// Runs the estimators for token losses, until they have their precision or this slack.
  Simulation simulate_lasting(const Subject& subject, double slack, double share_of_time) {
    Point point = *point_;
    Settings& settings = point.settings;
    // The budget bears on the choice of method, so it follows the clock only if that is far ahead.
    const Seconds used = job_->clock.elapsed();
    time_given_ += share_of_time * (1 - time_given_);
    settings.max_time =
        std::max(time_given_ * settings.max_time, used + (settings.max_time - used) / 10);
    settings.precision *= 0.8;
    settings.slack = ids_.empty() ? 0 : slack;
    settings.floor = ids_.empty() ? settings.floor : 0;
    Job job{subject, settings, job_->workers, job_->on_round, job_->key / ++jobs_, job_->clock};
    Simulation found = simulate(point, job);
    passes_ += found.outcome.passes;
    overhead_ += found.outcome.overhead_passes;
    warm_ = warm_ && found.warm;
    return found;
  }

  Simulation add_whole() {
    Simulation whole = simulate_lasting(
        job_->subject, std::min(0.4 * ledger_.least_arm_wanted() / settled_weight(0), 1.0), 0.6);
    const auto add = [&](Blame::On cause, auto part_of) {
      ledger_.add(cause, [this, misses = whole.outcome.misses, part_of](std::size_t target) {
        return part_of(misses[target].finding).scaled(settled_weight(0));
      });
    };
    if (ids_.empty() || whole.outcome.misses.front().finding.causes.empty()) {
      add(job_->subject.token_loss.possible() ? Blame::On::queueing_or_token_loss
                                              : Blame::On::queueing,
          [](const Finding& finding) { return finding.estimate; });
      return whole;
    }
    add(Blame::On::queueing,
        [](const Finding& finding) { return finding.causes.front().estimate; });
    add(Blame::On::token_loss, [](const Finding& finding) {
      std::vector<Estimate> with_losses;
      for (const Cause& cause : std::span(finding.causes).subspan(1)) {
        with_losses.push_back(cause.estimate);
      }
      return sum_of(with_losses);
    });
    return whole;
  }

  void add_degraded(std::size_t index) {
    const Census::Group& group = census_.groups()[index];
    if (ids_.empty() || group.state >= Census::State::overloaded) {
      return;
    }
    const double slack = 0.25 * ledger_.least_arm_wanted() / group.probability;
    if (slack >= 1) {
      report_.groups[index].bounded = true;
      return ledger_.add(Blame::On::running_wrapped, [&group](std::size_t) {
        return Estimate{0, 0, group.probability, 0};
      });
    }
    const Simulation found = simulate_lasting(mixture_of(ring_, census_, group), slack, 0.4);
    for (const std::string& warning : found.warnings) {
      warnings_.push_back(fmt::format("while {}: {}", name_of(group.state), warning));
    }
    ledger_.add(Blame::On::running_wrapped,
                [this, index, misses = found.outcome.misses](std::size_t target) {
                  return misses[target].finding.estimate.scaled(settled_weight(index));
                });
  }

  /// Puts the totals into the results of the whole ring.
  Simulation finish(Simulation found, const std::vector<Blame::On>& causes) {
    Outcome& outcome = found.outcome;
    for (std::size_t target = 0; target < ids_.size(); ++target) {
      MissResult& miss = outcome.misses[target];
      miss.finding = {ledger_.total(target), {}};
      for (const Blame::On cause : causes) {
        miss.blame.push_back({cause, ledger_.of_cause(cause, target)});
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
      outcome.least_precise = ledger_.total(ledger_.least_precise());
      found.converged = found.warm && ledger_.within(point_->settings.precision);
      found.answered = found.warm && ledger_.answered(point_->settings.precision);
    }
    found.warnings.insert(found.warnings.end(), warnings_.begin(), warnings_.end());
    return found;
  }

  const Point* point_;
  const Job* job_;
  Breakable ring_;
  Census census_;
  Trials trials_;
  /// These two are by target: its measure, and its frames in a second.
  std::vector<MeasureId> ids_;
  std::vector<double> frames_;
  Ledger ledger_;
  JoinedReport report_;
  std::vector<std::unique_ptr<Stream>> streams_;
  /// By group; null if the hardware never changes.
  std::vector<Stream*> arrivals_;
  std::vector<std::string> warnings_;
  int jobs_ = 0;
  /// The share of max_time that those jobs may use together.
  double time_given_ = 0;
  Passes passes_ = 0;
  Passes overhead_ = 0;
  bool warm_ = true;
};

}  // namespace

Simulation simulate_joined(const Point& point, const Job& job) {
  return JoinedStudy(point, job).run();
}

}  // namespace fddisim
