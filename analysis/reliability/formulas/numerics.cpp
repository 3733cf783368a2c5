#include "analysis/reliability/formulas/numerics.hpp"

#include <boost/math/quadrature/trapezoidal.hpp>
#include <boost/math/tools/roots.hpp>
#include <cmath>

namespace fddisim::reliability {

std::optional<double> root_between(const RealFunction& function, double low, double high) {
  if ((function(low) > 0) == (function(high) > 0)) {
    return {};
  }
  std::uintmax_t most_halvings = 200;
  const auto [below, above] = boost::math::tools::bisect(
      function, low, high, boost::math::tools::eps_tolerance<double>(), most_halvings);
  return (below + above) / 2;
}

// With x = scale * exp(u - exp(-u)), the integrand dies away doubly exponentially at both ends, and
// then each halving of the trapezoids' width doubles the digits (Takahasi and Mori).
double integral_from_zero(const RealFunction& function, double scale, double end) {
  constexpr double first_u = -3.5;
  constexpr double tolerance = 1e-10;
  constexpr std::size_t most_halvings = 14;
  const auto integrand = [&](double u) {
    const double x = scale * std::exp(u - std::exp(-u));
    return function(x) * x * (1 + std::exp(-u));
  };
  return boost::math::quadrature::trapezoidal(integrand, first_u, std::log(end / scale) + 0.5,
                                              tolerance, most_halvings);
}

}  // namespace fddisim::reliability
