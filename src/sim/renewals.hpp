#pragma once

#include <cstdint>

#include "sim/distribution.hpp"

namespace fddisim {

/// Consecutive draws of a distribution.
struct Renewals {
  std::int64_t count = 0;
  Ticks sum{0};
};

/// Whether the sum of many draws can be drawn exactly in one go: of an exponential, or of a
/// histogram of a few single values.
bool has_known_sums(const Distribution& time);

/// Many draws at once, of a distribution with known sums: at most `most`, and only such as start
/// before `span` is over. It makes none where single draws would be quicker.
Renewals draw_renewals(const Distribution& time, Ticks span, std::int64_t most, Random& random);

}  // namespace fddisim
