#include "analysis/reliability/exact/engine.hpp"

#include <algorithm>
#include <utility>

#include "analysis/reliability/exact/arc_order.hpp"
#include "analysis/reliability/exact/frontiers.hpp"

namespace fddisim::reliability {
namespace {

/// Builds a diagram level by level, and keeps the states of only two levels.
template <class Frontier>
class Sweep {
 public:
  Sweep(const Schedule& schedule, const TimeLimit& limit)
      : schedule_(schedule), limit_(limit), frontier_(schedule) {}

  std::optional<Diagram> run(std::size_t most_bytes) {
    Diagram diagram{schedule_.essential, Diagram::broken, {}};
    diagram.start = advance(schedule_.opening, 0, schedule_.steps.empty());
    std::size_t bytes = 0;
    WorkingBits remembered = 0;
    for (const Schedule::Step& step : schedule_.steps) {
      std::swap(current_, next_);
      limit_.spend(next_.bytes() / sizeof(std::uint64_t));
      next_.clear();
      std::vector<Diagram::Fork> forks(current_.size());
      bytes += sizeof(Diagram::Fork) * forks.size();
      for (std::uint32_t index = 0; index < forks.size(); ++index) {
        limit_.spend(1 + step.actions.size());
        const StateTable::State state = current_[index];
        const WorkingBits working = remembered != 0 ? state.front() : 0;
        const auto branch = [&](WorkingBits own) {
          frontier_.unpack(state.subspan(remembered != 0 ? 1 : 0));
          return advance(step, working | own, &step == &schedule_.steps.back());
        };
        forks[index] = {branch(0), branch(step.bit)};
        // A table that grows is there twice for a moment.
        if (bytes + current_.bytes() + 2 * next_.bytes() > most_bytes) {
          return {};
        }
      }
      diagram.levels.push_back({step.component, std::move(forks)});
      remembered = step.remembered;
    }
    return diagram;
  }

 private:
  Diagram::Target advance(const Schedule::Step& step, WorkingBits working, bool last) {
    for (const Action& action : step.actions) {
      const GoalStatus status = action.open(working) ? frontier_.apply(action) : GoalStatus::open;
      if (status != GoalStatus::open) {
        return status == GoalStatus::working ? Diagram::working : Diagram::broken;
      }
    }
    if (last) {
      return Diagram::broken;
    }
    packed_.clear();
    if (step.remembered != 0) {
      packed_.push_back(working & step.remembered);
    }
    frontier_.pack(packed_);
    return Diagram::first_fork + next_.index_of(packed_, limit_);
  }

  const Schedule& schedule_;
  const TimeLimit& limit_;
  Frontier frontier_;
  StateTable current_;
  StateTable next_;
  Packed packed_;
};

}  // namespace

std::optional<ExactEngine> ExactEngine::build(const Structure& structure, std::size_t most_bytes,
                                              const TimeLimit& limit) {
  const std::vector<std::size_t> order = narrow_order(structure, limit);
  ExactEngine engine;
  for (const Structure::Goal& goal : structure.goals) {
    limit.check();
    const std::optional<Schedule> schedule = schedule_for(structure, goal, order);
    if (!schedule) {
      return {};
    }
    std::optional<Diagram> diagram = schedule->demand == Schedule::Demand::connected
                                         ? Sweep<Partition>(*schedule, limit).run(most_bytes)
                                         : Sweep<Reachability>(*schedule, limit).run(most_bytes);
    if (!diagram) {
      return {};
    }
    most_bytes -= sizeof(Diagram::Fork) * diagram->forks();
    engine.diagrams_.push_back(std::move(*diagram));
    engine.weights_.push_back(goal.weight);
    engine.width_ = std::max<std::size_t>(engine.width_, schedule->width);
  }
  return engine;
}

Chance ExactEngine::chance(Chances chances, const TimeLimit& limit) const {
  Chance total{0, 0};
  for (std::size_t goal = 0; goal < diagrams_.size(); ++goal) {
    add_case(total, weights_[goal], diagrams_[goal].chance(chances, limit));
  }
  return total.rounded();
}

std::vector<double> ExactEngine::importance(Chances chances, const TimeLimit& limit) const {
  std::vector<double> importance(chances.size());
  for (std::size_t goal = 0; goal < diagrams_.size(); ++goal) {
    diagrams_[goal].add_importance(chances, weights_[goal], importance, limit);
  }
  return importance;
}

}  // namespace fddisim::reliability
