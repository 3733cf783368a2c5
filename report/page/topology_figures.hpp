#pragma once

#include "analysis/spares.hpp"
#include "models/network/topology.hpp"
#include "report/page/page.hpp"

namespace fddisim::report::page {

/// A point's network, and the words that tell it from the other points, if there are any.
struct DrawnNetwork {
  const network::Topology* topology;
  const SpareRanking* spares;
  std::string whose;
};

/// Adds drawings of the first few networks with their weak parts, and a chart of an only network's
/// best spares.
void add_topologies(const std::vector<DrawnNetwork>& networks, Page& page);

}  // namespace fddisim::report::page
