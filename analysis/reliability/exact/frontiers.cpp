#include "analysis/reliability/exact/frontiers.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <numeric>
#include <utility>

namespace fddisim::reliability {

Partition::Partition(const Schedule& schedule) : words_((schedule.width + 7U) / 8) {
  std::iota(labels_.begin(), labels_.end(), 0);
}

void Partition::pack(Packed& words) const {
  for (std::size_t index = 0; index < words_; ++index) {
    std::memcpy(&words.emplace_back(), &labels_[8 * index], 8);
  }
}

void Partition::unpack(StateTable::State words) {
  for (std::size_t index = 0; index < words_; ++index) {
    std::memcpy(&labels_[8 * index], &words[index], 8);
  }
}

GoalStatus Partition::apply(const Action& action) {
  if (action.verb == Action::Verb::enter) {
    labels_[action.slot] |= has_terminal;
    return GoalStatus::open;
  }
  return action.verb == Action::Verb::join ? join(action) : retire(action.slot);
}

void Partition::relabel(std::uint8_t one, std::uint8_t other, std::uint8_t label) {
  for (std::uint8_t& own : labels_) {
    own = own == one || own == other ? label : own;
  }
}

GoalStatus Partition::join(const Action& action) {
  const std::uint8_t one = labels_[action.slot];
  const std::uint8_t other = labels_[action.other];
  const auto label = static_cast<std::uint8_t>(std::min(one % slot_count, other % slot_count) |
                                               ((one | other) & has_terminal));
  relabel(one, other, label);
  const auto apart = [&](std::uint8_t own) { return (own & has_terminal) != 0 && own != label; };
  return action.all_entered && std::ranges::none_of(labels_, apart) ? GoalStatus::working
                                                                    : GoalStatus::open;
}

GoalStatus Partition::retire(Slot slot) {
  const std::uint8_t label = std::exchange(labels_[slot], slot_count);
  if (label % slot_count == slot) {
    const auto heir = std::ranges::find(labels_, label) - labels_.begin();
    if (heir == slot_count && (label & has_terminal) != 0) {
      return GoalStatus::broken;
    }
    relabel(label, label, static_cast<std::uint8_t>(heir | (label & has_terminal)));
  }
  labels_[slot] = slot;
  return GoalStatus::open;
}

Reachability::Reachability(const Schedule& schedule)
    : width_(schedule.width), both_ways_(schedule.demand == Schedule::Demand::both_ways) {
  for (Slot slot = 0; slot < slot_count; ++slot) {
    reach_[slot] = slot_bit(slot);
  }
}

/// Two rows to a word; then a word for each debt, with the outward ones in its upper half.
void Reachability::pack(Packed& words) const {
  for (std::size_t slot = 0; slot < width_; slot += 2) {
    std::memcpy(&words.emplace_back(), &reach_[slot], 8);
  }
  words.insert(words.end(), inward_.begin(), inward_.end());
  for (const std::uint64_t debt : outward_) {
    words.push_back(debt << slot_count);
  }
}

void Reachability::unpack(StateTable::State words) {
  const std::size_t rows = (width_ + 1U) / 2;
  std::memcpy(reach_.data(), words.data(), 8 * rows);
  inward_.clear();
  outward_.clear();
  for (const std::uint64_t word : words.subspan(rows)) {
    const bool outward = word >> slot_count != 0;
    (outward ? outward_ : inward_)
        .push_back(static_cast<Slots>(outward ? word >> slot_count : word));
  }
}

GoalStatus Reachability::apply(const Action& action) {
  Slots terminals = action.terminals;
  if (action.verb == Action::Verb::join) {
    add_arc(action.slot, action.other, action.root);
    if (action.two_way) {
      add_arc(action.other, action.slot, action.root);
    }
  } else if (action.verb == Action::Verb::retire) {
    terminals &= ~slot_bit(action.slot);
    if (retire(action) == GoalStatus::broken) {
      return GoalStatus::broken;
    }
  }
  settle(inward_, terminals);
  settle(outward_, terminals);
  return action.all_retired && inward_.empty() && outward_.empty() ? GoalStatus::working
                                                                   : GoalStatus::open;
}

/// Drops the debts that others imply. One with a terminal in it is paid whenever that terminal's
/// own is.
void Reachability::settle(Debts& debts, Slots terminals) {
  if (debts.empty()) {
    return;
  }
  std::ranges::sort(debts);  // which puts a set after its subsets
  auto kept = debts.begin();
  for (const Slots debt : debts) {
    const auto implies_it = [&](Slots other) { return (other & ~debt) == 0; };
    if ((debt & terminals) == 0 && std::none_of(debts.begin(), kept, implies_it)) {
      *kept++ = debt;
    }
  }
  debts.erase(kept, debts.end());
}

Slots Reachability::reaching(Slot slot) const {
  Slots found = 0;
  for (Slot other = 0; other < width_; ++other) {
    found |= (reach_[other] >> slot & 1U) << other;
  }
  return found;
}

void Reachability::add_arc(Slot from, Slot to, Slots root) {
  const Slots gained = reach_[to];
  for (Slots& debt : inward_) {
    debt |= (debt & slot_bit(to)) != 0 ? reaching(from) : 0;
  }
  for (Slots& debt : outward_) {
    debt |= (debt & slot_bit(from)) != 0 ? gained : 0;
  }
  for (Slot slot = 0; slot < width_; ++slot) {
    reach_[slot] |= (reach_[slot] & slot_bit(from)) != 0 ? gained : 0;
  }
  if (both_ways_ || root == 0) {
    return;
  }
  // With no need for a way back, it no longer matters how else a reached vertex is joined.
  const Slots reached = reach_[static_cast<Slot>(std::countr_zero(root))];
  for (Slot slot = 0; slot < width_; ++slot) {
    reach_[slot] = slot_bit(slot) == root ? reached : slot_bit(slot) | (reach_[slot] & ~reached);
  }
}

GoalStatus Reachability::retire(const Action& action) {
  const Slots gone = slot_bit(action.slot);
  if ((action.terminals & gone) != 0) {
    inward_.push_back(reaching(action.slot));
    if (both_ways_) {
      outward_.push_back(reach_[action.slot]);
    }
  }
  for (Debts* debts : {&inward_, &outward_}) {
    for (Slots& debt : *debts) {
      if ((debt &= ~gone) == 0) {
        return GoalStatus::broken;
      }
    }
  }
  for (Slots& row : reach_) {
    row &= ~gone;
  }
  reach_[action.slot] = gone;
  return GoalStatus::open;
}

}  // namespace fddisim::reliability
