#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "models/hardware.hpp"
#include "models/jump/lap.hpp"

// Which way the token takes through a dual ring, or through a root ring with dual homing.

namespace fddisim {

/// The rings that stations form, each with a token of its own.
struct Route {
  static constexpr int nowhere = -1;

  struct Stop {
    int next;
    int previous;
    /// The delay to the next station.
    Ticks hop{0};
    int loop = nowhere;
    /// Its index along its loop.
    int position = 0;
  };

  struct Loop {
    int first;
    int size;
    Ticks latency;
    bool wrapped;
  };

  /// Starts with no station on a loop.
  explicit Route(int stations);

  /// `hops` lead from each of these stations to the next.
  void add_loop(std::span<const int> stations, std::span<const Ticks> hops, bool wrapped);

  [[nodiscard]] const Stop& at(int station) const {
    return stops[static_cast<std::size_t>(station)];
  }
  [[nodiscard]] bool serves(int station) const { return at(station).loop != nowhere; }
  [[nodiscard]] const Loop& loop_of(int station) const {
    return loops[static_cast<std::size_t>(at(station).loop)];
  }
  /// The stations of one of this route's loops, in order from its first.
  [[nodiscard]] std::span<const int> stations_of(const Loop& loop) const {
    return laps[static_cast<std::size_t>(at(loop.first).loop)].stations();
  }
  [[nodiscard]] int after(int station, int links) const;
  /// The links between two stations of one loop, from 1 to its size.
  [[nodiscard]] int distance(int from, int to) const {
    const int links = at(to).position - at(from).position;
    return links + (loop_of(from).size & -static_cast<int>(links <= 0));
  }
  /// The time that a bit takes from a station on a loop to another; 0 if that is out of reach.
  [[nodiscard]] Ticks delay(int from, int to) const {
    return at(from).loop == at(to).loop ? laps[static_cast<std::size_t>(at(from).loop)].delay(
                                              at(from).position, distance(from, to))
                                        : Ticks{0};
  }
  [[nodiscard]] bool in_one_piece() const {
    return loops.size() == 1 && loops.front().size == std::ssize(stops);
  }
  /// Whether a loop of another route is here too, just as it was.
  [[nodiscard]] bool keeps(const Route& other, const Loop& loop) const;
  [[nodiscard]] bool same_as(const Route& other) const;

  std::vector<Stop> stops;
  std::vector<Loop> loops;
  /// The timetable of each loop. A station's place on it is its position.
  std::vector<Lap> laps;
};

/// The cabling of an FDDI network. Its trunk is a dual ring of nodes, to which stations are
/// attached. Without concentrators, each node is a station itself.
struct Plant {
  /// Its topology is a dual ring or dual homing.
  std::shared_ptr<const Hardware> hardware;
  /// For each node: its latency, and the delay of the span to the next.
  std::vector<Ticks> node_latencies;
  std::vector<Ticks> spans;
  /// For each station: the delay from its node to it, and the delay through it and back.
  std::vector<Ticks> ways_in;
  std::vector<Ticks> ways_out;
  /// Stations on the trunk have an optical bypass. Concentrators always have one.
  bool bypass = false;
  /// The rings that a change affects stand still for this long before their claim: after a failure,
  /// and when a link joins.
  Ticks wrap_time{0};
  Ticks insertion_time{0};
  /// The time before a mended link, a standby or a bypass can join.
  Ticks link_setup{0};
};

/// Which of a plant's parts are in use.
struct PlantConfig {
  enum class Node : std::uint8_t { live, bypassed, cut_out };

  std::vector<bool> spans;
  std::vector<Node> nodes;
  /// For each station, its node, or Route::nowhere.
  std::vector<int> homes;
};

/// The configuration once every link that works has been set up.
PlantConfig settled_config(const Plant& plant, const Damage& damage);
/// The configuration just after a failure: what still works of what was in use.
PlantConfig interim_config(const Plant& plant, PlantConfig before, const Damage& damage);

/// The loops that a configuration forms. A station that is alone is on no loop.
Route route_of(const Plant& plant, const PlantConfig& config);

}  // namespace fddisim
