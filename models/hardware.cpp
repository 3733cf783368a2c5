#include "models/hardware.hpp"

#include <algorithm>

namespace fddisim {
namespace {

double candidate_rate(const Hardware& hardware, Part part) {
  return std::max(hardware.rate_of_change(part, false), hardware.rate_of_change(part, true));
}

template <class Rate>
double total_of(std::size_t parts, const Rate& rate) {
  double total = 0;
  for (Part part = 0; part < parts; ++part) {
    total += rate(part);
  }
  return total;
}

template <class Rate>
Part draw_by(std::size_t parts, const Rate& rate, Random& random) {
  double left = total_of(parts, rate) * random.uniform();
  Part part = 0;
  while (part + 1 < parts && (left -= rate(part)) >= 0) {
    ++part;
  }
  return part;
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

double Hardware::rate_of_any_change(const Damage& damage) const {
  return total_of(lives.size(), [&](Part part) { return rate_of_change(part, damage[part]); });
}

Part Hardware::draw_change(const Damage& damage, Random& random) const {
  return draw_by(
      lives.size(), [&](Part part) { return rate_of_change(part, damage[part]); }, random);
}

Hardware::Candidate Hardware::draw_candidate(Random& random) const {
  // Years do not fit into Ticks, and an exponential time may be cut into pieces.
  constexpr std::chrono::hours longest{24};
  const auto rate = [&](Part part) { return candidate_rate(*this, part); };
  const double total = total_of(lives.size(), rate);
  const double exposure = random.exponential();
  if (exposure >= total * in_seconds(longest)) {
    return {longest, {}};
  }
  return {nearest_tick(Seconds(exposure / total)), draw_by(lives.size(), rate, random)};
}

bool Hardware::changes(Part part, bool down, Random& random) const {
  return random.uniform() * candidate_rate(*this, part) < rate_of_change(part, down);
}

}  // namespace fddisim
