#include "analysis/reliability/exact/schedule.hpp"

#include <algorithm>
#include <bit>

namespace fddisim::reliability {
namespace {

using network::Arc;

std::vector<bool> essential_components(const Structure& structure,
                                       const std::vector<bool>& terminal) {
  std::vector<std::optional<std::vector<Component>>> common(structure.vertices);
  for (const Arc& arc : structure.arcs) {
    for (const Vertex end : {arc.from, arc.to}) {
      if (terminal[end] && !common[end]) {
        common[end] = arc.needs;
      } else if (terminal[end]) {
        std::erase_if(*common[end],
                      [&](Component own) { return std::ranges::count(arc.needs, own) == 0; });
      }
    }
  }
  std::vector<bool> essential(structure.components);
  for (const auto& own : common) {
    for (const Component component : own.value_or(std::vector<Component>{})) {
      essential[component] = true;
    }
  }
  return essential;
}

class Scheduler {
 public:
  Scheduler(const Structure& structure, const Structure::Goal& goal,
            const std::vector<std::size_t>& order)
      : terminal_(structure.vertices),
        slot_(structure.vertices),
        arcs_left_(structure.vertices),
        bit_(structure.components),
        uses_left_(structure.components) {
    for (const std::vector<Vertex>* some : {&goal.terminals, &structure.sources}) {
      for (const Vertex vertex : *some) {
        terminal_[vertex] = true;
      }
    }
    to_enter_ = to_retire_ = static_cast<std::size_t>(std::ranges::count(terminal_, true));
    essential_ = essential_components(structure, terminal_);
    for (Component component = 0; component < structure.components; ++component) {
      if (essential_[component]) {
        schedule_.essential.push_back(component);
      }
    }
    Vertex last_terminal = goal.terminals.front();
    for (const std::size_t index : order) {
      const Arc& arc = structure.arcs[index];
      for (const Vertex end : {arc.from, arc.to}) {
        ++arcs_left_[end];
        last_terminal = terminal_[end] ? end : last_terminal;
      }
      for_each_guard(arc, [&](Component component) { ++uses_left_[component]; });
    }
    if (!structure.undirected()) {
      // The root keeps its slot to the end, so the later it would have left, the better.
      const bool has_source = !structure.sources.empty();
      schedule_.demand = has_source ? Schedule::Demand::from_root : Schedule::Demand::both_ways;
      root_ = has_source ? structure.sources.front() : last_terminal;
      --to_retire_;
    }
  }

  /// Schedules the next arc. Returns false if slots or bits run out.
  bool add(const Arc& arc) {
    bool fits = true;
    for_each_guard(arc, [&](Component component) { fits = fits && decide(component); });
    if (!fits || !enter(arc.from) || !enter(arc.to)) {
      return false;
    }
    // A standby for essential components alone is never open.
    if (arc.unless.empty() || bits_of(arc.unless) != 0) {
      act({Action::Verb::join, *slot_[arc.from], *slot_[arc.to], arc.two_way, bits_of(arc.needs),
           bits_of(arc.unless)});
    }
    for_each_guard(arc, [&](Component component) {
      bits_in_use_ &= --uses_left_[component] == 0 ? ~bit_[component] : ~WorkingBits{0};
    });
    current().remembered = bits_in_use_;
    leave(arc.from);
    leave(arc.to);
    return true;
  }

  Schedule take() { return std::move(schedule_); }

 private:
  template <class Visit>
  void for_each_guard(const Arc& arc, const Visit& visit) const {
    for (const std::vector<Component>* some : {&arc.needs, &arc.unless}) {
      for (const Component component : *some) {
        if (!essential_[component]) {
          visit(component);
        }
      }
    }
  }

  [[nodiscard]] WorkingBits bits_of(const std::vector<Component>& components) const {
    WorkingBits bits = 0;
    for (const Component component : components) {
      bits |= bit_[component];
    }
    return bits;
  }

  Schedule::Step& current() {
    return schedule_.steps.empty() ? schedule_.opening : schedule_.steps.back();
  }

  void act(Action action) {
    action.terminals = terminal_slots_;
    action.root = root_ && slot_[*root_] ? slot_bit(*slot_[*root_]) : 0;
    action.all_entered = to_enter_ == 0;
    action.all_retired = to_retire_ == 0;
    current().actions.push_back(action);
  }

  bool decide(Component component) {
    if (bit_[component] == 0) {
      bit_[component] = ~bits_in_use_ & (bits_in_use_ + 1);
      bits_in_use_ |= bit_[component];
      schedule_.steps.push_back({component, bit_[component], {}, bits_in_use_});
    }
    return bit_[component] != 0;
  }

  bool enter(Vertex vertex) {
    if (slot_[vertex]) {
      return true;
    }
    const auto slot = static_cast<Slot>(std::countr_one(slots_in_use_));
    if (slot == slot_count) {
      return false;
    }
    slot_[vertex] = slot;
    slots_in_use_ |= slot_bit(slot);
    schedule_.width = std::max(schedule_.width, static_cast<Slot>(slot + 1));
    if (terminal_[vertex]) {
      terminal_slots_ |= slot_bit(slot);
      --to_enter_;
      act({Action::Verb::enter, slot});
    }
    return true;
  }

  void leave(Vertex vertex) {
    if (--arcs_left_[vertex] > 0 || root_ == vertex) {
      return;
    }
    to_retire_ -= terminal_[vertex] ? 1U : 0U;
    act({Action::Verb::retire, *slot_[vertex]});
    slots_in_use_ &= ~slot_bit(*slot_[vertex]);
    terminal_slots_ &= slots_in_use_;
  }

  Schedule schedule_;
  std::optional<Vertex> root_;
  /// By vertex.
  std::vector<bool> terminal_;
  std::vector<std::optional<Slot>> slot_;
  std::vector<std::size_t> arcs_left_;
  /// By component.
  std::vector<bool> essential_;
  std::vector<WorkingBits> bit_;
  std::vector<std::size_t> uses_left_;

  Slots slots_in_use_ = 0;
  Slots terminal_slots_ = 0;
  WorkingBits bits_in_use_ = 0;
  /// How many terminals have yet to enter the frontier, and to leave it.
  std::size_t to_enter_ = 0;
  std::size_t to_retire_ = 0;
};

}  // namespace

std::optional<Schedule> schedule_for(const Structure& structure, const Structure::Goal& goal,
                                     const std::vector<std::size_t>& order) {
  Scheduler scheduler(structure, goal, order);
  for (const std::size_t index : order) {
    if (!scheduler.add(structure.arcs[index])) {
      return {};
    }
  }
  return scheduler.take();
}

}  // namespace fddisim::reliability
