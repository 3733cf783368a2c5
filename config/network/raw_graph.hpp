#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "config/network/attribute_name.hpp"
#include "config/node.hpp"
#include "models/network/topology.hpp"

namespace fddisim::config {

/// A graph as its file has it, in whichever format, before its names and figures are checked.
/// Everything here throws InputError.
class RawGraph {
 public:
  using Role = AttributeName::Role;

  struct Attribute {
    /// Owned by the graph.
    const AttributeName* name;
    std::string text;
    Place place;
  };

  /// A node or a link, with at most one attribute in each role. A direction's text is 0 or 1.
  struct Item {
    Place place;
    std::vector<Attribute> attributes = {};

    [[nodiscard]] const Attribute* find(Role role) const;
  };

  struct Vertex : Item {
    /// A frame around other nodes, which is no node itself.
    bool group = false;
    /// What the file's drawing shows.
    std::string caption = {};
    std::optional<network::Graph::Position> drawn_at = {};
  };

  /// What the file's drawing shows at the ends of a link.
  enum class Arrows { not_drawn, unreadable, both_or_neither, at_target, at_source };
  static Arrows arrows_at(bool source, bool target);

  struct Link : Item {
    /// What the graph around it declares.
    bool directed = false;
    Arrows arrows = Arrows::not_drawn;
  };

  RawGraph() = default;
  RawGraph(RawGraph&&) = default;
  RawGraph(const RawGraph&) = delete;

  std::vector<Vertex> nodes;
  std::vector<Link> links;
  /// What parts the cells of an edge list; 0 in other formats.
  char delimiter = 0;
  /// The names of attributes that are not used, though they might bear on the results.
  std::set<std::string, std::less<>> ignored;
  /// What may be a mistake in the file, and would change the results if it is.
  std::vector<std::string> doubts;

  void add(Vertex node);
  void add(Link link);
  /// Refuses a link past the limit.
  [[noreturn]] static void refuse_more_links(const Place& place);

  /// The meaning of a name, which stays valid as long as the graph.
  const AttributeName& meaning_of(std::string_view name, const Place& place);
  /// Gives an item an attribute that is of use, and notes one that is ignored.
  void put(Item& item, const AttributeName& name, std::string_view text, const Place& place);
  /// Like `put`, for data that must not pass for the item's own id, source or target.
  void put_data(Item& item, const AttributeName& name, std::string_view text, const Place& place);

 private:
  std::map<std::string, AttributeName, std::less<>> names_;
};

// The parser of each format. They take the output of plain_text(), and throw InputError.
RawGraph parse_gml(std::string text, const Place& file);
RawGraph parse_graphml(std::string text, const Place& file);
RawGraph parse_edge_list(std::string text, const Place& file);

}  // namespace fddisim::config
