#include "analysis/reliability/monte_carlo/repairs.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/reliability/monte_carlo/cut_enumeration.hpp"

namespace fddisim::reliability {
namespace {

using network::Copies;
using network::copy_count;
using network::StructureFunction;

/// The chance that failure biasing gives a failure, against a repair.
constexpr double biased_chance = 0.5;

/// Above this total load, the likelihood ratio of a long cycle could grow without bound.
constexpr double most_biased_load = 0.125;

/// The rates of failure and repair. Time is counted in mean times to repair.
struct RepairModel {
  RepairModel(const Structure& structure, std::span<const Life> all, Repair repair)
      : lives(all), one_repairer(repair.repairers == Repair::Repairers::one) {
    for (Component component = 0; component < lives.size(); ++component) {
      loads.push_back(lives[component].failure.per_hour / repair.rate.per_hour);
      if (lives[component].wears()) {
        wearing.push_back(component);
        loads_up_to.push_back(load += loads.back());
      }
    }
    for (const auto [covered, by] : structure.covers) {
      covers[covered] = by;
    }
  }

  [[nodiscard]] bool biased() const { return load < most_biased_load; }

  /// Draws the next component to fail, which may be down already. When biased, half the picks
  /// ignore the rates, so that the most reliable components get their turn.
  Component pick(Random& random, bool bias) const {
    if (bias && random.uniform() < 0.5) {
      return wearing[static_cast<std::size_t>(random.below(static_cast<int>(wearing.size())))];
    }
    const auto found = std::ranges::lower_bound(loads_up_to, random.uniform() * load);
    return wearing[static_cast<std::size_t>(found - loads_up_to.begin())];
  }

  /// The likelihood ratio of a biased pick.
  [[nodiscard]] double pick_ratio(Component component) const {
    return 2 / (1 + load / (loads[component] * static_cast<double>(wearing.size())));
  }

  std::span<const Life> lives;
  bool one_repairer;
  /// Failure rate over repair rate: by component, and in all.
  std::vector<double> loads;
  double load = 0;
  std::vector<Component> wearing;
  std::vector<double> loads_up_to;
  std::map<Component, Component> covers;
};

/// The time that is measured in each history.
struct Observation {
  double from;
  double to;
  /// A history goes on until the network is whole again, so that it consists of independent cycles
  /// and needs no warm-up.
  bool whole_cycles;
  /// About how many events that takes.
  double events;
};

Observation observation_for(const RepairModel& model, double affordable_events) {
  // Longer histories are less skewed; shorter ones leave the budget for more of them.
  constexpr double fewest_events = 200;
  constexpr double most_events = 2000;
  const double events = std::clamp(affordable_events / 4, fewest_events, most_events);
  if (model.one_repairer || model.biased()) {
    return {0, events / (2 * std::min(model.load, 1.0)), true, events};
  }
  // In mean times to repair. Each component forgets its start at least as fast as exp(-time).
  constexpr double warm_up = 20;
  const double end = warm_up + std::max(warm_up, events / (2 * model.load));
  return {warm_up, end, false, 2 * model.load * end};
}

/// Runs 64 histories side by side. A state lasts for its mean time, which changes no mean.
class RepairSimulator {
 public:
  RepairSimulator(StructureFunction phi, const RepairModel& model, Random& random,
                  const OnState& on_state)
      : phi_(std::move(phi)),
        model_(model),
        random_(random),
        on_state_(on_state),
        down_(model.lives.size()) {
    phi_.draw_goals(random);
    for (Component component = 0; component < down_.size(); ++component) {
      down_[component] = model.lives[component].at_start.up > 0 ? 0 : network::all_copies;
    }
  }

  std::optional<Histories> run(const Observation& window, double step_cost, double most_work,
                               const TimeLimit& limit) {
    Histories totals;
    for (bool running = true; running;) {
      if (totals.work > most_work) {
        return {};
      }
      limit.spend(step_cost);
      totals.work += step_cost;
      const Copies broken = phi_.broken(down_);
      running = false;
      for (std::size_t copy = 0; copy < copy_count; ++copy) {
        History& own = histories_.at(copy);
        if (own.time >= window.to && (own.dead.empty() || !window.whole_cycles)) {
          continue;
        }
        const bool is_broken = (broken & network::copy_bit(copy)) != 0;
        const double start = own.time;
        double length = advance(own, network::copy_bit(copy), is_broken);
        own.time += length;
        if (!window.whole_cycles) {
          length = std::clamp(own.time, window.from, window.to) -
                   std::clamp(start, window.from, window.to);
        }
        totals.numerators.at(copy) += is_broken ? length : 0;
        totals.denominators.at(copy) += length;
        ++totals.trials;
        running = true;
      }
    }
    // Each history has one goal, and must not count for more because its last cycle was long.
    constexpr double most_overrun = 1.05;
    if (phi_.structure().goals.size() > 1 &&
        std::ranges::max(totals.denominators) > most_overrun * (window.to - window.from)) {
      return {};
    }
    return totals;
  }

 private:
  struct History {
    /// The latest failure is last.
    std::vector<Component> dead;
    double time = 0;
    /// The likelihood ratio since the network was last whole, and whether it has broken since.
    double likelihood_ratio = 1;
    bool has_broken = false;
  };

  /// Makes the next event happen, and returns the time up to it, weighted by the likelihood ratio.
  double advance(History& own, Copies copy, bool is_broken) {
    const double failures = model_.one_repairer && is_broken && !own.dead.empty() ? 0 : model_.load;
    const auto repairs = static_cast<double>(
        model_.one_repairer ? std::min<std::size_t>(own.dead.size(), 1) : own.dead.size());
    const double length = own.likelihood_ratio / (failures + repairs);
    if (on_state_) {
      on_state_(own.dead, is_broken, length);
    }
    own.has_broken = own.has_broken || is_broken;
    const bool bias = model_.biased() && !own.has_broken;
    const double chance = failures / (failures + repairs);
    const double used = bias ? std::max(chance, biased_chance) : chance;
    if (random_.uniform() < used) {
      const Component component = model_.pick(random_, bias);
      own.likelihood_ratio *= bias ? chance / used * model_.pick_ratio(component) : 1;
      fail(own, copy, component);
    } else {
      own.likelihood_ratio *= (1 - chance) / (1 - used);
      mend(own, copy);
    }
    return length;
  }

  void fail(History& own, Copies copy, Component component) {
    if ((down_[component] & copy) != 0) {
      return;
    }
    down_[component] |= copy;
    own.dead.push_back(component);
    if (const auto cover = model_.covers.find(component); cover != model_.covers.end()) {
      const bool fails = random_.uniform() < model_.lives[cover->second].at_start.down;
      down_[cover->second] = (down_[cover->second] & ~copy) | (fails ? copy : 0);
    }
  }

  void mend(History& own, Copies copy) {
    if (!model_.one_repairer) {
      std::swap(
          own.dead.back(),
          own.dead[static_cast<std::size_t>(random_.below(static_cast<int>(own.dead.size())))]);
    }
    down_[own.dead.back()] &= ~copy;
    own.dead.pop_back();
    if (own.dead.empty()) {
      own.likelihood_ratio = 1;
      own.has_broken = false;
    }
  }

  StructureFunction phi_;
  const RepairModel& model_;
  Random& random_;
  const OnState& on_state_;
  std::vector<Copies> down_;
  std::array<History, copy_count> histories_;
};

/// The most that one outage can weigh under biasing. Each further failure on the way makes it
/// lighter, so it helps to show that the smallest sets of failures are harmless.
double heaviest_outage(const StructureFunction& phi, const RepairModel& model, double budget,
                       const TimeLimit& limit) {
  std::vector<Copies> uncovered;
  for (const Life& life : model.lives) {
    uncovered.push_back(life.at_start.down > 0 ? network::all_copies : 0);
  }
  const double top_pick = model.pick_ratio(*std::ranges::max_element(
      model.wearing, {}, [&](Component component) { return model.loads[component]; }));
  double heaviest = 0;
  double steps = 1;
  for (std::size_t size = 1; size <= model.wearing.size(); ++size) {
    const double at_most = steps * std::pow(top_pick, size);
    const CutEnumeration cuts{{{model.wearing, size}}};
    if (at_most <= heaviest || (budget -= cuts.cost(phi)) < 0) {
      return std::max(heaviest, at_most);
    }
    const auto weigh = [&](std::span<const Component> set, double /*loss*/) {
      double weight = steps;
      for (const Component component : set) {
        weight *= model.pick_ratio(component);
      }
      heaviest = std::max(heaviest, weight);
    };
    if (!in_time([&] { cuts.take(phi, uncovered, weigh, limit); })) {
      return std::max(heaviest, at_most);
    }
    steps *= model.load / biased_chance;
  }
  return heaviest;
}

}  // namespace

std::optional<RepairHistories> plan_histories(const StructureFunction& phi,
                                              std::span<const Life> lives, Repair repair,
                                              const Effort& effort, std::size_t calls,
                                              double overrun) {
  // A longer search for cuts lowers the bound on unseen outages, but delays the simulation.
  constexpr double cut_search_share = 0.125;
  const RepairModel model(phi.structure(), lives, repair);
  const double step_cost = phi.cost() + copy_count * Effort::draw_cost;
  const double most_work = effort.budget / static_cast<double>(calls);
  const Observation window = observation_for(model, most_work / step_cost);
  if (window.events * step_cost > most_work) {
    return {};
  }
  const auto run = [=, &phi](Random& random, const TimeLimit& limit, const OnState& on_state) {
    return RepairSimulator(phi, model, random, on_state)
        .run(window, step_cost, overrun * most_work, limit);
  };
  const double unseen = effort.workers.run_alone(effort.key, [&] {
    const double budget = cut_search_share * effort.budget;
    return model.biased() ? heaviest_outage(phi, model, budget, effort.soft_limit()) : 1;
  });
  return RepairHistories{run, unseen};
}

std::optional<Simulated> simulate_unavailability(const StructureFunction& phi,
                                                 std::span<const Life> lives, Repair repair,
                                                 const Effort& effort) {
  // Four calls give the 256 histories that an interval needs.
  constexpr std::size_t first_calls = 4;
  const auto histories = plan_histories(phi, lives, repair, effort, first_calls);
  if (!histories) {
    return {};
  }
  const auto run = [&](Random& random, const TimeLimit& limit) {
    return histories->run(random, limit, {});
  };
  return Replications{run, first_calls, histories->unseen}.estimate(effort);
}

}  // namespace fddisim::reliability
