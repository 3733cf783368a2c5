#pragma once

#include <functional>
#include <optional>

#include "analysis/queueing/time_transform.hpp"

namespace fddisim {

/// E[exp(-sW)] of a wait W. It must be NaN for a real s at which that is infinite, and wherever it
/// could not be computed.
using WaitTransform = std::function<Complex(Complex)>;

struct InvertedTail {
  double probability;
  double relative_error;
};

/// P(W > deadline), by the Fourier-series method with Euler summation (Abate and Whitt, "Numerical
/// inversion of Laplace transforms of probability distributions"). The contour is shifted to near
/// the saddle point, so the relative error hardly depends on how small the probability is.
///
/// Returns nothing unless three digits are sure. `budget` is the one that `transform` spends.
std::optional<InvertedTail> invert_wait_transform(const WaitTransform& transform, Seconds deadline,
                                                  const WorkBudget& budget);

}  // namespace fddisim
