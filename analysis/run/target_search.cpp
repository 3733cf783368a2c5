#include "analysis/run/target_search.hpp"
#include "analysis/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace fddisim {
namespace {

/// The deadlines in a coarse grid, and in the fine one across the bracket. More of them narrow the
/// answer, and each is one more target to estimate.
constexpr int coarse_steps = 12;
constexpr int fine_steps = 24;
/// The runs that only bracket the answer need little precision.
constexpr double rough_precision = 0.5;
/// A bracket that turned out wrong would waste the last run.
constexpr Probability rough_confidence{0.99};
constexpr Seconds longest_deadline{3600};
/// A streak needs splitting of its own at each deadline, so its grids are this much coarser.
constexpr int streak_coarsening = 4;
/// The last run is tried again, on a wider or a narrower bracket, at most this often.
constexpr int most_retries = 3;

/// The least of 1, 2 or 5 times a power of ten that is at least `step`, and at least 1 ns.
Ticks round_step(Seconds step) {
  for (Ticks power = std::chrono::nanoseconds(1);; power *= 10) {
    for (const int factor : {1, 2, 5}) {
      if (factor * power >= step) {
        return factor * power;
      }
    }
  }
}

/// Adds round deadlines that cover the range in about so many steps.
void add_grid(std::set<Ticks>& grid, Seconds from, Seconds to, int steps) {
  const Ticks step = round_step((to - from) / (1.5 * steps));
  const auto first = std::max<std::int64_t>(1, std::llround(std::floor(from / step)));
  for (std::int64_t count = first; (count - 1) * step < to; ++count) {
    grid.insert(count * step);
  }
}

Point rough(Point point) {
  Settings& settings = point.settings;
  settings.precision = std::max(settings.precision, rough_precision);
  settings.confidence = rough_confidence;
  settings.extrapolate.clear();
  settings.validate = false;
  return point;
}

/// A search for the deadlines that some flows miss with given chances.
class TailSearch {
 public:
  /// It looks at one flow, or at all together. The point's deadlines are in the last grid too.
  TailSearch(Point point, std::optional<std::size_t> flow, std::vector<Probability> targets)
      : point_(std::move(point)),
        flow_(flow),
        targets_(std::move(targets)),
        deadlines_(targets_.size(), {HUGE_VAL, 0, HUGE_VAL, 0}) {
    Settings& settings = point_.settings;
    settings.ignore_below = std::ranges::min(targets_, {}, &Probability::value).value();
    settings.floor = std::min(settings.floor, settings.ignore_below);
    settings.until_verdict.reset();
    const std::vector<Flow>& flows = point_.ring->flows();
    for (std::size_t index = 0; index < flows.size(); ++index) {
      const bool streaks = flow.value_or(index) == index && flows[index].rule.in_a_row > 1;
      coarsening_ = streaks ? streak_coarsening : coarsening_;
    }
  }

  /// Returns the last run.
  PointResult run(Trials& trials) {
    PointResult result = find_brackets(trials);
    std::vector<Estimate> brackets = deadlines_;
    bool complete = false;
    for (int retry = 0; retry <= most_retries && result.converged; ++retry) {
      const std::set<Ticks> grid = grid_across(brackets);
      if (grid.empty()) {
        break;
      }
      result = run_across(brackets, grid, trials);
      complete = bracketed();
      if (!move_brackets(brackets) || (complete && trials.spent())) {
        break;
      }
    }
    if (!complete) {
      result.warnings.push_back(why_incomplete(result.converged));
      result.converged = result.answered = false;
    }
    return result;
  }

  /// For each target, in seconds.
  [[nodiscard]] const std::vector<Estimate>& deadlines() const { return deadlines_; }

 private:
  [[nodiscard]] bool bracketed() const {
    return std::ranges::all_of(deadlines_,
                               [](const Estimate& own) { return std::isfinite(own.high); });
  }

  [[nodiscard]] std::string why_incomplete(bool converged) const {
    if (!converged) {
      return "the search for the target deadline was cut short, so the tail curve is a rough one; "
             "raise estimator.max_time";
    }
    const std::string cause =
        lost_ > point_.settings.ignore_below
            ? fmt::format("because a share of at least {:.1e} of the frames never arrives", lost_)
            : "as when frames get lost more often than that";
    return fmt::format(
        "no deadline up to an hour is missed as seldom as was asked, {}; ask for a larger share, "
        "or lose fewer frames",
        cause);
  }

  /// A lower limit on the share of frames that miss every deadline, because they never arrive. Lost
  /// frames need not come in a row, so it is 0 for streaks.
  [[nodiscard]] double share_lost(const Outcome& outcome, const MissResult& longest) const {
    const std::optional<LostFrames>& lost =
        flow_ && !outcome.flows.empty() ? outcome.flows[*flow_].lost : outcome.lost;
    double share = lost ? lost->dropped.low + lost->destroyed.low : 0;
    for (const auto& [cause, estimate] : longest.by_cause) {
      share += cause == MissCause::On::cut_off ? estimate.low : 0;
    }
    return coarsening_ > 1 ? 0 : share;
  }

  [[nodiscard]] Point on_grid(const std::set<Ticks>& grid) const {
    Point trial = point_;
    trial.deadlines.assign(grid.begin(), grid.end());
    std::vector<Flow> flows = trial.ring->flows();
    for (std::size_t index = 0; Flow & flow : flows) {
      flow.deadlines = flow_.value_or(index) == index ? trial.deadlines : std::vector<Ticks>{};
      flow.rule = {flow.rule.on_delivery, flow.rule.in_a_row};
      ++index;
    }
    trial.ring = trial.ring->with_flows(flows);
    return trial;
  }

  static PointResult run_on(const Point& trial, Trials& trials) {
    trials.listener().decided(
        "the search for the target tries {} deadlines up to {}, to a precision of {}",
        trial.deadlines.size(), duration_text(trial.deadlines.back()),
        percent_text(trial.settings.precision));
    return trials.run(trial);
  }

  /// Reads one target's deadline off a run on a grid of so many steps.
  void read_deadline(std::size_t index, const PointResult& result, std::size_t steps) {
    deadlines_[index] =
        invert_tail(std::span(result.outcome->misses).first(steps), targets_[index]);
  }

  /// A run for the targets that have a bracket. It goes no deeper than the least of those.
  PointResult run_across(const std::vector<Estimate>& brackets, const std::set<Ticks>& grid,
                         Trials& trials) {
    Point trial = on_grid(grid);
    trial.settings.ignore_below = 1;
    std::vector<std::size_t> open;
    for (std::size_t index = 0; index < brackets.size(); ++index) {
      if (std::isfinite(brackets[index].high)) {
        open.push_back(index);
        trial.settings.ignore_below =
            std::min(trial.settings.ignore_below, targets_[index].value());
      }
    }
    PointResult result = run_on(trial, trials);
    for (const std::size_t index : open) {
      read_deadline(index, result, grid.size());
    }
    return result;
  }

  PointResult find_brackets(Trials& trials) {
    // The first grid reaches four rotations, plus two outages; it doubles until it has the answer.
    const RingModel& ring = *point_.ring;
    Seconds reach = 4 * ring.stations() * ring.simulation(Engine::event).scales.pass_time;
    if (ring.token_loss().possible()) {
      reach += 2 * ring.outage().mean();
    }
    PointResult result;
    for (bool open = true; open; reach *= 2) {
      std::set<Ticks> grid;
      add_grid(grid, Seconds{0}, std::min(reach, longest_deadline), coarse_steps / coarsening_);
      result = run_on(rough(on_grid(grid)), trials);
      lost_ = share_lost(*result.outcome, result.outcome->misses[grid.size() - 1]);
      open = false;
      for (std::size_t index = 0; index < targets_.size(); ++index) {
        // Each grid is coarser than the last, so a target keeps its first bracket.
        if (std::isinf(deadlines_[index].high)) {
          read_deadline(index, result, grid.size());
        }
        open = open || (std::isinf(deadlines_[index].high) && lost_ <= targets_[index].value());
      }
      open = open && result.converged && reach < longest_deadline;
    }
    return result;
  }

  /// Empty if no target has a bracket.
  [[nodiscard]] std::set<Ticks> grid_across(const std::vector<Estimate>& brackets) const {
    const int thinning = std::max(coarsening_, brackets.size() > 1 ? 2 : 1);
    std::set<Ticks> grid;
    for (const Estimate& bracket : brackets) {
      if (std::isfinite(bracket.high)) {
        grid.insert(point_.deadlines.begin(), point_.deadlines.end());
        add_grid(grid, Seconds{0}, Seconds(bracket.low),
                 coarse_steps / thinning / thinning + (thinning > 1 ? 1 : 0));
        add_grid(grid, Seconds(bracket.low), Seconds(bracket.high), fine_steps / thinning);
      }
    }
    return grid;
  }

  /// Widens the brackets that missed their target, and narrows those whose grid was too coarse for
  /// the precision. The others are done, and lose their bracket. Tells whether any is left.
  bool move_brackets(std::vector<Estimate>& brackets) const {
    bool moved = false;
    for (std::size_t index = 0; index < brackets.size(); ++index) {
      Estimate& bracket = brackets[index];
      const Estimate& found = deadlines_[index];
      const double before = bracket.high - bracket.low;
      const double width = found.high - found.low;
      if (std::isinf(before)) {
        continue;
      }
      if (std::isinf(width)) {
        bracket.high += before;
        moved = true;
      } else if (width > point_.settings.precision * found.high && 3 * width < before) {
        bracket = {found.value, std::max(found.low - width / 4, 0.0), found.high + width / 4, 0};
        moved = true;
      } else {
        bracket.high = HUGE_VAL;
      }
    }
    return moved;
  }

  Point point_;
  std::optional<std::size_t> flow_;
  std::vector<Probability> targets_;
  std::vector<Estimate> deadlines_;
  int coarsening_ = 1;
  /// See `share_lost`.
  double lost_ = 0;
};

/// Runs a search whose tail curve is not reported, and returns its deadlines.
std::vector<Estimate> search_aside(Point point, std::optional<std::size_t> flow,
                                   std::vector<Probability> targets, std::string_view purpose,
                                   Trials& trials, PointResult& result) {
  point.deadlines.clear();
  point.settings.extrapolate.clear();
  point.settings.validate = false;
  TailSearch search(std::move(point), flow, std::move(targets));
  PointResult last;
  if (trials.spent()) {
    last.warnings.emplace_back("no time was left; raise estimator.max_time");
  } else {
    last = search.run(trials);
  }
  take_over_faults(last, purpose, result);
  return search.deadlines();
}

void add_percentiles(Point point, Trials& trials, PointResult& result) {
  std::vector<Flow> flows = point.ring->flows();
  for (Flow& flow : flows) {
    flow.rule = {};
  }
  point.ring = point.ring->with_flows(flows);
  std::vector<Probability> beyond;
  beyond.reserve(point.percentiles.size());
  for (const double percent : point.percentiles) {
    beyond.emplace_back((100 - percent) / 100);
  }
  std::vector<Estimate> waits;
  const auto add = [&](std::string_view name, std::optional<std::size_t> flow) {
    if (!flow || flows.size() > 1) {
      waits = search_aside(point, flow, beyond, "for the percentiles", trials, result);
    }
    for (std::size_t index = 0; index < waits.size(); ++index) {
      result.outcome->percentiles.push_back(
          {std::string(name), point.percentiles[index], waits[index]});
    }
  };
  add(all_flows, {});
  for (std::size_t flow = 0; point.flows_apart && flow < flows.size(); ++flow) {
    add(flows[flow].name, flow);
  }
}

}  // namespace

Estimate invert_tail(std::span<const MissResult> curve, Probability target) {
  const double miss = target.value();
  Estimate found{HUGE_VAL, 0, HUGE_VAL, 0};
  double earlier_deadline = 0;
  double earlier_miss = 1;
  for (const MissResult& result : curve) {
    const double deadline = in_seconds(*result.deadline);
    const Estimate& own = result.finding.estimate;
    if (own.low > miss) {
      found = {HUGE_VAL, deadline, HUGE_VAL, 0};
    }
    if ((own.value > 0 ? own.value : own.high) <= miss && std::isinf(found.value)) {
      const double share =
          own.value > 0 ? std::log(earlier_miss / miss) / std::log(earlier_miss / own.value) : 1;
      found.value = earlier_deadline + share * (deadline - earlier_deadline);
    }
    if (own.high <= miss && std::isinf(found.high)) {
      found.high = deadline;
    }
    earlier_deadline = deadline;
    earlier_miss = own.value > 0 ? own.value : own.high;
  }
  return found;
}

PointResult search_target(const Point& point, Trials& trials) {
  TailSearch search(point, {}, {*point.target});
  PointResult result = search.run(trials);
  result.outcome->target = {*point.target, search.deadlines().front()};
  return result;
}

void add_tail_figures(const Point& point, Trials& trials, PointResult& result) {
  const auto deadline_for = [&](std::optional<std::size_t> flow, Probability target) {
    const std::string purpose =
        "for the target" + (flow ? " of flow " + point.ring->flows()[*flow].name : "");
    return TargetResult{target,
                        search_aside(point, flow, {target}, purpose, trials, result).front()};
  };
  if (point.target && !result.outcome->target) {
    result.outcome->target = deadline_for({}, *point.target);
  }
  for (std::size_t flow = 0; flow < result.outcome->flows.size(); ++flow) {
    if (const std::optional<Probability> target = point.ring->flows()[flow].rule.target) {
      result.outcome->flows[flow].target = deadline_for(flow, *target);
    }
  }
  if (!point.percentiles.empty()) {
    add_percentiles(point, trials, result);
  }
}

}  // namespace fddisim
