#pragma once

#include <functional>

#include "models/network/network.hpp"
#include "sim/time_limit.hpp"

namespace fddisim::reliability {

using network::Chance;
using network::Chances;
using network::Component;
using network::Hours;
using network::Life;
using network::Rate;
using network::Repair;
using network::Structure;
using network::Vertex;

/// The chance that a network works, from those of its components.
using Formula = std::function<Chance(Chances)>;
/// The Birnbaum importance of each component: how much likelier the network is to work with it than
/// without it.
using Importance = std::function<std::vector<double>(Chances)>;

}  // namespace fddisim::reliability
