#include "models/timed_token/route.hpp"

#include <algorithm>
#include <numeric>

namespace fddisim {
namespace {

using network::DualHoming;

/// Answers what works in a damaged plant, by the topology's own numbering of components.
class Inspection {
 public:
  Inspection(const Plant& plant, const Damage& damage)
      : hardware_(plant.hardware.get()),
        homing_(std::get_if<DualHoming>(&hardware_->topology)),
        damage_(&damage) {}

  [[nodiscard]] bool has_concentrators() const { return homing_ != nullptr; }

  [[nodiscard]] bool span_works(std::size_t node) const {
    return works(homing_ != nullptr ? homing_->root_span(node) : network::DualRing::span(node));
  }

  [[nodiscard]] bool node_works(std::size_t node) const {
    return !(*damage_)[homing_ != nullptr ? homing_->concentrator(node)
                                          : hardware_->part_of(static_cast<int>(node))];
  }

  /// The node that can serve a station: its primary before its secondary, unless only `wanted` will
  /// do.
  [[nodiscard]] int home_of(std::size_t station, std::optional<int> wanted = {}) const {
    if ((*damage_)[hardware_->part_of(static_cast<int>(station))]) {
      return Route::nowhere;
    }
    if (homing_ == nullptr) {
      return wanted.value_or(static_cast<int>(station));
    }
    for (const auto role : {DualHoming::Role::primary, DualHoming::Role::secondary}) {
      const std::size_t place = DualHoming::place(station / homing_->stations_per_pair, role);
      const auto node = static_cast<int>(place);
      if (wanted.value_or(node) == node && node_works(place) &&
          works(DualHoming::drop(station, role))) {
        return node;
      }
    }
    return Route::nowhere;
  }

 private:
  [[nodiscard]] bool works(network::Span span) const {
    return !(*damage_)[span[0]] && !(*damage_)[span[1]];
  }

  const Hardware* hardware_;
  const DualHoming* homing_;
  const Damage* damage_;
};

/// Adds the loop of a run of joined nodes. Unless it is the whole trunk, it wraps at its outermost
/// live nodes, and the token goes back over the secondary ring.
void add_piece(const Plant& plant, const Fitting& fitting,
               const std::vector<std::vector<int>>& guests, std::span<const std::size_t> nodes,
               bool wrapped, Route& route) {
  const auto live = [&](std::size_t node) { return fitting.nodes[node] == Fitting::Node::live; };
  while (wrapped && !nodes.empty() && !(live(nodes.front()) && live(nodes.back()))) {
    nodes = live(nodes.front()) ? nodes.first(nodes.size() - 1) : nodes.subspan(1);
  }
  std::vector<int> stations;
  std::vector<Ticks> hops;
  Ticks lead{0};  // the way to the first station, which ends the last hop
  const auto go = [&](Ticks delay) { (hops.empty() ? lead : hops.back()) += delay; };
  for (const std::size_t node : nodes) {
    for (const int station : guests[node]) {
      go(plant.ways_in[static_cast<std::size_t>(station)]);
      stations.push_back(station);
      hops.push_back(plant.ways_out[static_cast<std::size_t>(station)]);
    }
    const Ticks latency = live(node) ? plant.node_latencies[node] : Ticks{0};
    const Ticks onward = wrapped && node == nodes.back() ? Ticks{0} : plant.spans[node];
    go(latency + onward);
    if (wrapped) {
      lead += onward + (node == nodes.front() || node == nodes.back() ? Ticks{0} : latency);
    }
  }
  if (stations.size() > 1) {
    hops.back() += lead;
    route.add_loop(stations, hops, wrapped);
  }
}

}  // namespace

Route::Route(int stations) {
  stops.reserve(static_cast<std::size_t>(stations));
  for (int station = 0; station < stations; ++station) {
    stops.push_back({station, station});
  }
}

void Route::add_loop(std::span<const int> stations, std::span<const Ticks> hops, bool wrapped) {
  const std::size_t size = stations.size();
  for (std::size_t index = 0; index < size; ++index) {
    stops[static_cast<std::size_t>(stations[index])] = {
        stations[(index + 1) % size], stations[(index + size - 1) % size], hops[index],
        static_cast<int>(loops.size()), static_cast<int>(index)};
  }
  const Lap& lap = laps.emplace_back(stations, hops);
  loops.push_back({stations.front(), lap.size(), lap.length(), wrapped});
}

int Route::after(int station, int links) const {
  for (; links > 0; --links) {
    station = at(station).next;
  }
  return station;
}

bool Route::keeps(const Route& other, const Loop& loop) const {
  if (!serves(loop.first) || loop_of(loop.first).wrapped != loop.wrapped) {
    return false;
  }
  for (int left = loop.size, station = loop.first; left > 0; --left, station = at(station).next) {
    if (at(station).next != other.at(station).next || at(station).hop != other.at(station).hop) {
      return false;
    }
  }
  return true;
}

bool Route::same_as(const Route& other) const {
  return loops.size() == other.loops.size() &&
         std::ranges::all_of(other.loops, [&](const Loop& loop) { return keeps(other, loop); });
}

Fitting settled_fitting(const Plant& plant, const Damage& damage) {
  const Inspection inspection(plant, damage);
  const auto dead = plant.bypass || inspection.has_concentrators() ? Fitting::Node::bypassed
                                                                   : Fitting::Node::cut_out;
  Fitting fitting;
  for (std::size_t node = 0; node < plant.spans.size(); ++node) {
    fitting.spans.push_back(inspection.span_works(node));
    fitting.nodes.push_back(inspection.node_works(node) ? Fitting::Node::live : dead);
  }
  for (std::size_t station = 0; station < plant.ways_in.size(); ++station) {
    fitting.homes.push_back(inspection.home_of(station));
  }
  return fitting;
}

Fitting interim_fitting(const Plant& plant, Fitting before, const Damage& damage) {
  const Inspection inspection(plant, damage);
  for (std::size_t node = 0; node < plant.spans.size(); ++node) {
    before.spans[node] = before.spans[node] && inspection.span_works(node);
    if (before.nodes[node] == Fitting::Node::live && !inspection.node_works(node)) {
      before.nodes[node] = Fitting::Node::cut_out;
    }
  }
  for (std::size_t station = 0; station < before.homes.size(); ++station) {
    before.homes[station] = inspection.home_of(station, before.homes[station]);
  }
  return before;
}

Route route_of(const Plant& plant, const Fitting& fitting) {
  const std::size_t count = fitting.nodes.size();
  const auto stations = static_cast<int>(fitting.homes.size());
  std::vector<std::vector<int>> guests(count);
  for (int station = 0; station < stations; ++station) {
    if (const int home = fitting.homes[static_cast<std::size_t>(station)]; home != Route::nowhere) {
      guests[static_cast<std::size_t>(home)].push_back(station);
    }
  }
  const auto cut_after = [&](std::size_t node) {
    return !fitting.spans[node] || fitting.nodes[node] == Fitting::Node::cut_out ||
           fitting.nodes[(node + 1) % count] == Fitting::Node::cut_out;
  };
  std::vector<std::size_t> nodes(count);
  std::iota(nodes.begin(), nodes.end(), 0);
  Route route(stations);
  const auto cut = std::ranges::find_if(nodes, cut_after);
  if (cut == nodes.end()) {
    add_piece(plant, fitting, guests, nodes, false, route);
    return route;
  }
  std::rotate(nodes.begin(), cut + 1, nodes.end());
  for (auto first = nodes.begin(); first != nodes.end();) {
    const auto end = std::find_if(first, nodes.end(), cut_after) + 1;
    add_piece(plant, fitting, guests, {first, end}, true, route);
    first = end;
  }
  return route;
}

}  // namespace fddisim
