#include "protocols/drrn/model/drrn_ring.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace fddisim {

Ticks DrrnRing::latency(int stations) const {
  return stations * (station_latency + 2 * drop + node_latency) + modules() * (link + node_latency);
}

Ticks DrrnRing::idle_lap() const {
  return latency(size()) + (store_and_forward ? size() * token_time : Ticks{0});
}

Ticks DrrnRing::longest_frame() const {
  Ticks longest = token_time;
  for (const Flow& flow : flows) {
    longest = std::max(longest, flow.frame.max());
  }
  return longest;
}

Ticks DrrnRing::slowest_lap() const {
  return latency(size()) + skew_of_a_lap() + (store_and_forward ? size() : 1) * longest_frame();
}

double DrrnRing::copy_loss(Ticks length) const {
  return -std::expm1(-faults.hazard(length / octet, faults.frame_error));
}

Probability DrrnRing::token_loss() const {
  const double others =
      faults.token_loss.value() + faults.duplicate_token.value() + faults.holder_death.value();
  const double copy = copy_loss(longest_frame());
  return Probability(std::min(1.0, others + (1 - others) * copy * (2 - copy)));
}

bool DrrnRing::closed(const Damage& damage, const std::vector<bool>& dead) const {
  const auto live = std::find(dead.begin(), dead.end(), false);
  if (live == dead.end()) {
    return false;
  }
  const auto works = [&](std::size_t module, std::size_t side) {
    return !damage[network::Drrn::node(module, side)];
  };
  const std::size_t count = topology().modules();
  auto module = static_cast<std::size_t>(module_of(static_cast<int>(live - dead.begin())));
  std::array<bool, 2> reached{true, true};
  for (std::size_t step = 0; step < count; ++step) {
    const auto first = dead.begin() + first_station(static_cast<int>(module));
    const auto end = dead.begin() + first_station(static_cast<int>(module) + 1);
    if (std::find(first, end, false) != end && (reached[0] || reached[1])) {
      reached = {works(module, 0), works(module, 1)};
    }
    const std::size_t next = (module + 1) % count;
    const auto arrives = [&](std::size_t side) {
      return works(next, side) && ((reached[0] && !damage[topology().link(module, 0, side)]) ||
                                   (reached[1] && !damage[topology().link(module, 1, side)]));
    };
    reached = {arrives(0), arrives(1)};
    module = next;
  }
  return reached[0] || reached[1];
}

}  // namespace fddisim
