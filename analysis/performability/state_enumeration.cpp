#include "analysis/performability/state_enumeration.hpp"

#include <algorithm>
#include <array>

namespace fddisim {
namespace {

/// The most faults for which all configurations can be gone through in about a quarter of a second.
int faults_to_list(std::size_t variable, std::size_t parts) {
  constexpr int most_faults = 8;
  // The limits are on the configurations, and on the configurations times their parts.
  const double affordable = std::min(6e4, 1e7 / static_cast<double>(parts));
  int faults = 0;
  for (double count = 1, all = 1; faults < std::min(static_cast<int>(variable), most_faults);
       ++faults) {
    count *= (static_cast<double>(variable) - faults) / (faults + 1);
    if ((all += count) > affordable) {
      break;
    }
  }
  return faults;
}

StateEnumeration::State state_of(const Condition& condition, Ticks whole_latency) {
  using enum StateEnumeration::State;
  if (condition.as_whole) {
    return whole;
  }
  if (!condition.in_one_piece) {
    return cut_off;
  }
  if (condition.overloaded) {
    return overloaded;
  }
  // A ring counts as wrapped once its latency has grown by more than a tenth.
  return condition.latency > whole_latency + whole_latency / 10 ? wrapped : rerouted;
}

}  // namespace

StateEnumeration::StateEnumeration(const FailingRing& ring)
    : ring_(&ring), base_(ring.hardware().undamaged()) {
  double all_up = 1;
  for (Part part = 0; part < base_.size(); ++part) {
    const network::Chance chance = ring.hardware().in_the_long_run(part);
    base_[part] = chance.up == 0;
    if (chance.up > 0 && chance.down > 0) {
      variable_.push_back(part);
      chances_.push_back(chance);
      all_up *= chance.up;
    }
  }
  const int listed = faults_to_list(variable_.size(), base_.size());
  std::vector<double> tail(static_cast<std::size_t>(listed) + 2);
  tail.front() = 1;
  tails_.assign(variable_.size() + 1, tail);
  for (std::size_t index = variable_.size(); index-- > 0;) {
    for (std::size_t least = 1; least < tail.size(); ++least) {
      tails_[index][least] = chances_[index].up * tails_[index + 1][least] +
                             chances_[index].down * tails_[index + 1][least - 1];
    }
  }

  groups_.push_back({State::whole, 0});
  std::vector<Part> down;
  Damage damage = base_;
  list(down, damage, 0, listed, all_up);
  std::ranges::sort(groups_, {},
                    [](const Group& group) { return std::pair(group.state, group.faults); });
  if (unlisted() > 0) {
    groups_.push_back({State::unlisted, listed + 1, unlisted()});
  }
}

void StateEnumeration::list(std::vector<Part>& down, Damage& damage, std::size_t from, int more,
                            double probability) {
  if (probability > 0) {
    add(down, damage, probability);
  }
  for (std::size_t index = from; more > 0 && index < variable_.size(); ++index) {
    down.push_back(variable_[index]);
    damage[down.back()] = true;
    list(down, damage, index + 1, more - 1,
         probability * chances_[index].down / chances_[index].up);
    damage[down.back()] = false;
    down.pop_back();
  }
}

void StateEnumeration::add(const std::vector<Part>& down, const Damage& damage,
                           double probability) {
  const Condition condition = ring_->condition(damage);
  const State state = state_of(condition, ring_->latency());
  const auto count = static_cast<int>(std::count(damage.begin(), damage.end(), true));
  const int faults = state == State::whole ? 0 : std::min(count, 2);
  auto group = std::ranges::find_if(
      groups_, [&](const Group& own) { return own.state == state && own.faults == faults; });
  group = group != groups_.end() ? group : groups_.insert(group, {state, faults});
  if (probability > group->highest) {
    group->highest = probability;
    group->likeliest = group->members.size();
  }
  group->members.push_back(down);
  group->cumulative.push_back(group->probability += probability);
  group->least_latency = std::min(group->least_latency, condition.latency);
  group->most_latency = std::max(group->most_latency, condition.latency);
  broken_ += condition.in_one_piece ? 0 : probability;
}

Damage StateEnumeration::draw(const Group& group, Random& random) const {
  Damage damage = base_;
  if (group.state == State::unlisted) {
    std::size_t least = tails_.front().size() - 1;
    for (std::size_t index = 0; index < variable_.size(); ++index) {
      const std::size_t fewer = least > 0 ? least - 1 : 0;
      if (random.uniform() * tails_[index][least] <
          chances_[index].down * tails_[index + 1][fewer]) {
        damage[variable_[index]] = true;
        least = fewer;
      }
    }
    return damage;
  }
  const auto member =
      std::ranges::lower_bound(group.cumulative, random.chance().value() * group.probability);
  for (const Part part :
       group.members[static_cast<std::size_t>(member - group.cumulative.begin())]) {
    damage[part] = true;
  }
  return damage;
}

std::string StateEnumeration::example_of(const Group& group) const {
  std::string names;
  for (const Part part :
       group.members.empty() ? std::vector<Part>{} : group.members[group.likeliest]) {
    names += (names.empty() ? "" : ", ") + ring_->hardware().name_of(part);
  }
  return names;
}

std::string_view name_of(StateEnumeration::State state) {
  constexpr std::array<std::string_view, 6> names = {"whole",      "rerouted", "wrapped",
                                                     "overloaded", "cut off",  "any"};
  return names.at(static_cast<std::size_t>(state));
}

}  // namespace fddisim
