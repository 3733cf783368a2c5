#include "analysis/reliability/formulas/chain.hpp"

#include <limits>

namespace fddisim::reliability {

Hours Chain::mttf() const {
  double hours = 0;
  double visits = 1;
  for (auto state = states.begin(); state != states.end() && visits > 0; ++state) {
    const double leaving = state->on.per_hour + state->fail.per_hour;
    if (leaving == 0) {
      return Hours(std::numeric_limits<double>::infinity());
    }
    hours += visits / leaving;
    visits *= state->on.per_hour / leaving;
  }
  return Hours(hours);
}

double Chain::unavailability(Rate repair) const {
  // The times in the down states and in this one, for each unit of time in the working states so
  // far. Plain weights would overflow where repair is slow.
  double down = 0;
  double here = 1;
  for (const auto& [on, fail] : states) {
    down += here * fail.per_hour / repair.per_hour;
    const double next = here * on.per_hour / repair.per_hour;
    down /= 1 + next;
    here = next / (1 + next);
  }
  return down / (1 + down);
}

}  // namespace fddisim::reliability
