#include "analysis/run/target_search.hpp"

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
/// The last run is tried again, on a wider bracket, at most this often.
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

Point on_grid(Point point, const std::set<Ticks>& grid) {
  point.settings.ignore_below = point.target->value();
  point.target.reset();
  point.deadlines.assign(grid.begin(), grid.end());
  std::vector<Flow> flows = point.ring->flows();
  for (Flow& flow : flows) {
    flow.deadlines = point.deadlines;
  }
  point.ring = point.ring->with_flows(std::move(flows));
  return point;
}

Point rough(Point point) {
  Settings& settings = point.settings;
  settings.precision = std::max(settings.precision, rough_precision);
  settings.confidence = rough_confidence;
  settings.extrapolate.clear();
  settings.validate = false;
  return point;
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

PointResult search_target(const Point& point, const std::function<PointResult(const Point&)>& run) {
  Passes earlier_passes = 0;
  const auto run_on = [&](const Point& trial) {
    PointResult result = run(trial);
    Outcome& outcome = *result.outcome;
    outcome.overhead_passes += earlier_passes;
    earlier_passes = outcome.overhead_passes + outcome.passes;
    const auto curve = std::span(outcome.misses).first(trial.deadlines.size());
    outcome.target = {*point.target, invert_tail(curve, *point.target)};
    return result;
  };

  // The first grid reaches four rotations, plus two outages; it doubles until it has the answer.
  Seconds reach =
      4 * point.ring->stations() * point.ring->simulation(Engine::event).scales.pass_time;
  if (point.ring->token_loss().possible()) {
    reach += 2 * point.ring->outage().mean();
  }
  PointResult result;
  do {
    std::set<Ticks> grid;
    add_grid(grid, Seconds{0}, std::min(reach, longest_deadline), coarse_steps);
    result = run_on(rough(on_grid(point, grid)));
    reach *= 2;
  } while (std::isinf(result.outcome->target->deadline.high) && result.converged &&
           reach < 2 * longest_deadline);

  Estimate bracket = result.outcome->target->deadline;
  for (int retry = 0; retry <= most_retries && result.converged && std::isfinite(bracket.high);
       ++retry) {
    std::set<Ticks> grid(point.deadlines.begin(), point.deadlines.end());
    add_grid(grid, Seconds{0}, Seconds(bracket.low), coarse_steps);
    add_grid(grid, Seconds(bracket.low), Seconds(bracket.high), fine_steps);
    result = run_on(on_grid(point, grid));
    if (std::isfinite(result.outcome->target->deadline.high)) {
      return result;
    }
    bracket.high += bracket.high - bracket.low;
  }
  result.converged = result.answered = false;
  result.warnings.emplace_back(
      "the search for the target deadline was cut short, so the tail curve is a rough one");
  return result;
}

}  // namespace fddisim
