#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "config/node.hpp"

namespace fddisim::config {

/// A graph as its file has it, in whichever format, before its names and figures are checked.
struct RawGraph {
  /// A node or a link: a map of its attributes, with their names in lower case. A node has `id`,
  /// and a link has `source` and `target`.
  using Item = Node;

  struct Link {
    Item item;
    bool directed;
  };

  std::vector<Item> nodes;
  std::vector<Link> links;
  /// What may be a mistake in the file, and would change the results if it is.
  std::vector<std::string> doubts;

  /// `add_node` and `add_link` throw InputError past the limits on size.
  void add_node(Item item);
  void add_link(Item item, bool directed);
};

/// Whether an attribute's name, in lower case, is meant as that of a figure.
bool names_figure(std::string_view name);

/// Gives an item an attribute, unless it is of no use here. Throws InputError if it is repeated.
void add_attribute(RawGraph::Item& item, std::string_view name, std::string_view text,
                   const Place& place);

/// A text in UTF-8, from one in UTF-8 or else in Latin-1, which is what GML prescribes.
std::string from_utf8_or_latin1(std::string text);

// The parser of each format. They take the output of plain_text(), and throw InputError.
RawGraph parse_gml(const std::string& text, const Place& file);
RawGraph parse_graphml(const std::string& text, const Place& file);
RawGraph parse_edge_list(const std::string& text, const Place& file);

}  // namespace fddisim::config
