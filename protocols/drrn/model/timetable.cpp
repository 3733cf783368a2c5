#include "protocols/drrn/model/timetable.hpp"

#include <algorithm>
#include <array>

#include "models/clock.hpp"

namespace fddisim::drrn {
namespace {

Ticks later_by(Ticks time, Ticks delay) { return time == never ? never : time + delay; }

/// When a module's two nodes pass on the copies that they get at these times.
std::array<Ticks, 2> through_nodes(const DrrnRing& ring, const Damage& damage, std::size_t module,
                                   std::array<Ticks, 2> times) {
  for (std::size_t side = 0; side < 2; ++side) {
    const Ticks delay = ring.node_latency + (side == 1 ? ring.skew : Ticks{0});
    times.at(side) =
        damage[network::Drrn::node(module, side)] ? never : later_by(times.at(side), delay);
  }
  return times;
}

}  // namespace

Timetable::Timetable(const DrrnRing& ring, const Damage& damage, const std::vector<bool>& dead)
    : places_(dead.size(), nowhere), first_entry_{0}, lap_(trace_lap(ring, damage, dead)) {}

Lap Timetable::trace_lap(const DrrnRing& ring, const Damage& damage,
                         const std::vector<bool>& dead) {
  std::vector<int> stations;
  for (std::size_t station = 0; station < dead.size(); ++station) {
    if (!dead[station]) {
      places_[station] = static_cast<int>(stations.size());
      stations.push_back(static_cast<int>(station));
    }
  }
  std::vector<Ticks> hops;
  for (std::size_t place = 0; place < stations.size(); ++place) {
    hops.push_back(
        trace_hop(ring, damage, stations[place], stations[(place + 1) % stations.size()]));
    first_entry_.push_back(entries_.size());
  }
  return {stations, hops};
}

/// Follows the quickest copy on each side from module to module, by the rules of nodes.cpp.
Ticks Timetable::trace_hop(const DrrnRing& ring, const Damage& damage, int from, int to) {
  auto module = static_cast<std::size_t>(ring.module_of(from));
  const Ticks start = ring.station_latency + ring.drop;
  std::array<Ticks, 2> leaving = through_nodes(ring, damage, module, {start, start});
  const int ahead = ring.module_of(to) - ring.module_of(from);
  for (int links = to > from ? ahead : ahead + ring.modules(); links > 0; --links) {
    const std::size_t next = (module + 1) % ring.topology().modules();
    std::array<Ticks, 2> entering{never, never};
    for (std::size_t side = 0; side < 2; ++side) {
      for (std::size_t source = 0; source < 2; ++source) {
        if (!damage[ring.topology().link(module, source, side)]) {
          entering.at(side) = std::min(entering.at(side), later_by(leaving.at(source), ring.link));
        }
      }
      if (const std::size_t node = network::Drrn::node(next, side);
          entering.at(side) != never && !damage[node]) {
        entries_.push_back({node, entering.at(side)});
      }
    }
    module = next;
    leaving = through_nodes(ring, damage, module, entering);
  }
  return std::ranges::min(leaving) + ring.drop +
         (ring.store_and_forward ? ring.token_time : Ticks{0});
}

}  // namespace fddisim::drrn
