#include "protocols/mstp/description/bus.hpp"

#include <cmath>

namespace fddisim::mstp {

std::vector<int> Bus::destinations(const Flow& flow, int source) const {
  std::vector<int> stations = flow.destinations;
  for (int station = 0; flow.destinations.empty() && reply_to(flow) != nullptr && station < size();
       ++station) {
    stations.push_back(station);
  }
  std::erase(stations, source);
  return stations;
}

Ticks Bus::patience_of(const Flow& flow) const {
  Ticks longest{0};
  for (const Source& source : flow.sources) {
    longest = std::max(longest, node(source.station).patience());
  }
  return longest;
}

Bus Bus::before_joins() const {
  Bus first = *this;
  for (const ScriptedFault& line : script) {
    if (line.kind == fault::join) {
      first.nodes[static_cast<std::size_t>(*line.station)].dead = true;
    }
  }
  return first;
}

double Bus::error_chance(Seconds length) const {
  return -std::expm1(length / octet * wire::octet_bits * std::log1p(-bit_error.value()));
}

double Bus::token_damage() const {
  const double by_bits = error_chance(short_frame());
  return by_bits + token_error.value() * (1 - by_bits);
}

}  // namespace fddisim::mstp
