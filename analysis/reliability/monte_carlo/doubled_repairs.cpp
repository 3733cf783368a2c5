#include "analysis/reliability/monte_carlo/doubled_repairs.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

#include "analysis/reliability/monte_carlo/repairs.hpp"

namespace fddisim::reliability {
namespace {

/// The time spent in some states, and what it would be with one component doubled.
///
/// With one repairer, the time spent with a list of dead components is in proportion to the product
/// of their loads (see long_run.cpp). A twin of load l adds lists. If a further failure could stand
/// at n places of a list, and the component is not in it, either twin may stand there, which
/// multiplies the time by 1 + 2 l n. If it is in the list, both twins must be, and the factor is
/// l n; or 2 l n if its failure was the fatal one, since either twin may have been the last.
struct TimeWithTwins {
  double time = 0;
  /// The sum of time times n.
  double places = 0;
  /// By component: what the factor 1 + 2 l n overstates.
  std::vector<double> excess = {};

  void add(std::span<const Component> dead, bool broken, double length,
           std::span<const double> loads) {
    const auto open = static_cast<double>(dead.size() + (broken ? 0 : 1));
    time += length;
    places += length * open;
    for (const Component component : dead) {
      const bool fatal = broken && component == dead.back();
      excess[component] += length * (fatal ? 1 : 1 + loads[component] * open);
    }
  }

  [[nodiscard]] double doubled(Component component, double load) const {
    return time + 2 * load * places - excess[component];
  }

  TimeWithTwins& operator+=(const TimeWithTwins& other) {
    time += other.time;
    places += other.places;
    excess.resize(std::max(excess.size(), other.excess.size()));
    std::ranges::transform(other.excess, excess, excess.begin(), std::plus<>{});
    return *this;
  }
};

/// The totals of some independent histories.
struct TwinBatch {
  TimeWithTwins up = {};
  TimeWithTwins down = {};
  double work = 0;
  bool cut_off = false;

  TwinBatch& operator+=(const TwinBatch& other) {
    up += other.up;
    down += other.down;
    work += other.work;
    cut_off = cut_off || other.cut_off;
    return *this;
  }
};

/// One minus the ratio of the two unavailabilities, with its standard error by the delta method.
Estimate share_saved(std::span<const TwinBatch> batches, const TwinBatch& all, Component component,
                     double load) {
  const auto total_of = [](const TwinBatch& own) { return own.up.time + own.down.time; };
  const auto doubled_total_of = [&](const TwinBatch& own) {
    return own.up.doubled(component, load) + own.down.doubled(component, load);
  };
  const double down_ratio = all.down.doubled(component, load) / all.down.time;
  const double total_ratio = doubled_total_of(all) / total_of(all);
  double squares = 0;
  for (const TwinBatch& own : batches) {
    const double by_down = own.down.doubled(component, load) - down_ratio * own.down.time;
    const double by_total = doubled_total_of(own) - total_ratio * total_of(own);
    squares += std::pow(by_down / all.down.time - down_ratio * by_total / doubled_total_of(all), 2);
  }
  const auto count = static_cast<double>(batches.size());
  return {.value = 1 - down_ratio / total_ratio,
          .standard_error = std::sqrt(squares * count / (count - 1)) / total_ratio};
}

/// `unseen` is the most that one outage can add to the downtime.
std::vector<Estimate> saves_of_batches(std::span<const TwinBatch> batches, const TwinBatch& all,
                                       std::span<const double> loads, double unseen,
                                       Probability confidence) {
  const double tail = (1 - confidence.value()) / 2;
  const boost::math::students_t student(static_cast<double>(batches.size() - 1));
  const double errors = -quantile(student, tail);
  // As many as -log(tail) outages of some kind may have been due without one having come.
  const double hidden = -std::log(tail) * unseen / all.down.time;
  std::vector<Estimate> saves;
  for (Component component = 0; all.down.time > 0 && component < loads.size(); ++component) {
    Estimate& own = saves.emplace_back(share_saved(batches, all, component, loads[component]));
    const double half_width = errors * own.standard_error + hidden;
    own.low = own.value - half_width;
    own.high = std::min(own.value + half_width, 1.0);
  }
  return saves;
}

}  // namespace

std::vector<Estimate> simulate_saves(const network::StructureFunction& phi,
                                     std::span<const Life> lives, Rate repair,
                                     const Effort& effort) {
  // Enough for a standard error. Each keeps two numbers for every component.
  constexpr std::size_t batch_count = 32;
  // In a dense graph, biased histories take several times their planned events.
  constexpr double overrun = 4;
  const std::optional<RepairHistories> histories =
      plan_histories(phi, lives, {repair, Repair::Repairers::one}, effort, batch_count, overrun);
  std::vector<double> loads;
  for (const Life& life : lives) {
    loads.push_back(life.failure.per_hour / repair.per_hour);
  }
  std::vector<TwinBatch> batches(batch_count);
  TwinBatch all;
  std::vector<Estimate> saves;
  for (std::int64_t done = 0, calls = 1; histories; calls = done += calls) {
    const auto call = [&](WorkUnit unit) {
      Random random(effort.key / unit.kind / (done + unit.number));
      TwinBatch own{.cut_off = true};
      own.up.excess = own.down.excess = std::vector<double>(loads.size());
      const auto on_state = [&](std::span<const Component> dead, bool broken, double length) {
        (broken ? own.down : own.up).add(dead, broken, length, loads);
      };
      in_time([&] {
        if (const auto totals = histories->run(random, effort.hard_limit(), on_state)) {
          own.work = totals->work;
          own.cut_off = false;
        }
      });
      return own;
    };
    const std::vector<TwinBatch> found = effort.workers.run(
        {effort.key, std::vector(batch_count, calls), [&] { return effort.overdue(); }}, call);
    for (std::size_t index = 0; index < batch_count; ++index) {
      batches[index] += found[index];
      all += found[index];
    }
    // The long histories are the ones that get cut off, so the rest of their round would be biased.
    if (all.cut_off) {
      break;
    }
    saves = saves_of_batches(batches, all, loads, histories->unseen, effort.confidence);
    const auto best = std::ranges::max_element(saves, {}, &Estimate::value);
    if ((best != saves.end() && effort.reached(*best)) || 2 * all.work > effort.budget ||
        effort.overdue()) {
      break;
    }
  }
  return saves;
}

}  // namespace fddisim::reliability
