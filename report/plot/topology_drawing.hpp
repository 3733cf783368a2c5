#pragma once

#include <string>

#include "analysis/spares.hpp"
#include "models/network/topology.hpp"

namespace fddisim::report::plot {

/// Beyond these, a drawing would be a blot.
inline constexpr std::size_t most_drawn_nodes = 1000;
inline constexpr std::size_t most_drawn_links = 5000;

/// An SVG file of a topology, with each part coloured by what doubling it saves. A network past the
/// limits above gets only a note.
std::string svg_of(const network::Topology& topology, const SpareRanking& spares,
                   const std::string& title);

}  // namespace fddisim::report::plot
