#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "models/network/chance.hpp"
#include "models/network/structure.hpp"

// The one definition of each topology: its components, their kinds, and how they are joined.
// Everything is counted from 0 here, and from 1 in the names that users see. The components of a
// kind have consecutive numbers, and the kinds come in the order of `kinds()`.

namespace fddisim::network {

/// A kind of component, such as "fibre", and how many of it a topology has.
struct Kind {
  std::string_view name;
  std::size_t count;
};

/// A duplex link of two opposed fibres. It is usable only while both work.
using Span = std::array<Component, 2>;

/// FDDI's trunk. Stations never fail, and the ring wraps around one unusable span.
struct DualRing {
  static constexpr std::string_view name = "dual-ring";
  std::size_t stations;

  [[nodiscard]] std::vector<Kind> kinds() const { return {{"fibre", 2 * stations}}; }
  /// The span from a station to the next: the fibre of the primary ring, and that of the secondary.
  static Span span(std::size_t station) { return {2 * station, 2 * station + 1}; }
};

/// Pairs of concentrators on a root ring, with stations that have a span to both of their pair. A
/// dead concentrator is bypassed: it serves no station, but does not cut the root ring. All
/// stations must be on one piece of that ring.
struct DualHoming {
  static constexpr std::string_view name = "dual-homing";
  enum class Role { primary, secondary };
  enum class Policy {
    /// A station uses its primary, on port B, whenever it can.
    priority,
    /// It is enough that some piece of the root ring could serve every station.
    free
  };

  std::size_t pairs;
  std::size_t stations_per_pair;
  Policy policy = Policy::priority;

  [[nodiscard]] std::size_t stations() const { return pairs * stations_per_pair; }
  [[nodiscard]] std::vector<Kind> kinds() const {
    return {{"drop_fibre", 4 * stations()}, {"root_fibre", 4 * pairs}, {"concentrator", 2 * pairs}};
  }
  /// A concentrator's place on the root ring, which runs P1 S1 S2 P2 P3 S3 ...
  static std::size_t place(std::size_t pair, Role role) {
    return 2 * pair + ((role == Role::primary) == (pair % 2 == 0) ? 0 : 1);
  }
  /// The span between a station and one of its concentrators. Stations are numbered pair by pair.
  static Span drop(std::size_t station, Role role) {
    return DualRing::span(2 * station + (role == Role::primary ? 0 : 1));
  }
  /// The span of the root ring from a place to the next.
  [[nodiscard]] Span root_span(std::size_t place) const {
    return DualRing::span(2 * stations() + place);
  }
  [[nodiscard]] Component concentrator(std::size_t place) const {
    return 4 * stations() + 4 * pairs + place;
  }
};

/// FLBH, forward loop backward hop: each node has one-way links to the next and to the one `hop`
/// back. Every node must work and reach every other.
struct Flbh {
  static constexpr std::string_view name = "flbh";
  std::size_t nodes;
  std::size_t hop;

  [[nodiscard]] std::vector<Kind> kinds() const { return {{"link", 2 * nodes}, {"node", nodes}}; }
  static Component forward(std::size_t from) { return 2 * from; }
  static Component backward(std::size_t from) { return 2 * from + 1; }
  [[nodiscard]] Component node(std::size_t index) const { return 2 * nodes + index; }
  [[nodiscard]] std::size_t behind(std::size_t from) const { return (from + nodes - hop) % nodes; }
};

/// Nodes with a link from each to the next.
struct Loop {
  std::size_t nodes;

  [[nodiscard]] std::vector<Kind> kinds() const { return {{"link", nodes}, {"node", nodes}}; }
  static Component link(std::size_t from) { return from; }
  [[nodiscard]] Component node(std::size_t index) const { return nodes + index; }
};

/// A ring that needs every node and link.
struct SimpleRing : Loop {
  static constexpr std::string_view name = "simple-ring";
};

/// A ring of two-way links that survives one fault, of a node or a link.
struct WrappingRing : Loop {
  static constexpr std::string_view name = "wrapping-ring";
};

/// A ring that needs every link, `min_alive` nodes, and a working bypass at each dead node.
struct BypassRing : Loop {
  static constexpr std::string_view name = "bypass-ring";
  /// The chance that a bypass works when it is called on.
  Chance coverage;
  std::size_t min_alive;

  /// The bypasses follow the components of `kinds()`.
  [[nodiscard]] Component bypass(std::size_t index) const { return 2 * nodes + index; }
};

/// DRDT, dual receive dual transmit, and the two plain rings that it is compared with. A stage has
/// an upper and a lower node, and only these fail. Data goes from either node of the first stage to
/// either node of another.
struct Drdt {
  static constexpr std::string_view name = "drdt";
  enum class Wiring { one, two, three, single_ring, double_loop };
  static constexpr std::array<std::string_view, 5> wiring_names = {"I", "II", "III", "SR", "UDLR"};

  struct Port {
    std::size_t stage;
    /// 0 is the upper node.
    std::size_t side;
  };
  /// The most stages that any link spans.
  static constexpr std::size_t longest_hop = 3;

  Wiring wiring;
  /// How much each stage counts as the destination. The first has 0, and they add up to 1.
  std::vector<double> weights;

  [[nodiscard]] std::size_t stages() const { return weights.size(); }
  [[nodiscard]] std::size_t sides() const { return wiring == Wiring::single_ring ? 1 : 2; }
  [[nodiscard]] std::vector<Kind> kinds() const { return {{"node", sides() * stages()}}; }
  [[nodiscard]] Component node(Port port) const { return sides() * port.stage + port.side; }
  /// A node's number as users see it: from 1, with the upper nodes odd.
  static std::size_t number(Port port) { return 2 * port.stage + port.side + 1; }
  /// The nodes that `sender` has links to. They may lie past the last stage.
  [[nodiscard]] std::vector<Port> receivers(Port sender) const;
};

/// DRRN, the double ring with redundant nodes: both nodes of a module have a one-way link to both
/// of the next. Data from the first module must come back to a working node of it.
struct Drrn {
  static constexpr std::string_view name = "drrn";
  /// For each module: it has a live station, which takes a frame from either node and hands it to
  /// both.
  std::vector<bool> relays;

  [[nodiscard]] std::size_t modules() const { return relays.size(); }
  [[nodiscard]] std::vector<Kind> kinds() const {
    return {{"node", 2 * modules()}, {"link", 4 * modules()}};
  }
  static Component node(std::size_t module, std::size_t side) { return 2 * module + side; }
  /// The link from a side of this module to a side of the next.
  [[nodiscard]] Component link(std::size_t module, std::size_t from, std::size_t to) const {
    return 2 * modules() + 4 * module + 2 * from + to;
  }
};

/// An arbitrary graph whose nodes and links can fail. A terminal must itself work.
struct Graph {
  static constexpr std::string_view name = "graph";
  struct Link {
    Vertex from;
    Vertex to;
    bool two_way;
  };
  /// Where a node is drawn: x grows to the right, and y upward.
  struct Position {
    double x;
    double y;
  };
  struct Map {
    std::vector<std::string> nodes;
    std::vector<Link> links;
    /// The file's own position of each node. Empty if it places no node.
    std::vector<std::optional<Position>> positions = {};
    /// Whether x is the longitude and y the latitude, in degrees.
    bool geographic = false;
  };

  /// Shared, so that the points of a sweep do not copy it.
  std::shared_ptr<const Map> map;
  /// The terminals must all reach one another, or else be reached from the source, which is not
  /// among them.
  std::vector<Vertex> terminals;
  std::optional<Vertex> source = {};

  [[nodiscard]] std::vector<Kind> kinds() const {
    return {{"link", map->links.size()}, {"node", map->nodes.size()}};
  }
  [[nodiscard]] Component node(Vertex vertex) const { return map->links.size() + vertex; }
};

using Topology = std::variant<DualRing, DualHoming, Flbh, SimpleRing, WrappingRing, BypassRing,
                              Drdt, Drrn, Graph>;

std::string_view name_of(const Topology& topology);
std::vector<Kind> kinds_of(const Topology& topology);
/// A component's kind and position, such as "link 3 -> 4".
std::string name_of(const Topology& topology, Component component);
Structure structure_of(const Topology& topology);

}  // namespace fddisim::network
