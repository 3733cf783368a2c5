#pragma once

#include <functional>
#include <optional>
#include <vector>

// The uses of Boost.Math in this folder, in one place because it is slow to compile.

namespace fddisim::reliability {

using RealFunction = std::function<double(double)>;

/// A root by bisection, to the last digits. Empty unless the function changes its sign between the
/// ends.
std::optional<double> root_between(const RealFunction& function, double low, double high);

/// The integral from 0 to infinity of a smooth function, to ten digits or more. It must change
/// little below `scale`, and be negligible above `end`; the two may be many decades apart.
double integral_from_zero(const RealFunction& function, double scale, double end);

struct QuadratureNode {
  double x;
  double weight;
};
/// A rule that gives that integral to about ten digits, for use on many functions of like shape.
std::vector<QuadratureNode> nodes_from_zero(const RealFunction& function, double scale, double end);

}  // namespace fddisim::reliability
