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
    /// To the next station.
    Ticks hop{0};
    int loop = nowhere;
    /// Counted along its loop.
    int position = 0;
  };

  struct Loop {
    int first;
    int size;
    Ticks latency;
    bool wrapped;
    bool operator==(const Loop&) const = default;
  };

  /// With no station on a loop.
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
  [[nodiscard]] int after(int station, int links) const;
  /// The links between two stations of one loop, from 1 to its size.
  [[nodiscard]] int distance(int from, int to) const {
    const int links = at(to).position - at(from).position;
    return links + (loop_of(from).size & -static_cast<int>(links <= 0));
  }
  [[nodiscard]] bool in_one_piece() const {
    return loops.size() == 1 && loops.front().size == std::ssize(stops);
  }
  /// Whether a loop of another route is here too, just as it was.
  [[nodiscard]] bool keeps(const Route& other, const Loop& loop) const;
  [[nodiscard]] bool same_as(const Route& other) const;

  std::vector<Stop> stops;
  std::vector<Loop> loops;
  /// For each loop. A station's place on it is its position.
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
  /// For each station: the way from its node to it, and on through it and back.
  std::vector<Ticks> ways_in;
  std::vector<Ticks> ways_out;
  /// Stations on the trunk have an optical bypass. Concentrators always have one.
  bool bypass = false;
  /// The rings that a change affects stand still for this long before their claim: after a failure,
  /// and when a link joins.
  Ticks wrap_time{0};
  Ticks insertion_time{0};
  /// Before a mended link, a standby or a bypass can join.
  Ticks link_setup{0};
};

/// Which of a plant's parts are in use.
struct Fitting {
  enum class Node : std::uint8_t { live, bypassed, cut_out };

  std::vector<bool> spans;
  std::vector<Node> nodes;
  /// For each station, its node, or Route::nowhere.
  std::vector<int> homes;
};

/// Once every link that works has been set up.
Fitting settled_fitting(const Plant& plant, const Damage& damage);
/// Just after a failure: what still works of what was in use.
Fitting interim_fitting(const Plant& plant, Fitting before, const Damage& damage);

/// A station that is alone is on no loop.
Route route_of(const Plant& plant, const Fitting& fitting);

}  // namespace fddisim
