#include "protocols/timed_token/model/route.hpp"

#include <algorithm>
#include <numeric>

namespace fddisim {
namespace {

using network::DualHoming;

/// Answers what works in a damaged plant, by the topology's own numbering of components.
class DamagedPlant {
 public:
  DamagedPlant(const Plant& plant, const Damage& damage)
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
void add_piece(const Plant& plant, const PlantConfig& config,
               const std::vector<std::vector<int>>& attached, std::span<const std::size_t> nodes,
               bool wrapped, Route& route) {
  const auto live = [&](std::size_t node) { return config.nodes[node] == PlantConfig::Node::live; };
  while (wrapped && !nodes.empty() && !(live(nodes.front()) && live(nodes.back()))) {
    nodes = live(nodes.front()) ? nodes.first(nodes.size() - 1) : nodes.subspan(1);
  }
  std::vector<int> stations;
  std::vector<Ticks> hops;
  Ticks lead{0};  // the way to the first station, which ends the last hop
  const auto go = [&](Ticks delay) { (hops.empty() ? lead : hops.back()) += delay; };
  for (const std::size_t node : nodes) {
    for (const int station : attached[node]) {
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
  return std::ranges::all_of(other.stations_of(loop), [&](int station) {
    return at(station).next == other.at(station).next && at(station).hop == other.at(station).hop;
  });
}

bool Route::same_as(const Route& other) const {
  return loops.size() == other.loops.size() &&
         std::ranges::all_of(other.loops, [&](const Loop& loop) { return keeps(other, loop); });
}

PlantConfig settled_config(const Plant& plant, const Damage& damage) {
  const DamagedPlant damaged(plant, damage);
  const auto dead = plant.bypass || damaged.has_concentrators() ? PlantConfig::Node::bypassed
                                                                : PlantConfig::Node::cut_out;
  PlantConfig config;
  for (std::size_t node = 0; node < plant.spans.size(); ++node) {
    config.spans.push_back(damaged.span_works(node));
    config.nodes.push_back(damaged.node_works(node) ? PlantConfig::Node::live : dead);
  }
  for (std::size_t station = 0; station < plant.ways_in.size(); ++station) {
    config.homes.push_back(damaged.home_of(station));
  }
  return config;
}

PlantConfig interim_config(const Plant& plant, PlantConfig before, const Damage& damage) {
  const DamagedPlant damaged(plant, damage);
  for (std::size_t node = 0; node < plant.spans.size(); ++node) {
    before.spans[node] = before.spans[node] && damaged.span_works(node);
    if (before.nodes[node] == PlantConfig::Node::live && !damaged.node_works(node)) {
      before.nodes[node] = PlantConfig::Node::cut_out;
    }
  }
  for (std::size_t station = 0; station < before.homes.size(); ++station) {
    before.homes[station] = damaged.home_of(station, before.homes[station]);
  }
  return before;
}

Route route_of(const Plant& plant, const PlantConfig& config) {
  const std::size_t count = config.nodes.size();
  const auto stations = static_cast<int>(config.homes.size());
  std::vector<std::vector<int>> attached(count);
  for (int station = 0; station < stations; ++station) {
    if (const int home = config.homes[static_cast<std::size_t>(station)]; home != Route::nowhere) {
      attached[static_cast<std::size_t>(home)].push_back(station);
    }
  }
  const auto cut_after = [&](std::size_t node) {
    return !config.spans[node] || config.nodes[node] == PlantConfig::Node::cut_out ||
           config.nodes[(node + 1) % count] == PlantConfig::Node::cut_out;
  };
  std::vector<std::size_t> nodes(count);
  std::iota(nodes.begin(), nodes.end(), 0);
  Route route(stations);
  const auto cut = std::ranges::find_if(nodes, cut_after);
  if (cut == nodes.end()) {
    add_piece(plant, config, attached, nodes, false, route);
    return route;
  }
  std::rotate(nodes.begin(), cut + 1, nodes.end());
  for (auto first = nodes.begin(); first != nodes.end();) {
    const auto end = std::find_if(first, nodes.end(), cut_after) + 1;
    add_piece(plant, config, attached, {first, end}, true, route);
    first = end;
  }
  return route;
}

}  // namespace fddisim
