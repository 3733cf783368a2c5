#include "analysis/reliability/monte_carlo/fault_group.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace fddisim::reliability {
namespace {

constexpr double log_zero = -std::numeric_limits<double>::infinity();

double log_of_sum(double log_one, double log_other) {
  const auto [less, more] = std::minmax(log_one, log_other);
  return less == log_zero ? more : more + std::log1p(std::exp(less - more));
}

double log_odds_of(Chance chance) { return std::log(chance.down) - std::log(chance.up); }

}  // namespace

FaultGroup::FaultGroup(std::vector<Component> members, Chances chances)
    : members_(std::move(members)) {
  Row all_work = {0};
  for (const Component member : members_) {
    log_odds_.push_back(log_odds_of(chances[member]));
    all_work.push_back(all_work.back() - std::log1p(chances[member].down / chances[member].up));
    mean_failures_ += chances[member].down;
  }
  tails_ = {{{Row(all_work.size(), all_work.back())}, {all_work}}};
}

double FaultGroup::chance_of(FailureCount count) {
  std::vector<Row>& rows = tails_.at(count.or_more ? 1 : 0);
  while (rows.size() <= count.least) {
    Row row(members_.size() + 1, log_zero);
    for (std::size_t at = members_.size(); at-- > 0;) {
      row[at] = log_of_sum(row[at + 1], log_odds_[at] + rows.back()[at + 1]);
    }
    rows.push_back(std::move(row));
  }
  return std::exp(rows[count.least].front());
}

void FaultGroup::draw(FailureCount count, Random& random, Copies copy,
                      std::span<Copies> down) const {
  const std::vector<Row>& rows = tails_.at(count.or_more ? 1 : 0);
  std::size_t owed = count.least;
  for (std::size_t at = 0; at < members_.size() && (owed > 0 || count.or_more); ++at) {
    // The last position whose tail is at or above a uniform share of this one's.
    const Row& tail = rows[owed];
    const double level = tail[at] - random.exponential();
    for (std::size_t length = tail.size() - at; length > 1; length -= length / 2) {
      at += tail[at + length / 2] >= level ? length / 2 : 0;
    }
    if (at < members_.size()) {
      down[members_[at]] |= copy;
      owed -= owed > 0 ? 1 : 0;
    }
  }
}

std::vector<FaultGroup> fault_groups(Chances chances) {
  // More groups keep the odds within each closer, but multiply the strata.
  constexpr std::size_t most_groups = 4;
  std::vector<std::pair<double, Component>> by_odds;
  for (Component component = 0; component < chances.size(); ++component) {
    if (chances[component].up > 0 && chances[component].down > 0) {
      by_odds.emplace_back(log_odds_of(chances[component]), component);
    }
  }
  std::ranges::stable_sort(by_odds, {}, &std::pair<double, Component>::first);
  std::vector<FaultGroup> groups;
  for (auto first = by_odds.begin(); first != by_odds.end();) {
    const auto groups_left = static_cast<double>(most_groups - groups.size());
    // A group spans at least a factor of ten in the odds.
    const double breadth =
        std::max(std::log(10.0), (by_odds.back().first - first->first) / groups_left);
    const double limit = first->first + breadth * (1 + 1e-9);
    std::vector<Component> members;
    for (; first != by_odds.end() && first->first <= limit; ++first) {
      members.push_back(first->second);
    }
    groups.emplace_back(std::move(members), chances);
  }
  return groups;
}

}  // namespace fddisim::reliability
