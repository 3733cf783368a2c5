#pragma once

#include <string>

#include "analysis/study/joined/census.hpp"

// Configurations that are damaged but in one piece.

namespace fddisim {

/// A group that is not overloaded, for the estimators. Each ring has a member's damage of its own.
/// The arguments must outlive the result.
Subject mixture_of(const Breakable& ring, const Census& census, const Census::Group& group);

/// Names a group that is overloaded, and why.
std::string overload_warning(const Breakable& ring, const Census::Group& group,
                             const std::string& example);

}  // namespace fddisim
