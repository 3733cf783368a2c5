#include "analysis/reliability/monte_carlo/lifetimes.hpp"

#include <algorithm>
#include <utility>

#include "analysis/reliability/monte_carlo/replications.hpp"

namespace fddisim::reliability {
namespace {

using network::all_copies;
using network::Copies;
using network::copy_count;
using network::StructureFunction;

/// Simulates one lifetime without repair. The 64 copies of a search are the states after successive
/// failures.
class LifetimeSimulator {
 public:
  LifetimeSimulator(StructureFunction phi, std::span<const Life> lives, TimeLimit limit)
      : phi_(std::move(phi)),
        limit_(std::move(limit)),
        lives_(lives),
        monotone_(phi_.structure().monotone()),
        down_(lives.size()) {}

  double hours_working(Random& random, Histories& totals) {
    draw_failures(random);
    totals.work += static_cast<double>(lives_.size()) * Effort::draw_cost / 2;
    double hours = 0;
    for (double now = 0; !coming_.empty();) {
      std::array<double, copy_count> lengths{};
      std::vector<Component> failed;
      for (std::size_t copy = 0; copy < copy_count && !coming_.empty(); ++copy) {
        std::ranges::pop_heap(coming_, std::greater<>{});
        const auto [time, component] = coming_.back();
        coming_.pop_back();
        lengths.at(copy) = time - std::exchange(now, time);
        down_[component] = all_copies << copy << 1U;
        failed.push_back(component);
      }
      limit_.spend(phi_.cost());
      const Copies broken = phi_.broken(down_);
      for (std::size_t copy = 0; copy < failed.size(); ++copy) {
        hours +=
            lengths.at(copy) * ((broken & network::copy_bit(copy)) != 0 ? 1 - phi_.loss(copy) : 1);
        down_[failed[copy]] = all_copies;
      }
      totals.work += phi_.cost() + static_cast<double>(failed.size()) * Effort::draw_cost;
      totals.trials += static_cast<double>(failed.size());
      if (monotone_ && phi_.loss(copy_count - 1) == 1) {
        break;
      }
    }
    return hours;
  }

 private:
  void draw_failures(Random& random) {
    coming_.clear();
    for (Component component = 0; component < lives_.size(); ++component) {
      const Life& life = lives_[component];
      const bool dead = life.at_start.down > 0 && random.uniform() < life.at_start.down;
      down_[component] = dead ? all_copies : 0;
      if (life.wears() && !dead) {
        coming_.emplace_back(random.exponential() / life.failure.per_hour, component);
      }
    }
    std::ranges::make_heap(coming_, std::greater<>{});
  }

  StructureFunction phi_;
  TimeLimit limit_;
  std::span<const Life> lives_;
  bool monotone_;
  std::vector<Copies> down_;
  /// A heap of the times of failure.
  std::vector<std::pair<double, Component>> coming_;
};

}  // namespace

bool may_last_for_ever(StructureFunction phi, std::span<const Life> lives) {
  std::vector<Copies> down;
  for (const Life& life : lives) {
    down.push_back(life.wears() || life.at_start.up == 0 ? all_copies : 0);
  }
  phi.broken(down);
  return phi.loss(0) < 1;
}

std::optional<Simulated> simulate_mttf(const StructureFunction& phi, std::span<const Life> lives,
                                       const Effort& effort) {
  if (may_last_for_ever(phi, lives)) {
    return {};
  }
  const std::optional<double> work_of_one = effort.workers.run_alone(effort.key, [&] {
    Histories pilot;
    Random random(effort.key);
    LifetimeSimulator simulator(phi, lives, effort.hard_limit());
    return in_time([&] { simulator.hours_working(random, pilot); }) ? std::optional(pilot.work)
                                                                    : std::nullopt;
  });
  // Lifetimes are skewed, so that an interval needs a few hundred of them.
  constexpr double fewest_calls = 4;
  // A larger first round would only put off the first look at the precision.
  constexpr double ample_calls = 64;
  const double affordable = work_of_one ? effort.budget / (*work_of_one * copy_count) : 0;
  if (affordable < fewest_calls) {
    return {};
  }
  const auto run = [&](Random& random, const TimeLimit& limit) {
    LifetimeSimulator simulator(phi, lives, limit);
    Histories histories;
    histories.denominators.fill(1);
    for (double& hours : histories.numerators) {
      hours = simulator.hours_working(random, histories);
    }
    return histories;
  };
  const double calls = std::clamp(affordable / 4, fewest_calls, ample_calls);
  return Replications{run, static_cast<std::size_t>(calls)}.estimate(effort);
}

}  // namespace fddisim::reliability
