#include "protocols/drrn/model/nodes.hpp"

namespace fddisim::drrn {
namespace {

/// Takes a frame on from a node that has it at this time, past the stations before `station`.
void route(State& state, std::size_t module, std::size_t side, int station, Ticks time,
           const Packet& packet) {
  const Layout& layout = *state.layout;
  const DrrnRing& ring = layout.ring;
  if (state.damage[network::Drrn::node(module, side)]) {
    return;
  }
  time += ring.node_latency + (side == 1 ? ring.skew : Ticks{0});
  for (; station < layout.first_station[module + 1]; ++station) {
    if (state.alive(station) && (side == 1 || state.at(station).shortcuts == 0)) {
      return state.schedule(time + ring.drop + (ring.store_and_forward ? packet.length : Ticks{0}),
                            {Event::Kind::at_station, static_cast<std::uint32_t>(station), packet});
    }
  }
  const std::size_t next = module + 2 == layout.first_station.size() ? 0 : module + 1;
  for (std::size_t to = 0; to < 2; ++to) {
    if (!state.damage[ring.topology().link(module, side, to)]) {
      state.schedule(time + ring.link,
                     {Event::Kind::at_node,
                      static_cast<std::uint32_t>(network::Drrn::node(next, to)), packet});
    }
  }
}

}  // namespace

void hand_over(State& state, const Handover& handover) {
  const Layout& layout = *state.layout;
  const int module = layout.module_of[static_cast<std::size_t>(handover.station)];
  for (std::size_t side = 0; side < 2; ++side) {
    if (const Ticks departure = handover.departures.at(side); departure != never) {
      route(state, static_cast<std::size_t>(module), side, handover.station + 1,
            departure + layout.ring.station_latency + layout.ring.drop, handover.packet);
    }
  }
}

// Implements G11. A copy with another last passed station (LPS) gets through, or a shortcut past
// the last station of a module would never raise its alarm.
void enter_node(State& state, std::size_t node, const Packet& packet) {
  StampTable& filter = state.filters[node];
  const StampTable::Verdict verdict =
      filter.classify(packet, state.now, state.layout->ring.copy_window);
  if (!state.damage[node] &&
      (verdict == StampTable::Verdict::fresh || verdict == StampTable::Verdict::crossed)) {
    filter.remember(packet, state.now);
    route(state, node / 2, node % 2, state.layout->first_station[node / 2], state.now, packet);
  }
}

}  // namespace fddisim::drrn
