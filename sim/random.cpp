#include "sim/random.hpp"

#include <boost/random/exponential_distribution.hpp>
#include <cmath>

namespace fddisim {

[[gnu::flatten]] double Random::exponential() {
  return boost::random::exponential_distribution<double>()(*this);
}

// Boost's geometric_distribution takes log(1 - p), which loses the digits of a small p.
Geometric::Geometric(Probability success) : rate_(-std::log1p(-success.value())) {}

std::int64_t Geometric::draw(Random& random) const {
  if (rate_ <= 0) {
    return never;
  }
  const double failures = random.exponential() / rate_;
  return failures < static_cast<double>(never) ? 1 + static_cast<std::int64_t>(failures) : never;
}

}  // namespace fddisim
