#pragma once

#include "analysis/sampling/measures.hpp"
#include "protocols/mstp/model/layout.hpp"

namespace fddisim::mstp {

/// Adds the rotation, and what is measured of each flow of requests.
void add_measures(const Layout& layout, Measures& measures);

}  // namespace fddisim::mstp
