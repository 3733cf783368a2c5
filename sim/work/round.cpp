#include "sim/work/round.hpp"

namespace fddisim {

UnitQueue::UnitQueue(const Round& round, std::int64_t done)
    : round_(&round), issued_(round.units.size()) {
  for (std::size_t kind = 0; kind < round.units.size(); ++kind) {
    if (round.units[kind] > 0) {
      waiting_.emplace(0, kind);
    }
  }
  for (; done > 0; --done) {
    if (waiting_.empty()) {
      throw FormatMismatch();
    }
    pop();
  }
}

std::optional<WorkUnit> UnitQueue::next() {
  if (waiting_.empty() || (waiting_.begin()->first > 0 && round_->out_of_time())) {
    return {};
  }
  return pop();
}

WorkUnit UnitQueue::pop() {
  const std::size_t kind = waiting_.extract(waiting_.begin()).value().second;
  const WorkUnit unit{kind, issued_[kind]++};
  if (const std::int64_t all = round_->units[kind]; issued_[kind] < all) {
    waiting_.emplace(static_cast<double>(issued_[kind]) / static_cast<double>(all), kind);
  }
  return unit;
}

}  // namespace fddisim
