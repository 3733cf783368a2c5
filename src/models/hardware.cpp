#include "models/hardware.hpp"

#include <algorithm>

namespace fddisim {
namespace {

double turn_rate(const Hardware& hardware, Part part) {
  return std::max(hardware.rate_of_change(part, false), hardware.rate_of_change(part, true));
}

}  // namespace

bool Hardware::can_fail() const { return !std::ranges::all_of(lives, &network::Life::perfect); }

std::string Hardware::name_of(Part part) const {
  return part < part_of(0) ? network::name_of(topology, part)
                           : "station " + std::to_string(part - part_of(0) + 1);
}

network::Chance Hardware::in_the_long_run(Part part) const {
  const network::Life& life = lives[part];
  const double both = life.failure.per_hour + repair.per_hour;
  return life.wears() ? network::Chance{repair.per_hour / both, life.failure.per_hour / both}
                      : life.at_start;
}

double Hardware::rate_of_change(Part part, bool down) const {
  return (down ? repair : lives[part].failure).per_hour / in_seconds(network::Hours{1});
}

Hardware::Turn Hardware::draw_turn(Random& random) const {
  // Years do not fit into Ticks, and an exponential time may be cut into pieces.
  constexpr std::chrono::hours longest{24};
  double total = 0;
  for (Part part = 0; part < lives.size(); ++part) {
    total += turn_rate(*this, part);
  }
  const double exposure = random.exponential();
  if (exposure >= total * in_seconds(longest)) {
    return {longest, {}};
  }
  Part part = 0;
  for (double left = total * random.uniform() - turn_rate(*this, 0);
       left >= 0 && part + 1 < lives.size();) {
    left -= turn_rate(*this, ++part);
  }
  return {nearest_tick(Seconds(exposure / total)), part};
}

bool Hardware::changes(Part part, bool down, Random& random) const {
  return random.uniform() * turn_rate(*this, part) < rate_of_change(part, down);
}

}  // namespace fddisim
