#pragma once

#include <cstdint>

#include "sim/distribution.hpp"

namespace fddisim {

/// The number and the sum of consecutive draws from a distribution.
struct Renewals {
  std::int64_t count = 0;
  Ticks sum{0};
};

/// Whether the sum of many draws can be drawn exactly in one go: of an exponential, or of a
/// histogram of a few single values.
bool has_known_sums(const Distribution& time);

/// Draws the sum of many intervals at once: at most `most`, and only those that start before `span`
/// is over. The count is 0 where single draws would be quicker. Requires `has_known_sums(time)`.
Renewals draw_renewals(const Distribution& time, Ticks span, std::int64_t most, Random& random);

}  // namespace fddisim
