#include "analysis/reliability/formulas/numerics.hpp"

#include <boost/math/quadrature/trapezoidal.hpp>
#include <boost/math/tools/roots.hpp>
#include <cmath>

namespace fddisim::reliability {
namespace {

/// With x = scale * exp(u - exp(-u)), an integrand dies away doubly exponentially at both ends, and
/// then each halving of the trapezoids' width doubles the digits (Takahasi and Mori).
struct DoubleExponential {
  double scale;
  double end;

  static constexpr double first_u = -3.5;
  [[nodiscard]] double last_u() const { return std::log(end / scale) + 0.5; }
  [[nodiscard]] double x_at(double u) const { return scale * std::exp(u - std::exp(-u)); }
  /// The derivative of log(x).
  static double stretch_at(double u) { return 1 + std::exp(-u); }
};

}  // namespace

std::optional<double> root_between(const RealFunction& function, double low, double high) {
  if ((function(low) > 0) == (function(high) > 0)) {
    return {};
  }
  std::uintmax_t most_halvings = 200;
  const auto [below, above] = boost::math::tools::bisect(
      function, low, high, boost::math::tools::eps_tolerance<double>(), most_halvings);
  return (below + above) / 2;
}

double integral_from_zero(const RealFunction& function, double scale, double end) {
  constexpr double tolerance = 1e-10;
  constexpr std::size_t most_halvings = 14;
  const DoubleExponential map{scale, end};
  const auto integrand = [&](double u) {
    const double x = map.x_at(u);
    return function(x) * x * DoubleExponential::stretch_at(u);
  };
  return boost::math::quadrature::trapezoidal(integrand, DoubleExponential::first_u, map.last_u(),
                                              tolerance, most_halvings);
}

std::vector<QuadratureNode> nodes_from_zero(const RealFunction& function, double scale,
                                            double end) {
  int calls = 0;
  const auto counted = [&](double x) {
    ++calls;
    return function(x);
  };
  integral_from_zero(counted, scale, end);
  // The last halving only showed that the one before was enough.
  const int intervals = calls / 2;
  const DoubleExponential map{scale, end};
  const double width = (map.last_u() - DoubleExponential::first_u) / intervals;
  std::vector<QuadratureNode> nodes;
  for (int index = 1; index < intervals; ++index) {
    const double u = DoubleExponential::first_u + index * width;
    nodes.push_back({map.x_at(u), width * map.x_at(u) * DoubleExponential::stretch_at(u)});
  }
  return nodes;
}

}  // namespace fddisim::reliability
