#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <pugixml.hpp>
#include <utility>

#include "config/field.hpp"
#include "config/limits.hpp"
#include "config/network/graph_positions.hpp"
#include "config/network/markup_text.hpp"
#include "config/network/other_formats.hpp"
#include "config/network/raw_graph.hpp"
#include "config/network_limits.hpp"
#include "config/text_file.hpp"

namespace fddisim::config {
namespace {

/// An element's name without its namespace prefix. It is empty for a text.
std::string_view tag_of(pugi::xml_node element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

std::string xml_text_of(pugi::xml_node element) {
  std::string text;
  for (const pugi::xml_node child : element.children()) {
    text += child.type() == pugi::node_cdata ? child.value() : without_entities(child.value());
  }
  return text;
}

pugi::xml_node child_tagged(pugi::xml_node parent, std::string_view tag) {
  return parent.find_child([&](pugi::xml_node own) { return tag_of(own) == tag; });
}

pugi::xml_node descendant_tagged(pugi::xml_node parent, std::string_view tag) {
  return parent.find_node([&](pugi::xml_node own) { return tag_of(own) == tag; });
}

bool has_elements(pugi::xml_node parent) {
  return !parent.find_child([](pugi::xml_node own) { return !tag_of(own).empty(); }).empty();
}

/// The first label with a text in a drawing by yEd or by yEd Live.
std::string caption_in(pugi::xml_node data) {
  std::string text;
  data.find_node([&](pugi::xml_node own) {
    const std::string_view tag = tag_of(own);
    if (tag == "NodeLabel" || tag == "EdgeLabel" || tag == "Label.Text") {
      text = trimmed(xml_text_of(own));
    } else if (tag == "Label") {
      text = trimmed(without_entities(own.attribute("Text").value()));
    }
    return !text.empty();
  });
  return text;
}

/// The centre of a box, which has its top left corner and its size in the attributes so named.
std::optional<network::Graph::Position> centre_of_box(pugi::xml_node box,
                                                      const std::array<const char*, 4>& names) {
  const auto value = [&](std::size_t index) { return box.attribute(names.at(index)).value(); };
  const std::optional<network::Graph::Position> corner = position_from(value(0), value(1));
  const auto size = position_from(value(2), value(3)).value_or(network::Graph::Position{0, 0});
  if (!corner) {
    return {};
  }
  return network::Graph::Position{corner->x + size.x / 2, -(corner->y + size.y / 2)};
}

/// Takes a node's label and position from the <data> in which yEd keeps its drawing.
void read_drawing(pugi::xml_node data, RawGraph::Vertex& node) {
  if (node.caption.empty()) {
    node.caption = caption_in(data);
  }
  if (!node.drawn_at) {
    const pugi::xml_node live = child_tagged(data, "RectD");
    node.drawn_at = live.empty() ? centre_of_box(descendant_tagged(data, "Geometry"),
                                                 {"x", "y", "width", "height"})
                                 : centre_of_box(live, {"X", "Y", "Width", "Height"});
  }
}

/// Takes a link's arrows from the <data> in which yEd keeps its drawing.
void read_drawing(pugi::xml_node data, RawGraph::Link& link) {
  if (const pugi::xml_node arrows = descendant_tagged(data, "Arrows")) {
    const auto drawn = [&](const char* end) {
      return std::string_view(arrows.attribute(end).as_string("none")) != "none";
    };
    link.arrows = RawGraph::arrows_at(drawn("source"), drawn("target"));
  } else if (link.arrows == RawGraph::Arrows::not_drawn) {
    link.arrows = RawGraph::Arrows::unreadable;
  }
}

class GraphmlParser {
 public:
  GraphmlParser(std::string text, Place file) : text_(std::move(text)), file_(std::move(file)) {
    limit_count(text_, "\n<=", limits::xml_parts, "lines, tags and attributes", file_);
    for (std::size_t at = 0; at < text_.size(); at = text_.find('\n', at) + 1) {
      line_starts_.push_back(static_cast<std::ptrdiff_t>(at));
    }
    // Entities are decoded later, together with those that XML does not define.
    const pugi::xml_parse_result parsed = document_.load_buffer_inplace(
        text_.data(), text_.size(), pugi::parse_default & ~pugi::parse_escapes,
        pugi::encoding_utf8);
    if (!parsed) {
      throw InputError(place_at(parsed.offset),
                       fmt::format("this is not valid XML ({}); is the file whole?",
                                   lower_case(parsed.description())));
    }
  }

  RawGraph parse() {
    const pugi::xml_node root = document_.document_element();
    if (tag_of(root) != "graphml") {
      refuse_xml_format(tag_of(root), place_of(root));
    }
    const pugi::xml_node graph = child_tagged(root, "graph");
    if (!graph) {
      fail(root, "expected <graphml> with a <graph> in it");
    }
    const pugi::xml_node second =
        root.find_child([&](pugi::xml_node own) { return tag_of(own) == "graph" && own != graph; });
    if (!second.empty() || !root.next_sibling().empty()) {
      fail(second.empty() ? root.next_sibling() : second,
           "this is a second graph; keep one in a file");
    }
    scan_outline(root, 0);
    for (const pugi::xml_node element : root.children()) {
      if (tag_of(element) == "node" || tag_of(element) == "edge") {
        fail(element, "this element is outside the <graph>; move it in");
      }
    }
    read_graph(root, false);
    return std::move(raw_);
  }

 private:
  [[nodiscard]] Place place_at(std::ptrdiff_t offset) const {
    offset = std::max<std::ptrdiff_t>(offset, 0);
    const auto next_line = std::ranges::upper_bound(line_starts_, offset);
    return {file_.source, static_cast<int>(next_line - line_starts_.begin()),
            static_cast<int>(offset - *(next_line - 1)) + 1};
  }

  [[nodiscard]] Place place_of(pugi::xml_node element) const {
    return place_at(element.offset_debug() - 1);
  }

  [[noreturn]] void fail(pugi::xml_node element, std::string_view cause) const {
    throw InputError(place_of(element), cause);
  }

  /// Collects the keys, which some exporters put inside the graph or after it, and checks the
  /// limits before any time goes into the links.
  void scan_outline(pugi::xml_node parent, std::size_t depth) {
    // A group takes two levels: its node, and its graph.
    if (depth > 2 * limits::nesting) {
      fail(parent, fmt::format("groups are nested more than {} deep; export a flat graph",
                               limits::nesting));
    }
    for (const pugi::xml_node element : parent.children()) {
      if (const std::string_view tag = tag_of(element); tag == "key") {
        add_key(element);
      } else if (tag == "edge" && ++link_count_ > limits::links) {
        RawGraph::refuse_more_links(place_of(element));
      } else if (tag == "graph" || tag == "node") {
        scan_outline(element, depth + 1);
      }
    }
  }

  void add_key(pugi::xml_node element) {
    if (++key_count_ > limits::xml_keys) {
      fail(element, fmt::format("the file has more than {} keys; remove those that are not needed",
                                limits::xml_keys));
    }
    const char* id = element.attribute("id").value();
    const char* written =
        element.attribute("attr.name").as_string(element.attribute("yfiles.type").as_string(id));
    const AttributeName& name = raw_.meaning_of(without_entities(written), place_of(element));
    const std::string_view domain = element.attribute("for").as_string("all");
    const auto [known, fresh] = keys_.emplace(std::pair(id, domain), &name);
    if (!fresh && known->second != &name) {
      fail(element, fmt::format("the key {} is declared twice; give each its own id", quoted(id)));
    }
    const pugi::xml_node fallback = child_tagged(element, "default");
    if (!fallback) {
      return;
    }
    for (auto& [tag, defaults] : defaults_) {
      if (domain == "all" || domain == tag) {
        raw_.put_data(defaults, name, xml_text_of(fallback), place_of(fallback));
      }
    }
    if (domain != "all" && !defaults_.contains(domain)) {
      note_if_figure(name);
    }
  }

  /// What a <data> element holds. A key that is declared for other elements still counts, and one
  /// that is not declared stands for its own name, as in Neo4j's exports.
  const AttributeName& name_of(pugi::xml_node data) {
    const std::string_view id = data.attribute("key").value();
    auto key = keys_.find({id, tag_of(data.parent())});
    key = key != keys_.end() ? key : keys_.lower_bound({id, ""});
    return key != keys_.end() && key->first.first == id ? *key->second
                                                        : raw_.meaning_of(id, place_of(data));
  }

  /// A figure of the whole graph belongs to no component.
  void note_if_figure(const AttributeName& name) {
    if (hints_at_failure(name.written)) {
      raw_.ignored.insert(name.written);
    }
  }

  [[nodiscard]] bool is_directed(pugi::xml_node graph, bool inherited) const {
    const std::string value = lower_case(graph.attribute("edgedefault").value());
    if (value == "directed" || value == "1") {
      return true;
    }
    if (!value.empty() && value != "undirected" && value != "0") {
      fail(graph,
           fmt::format("edgedefault must be 'directed' or 'undirected', not {}", quoted(value)));
    }
    return value.empty() && inherited;
  }

  /// Reads a graph, and those nested in it as a part of it.
  void read_graph(pugi::xml_node graph, bool directed) {
    directed = is_directed(graph, directed);
    for (const pugi::xml_node element : graph.children()) {
      const std::string_view tag = tag_of(element);
      if (tag == "node") {
        read_node(element, directed);
      } else if (tag == "edge") {
        RawGraph::Link link{{place_of(element)}, directed};
        read_item(element, link);
        add_defaults(link, tag);
        raw_.add(std::move(link));
      } else if (tag == "graph") {
        read_graph(element, directed);
      } else if (tag == "data") {
        note_if_figure(name_of(element));
      } else if (!is_inert(element)) {
        raw_.ignored.insert(raw_.meaning_of(tag, place_of(element)).written);
      }
    }
  }

  /// Whether an element says nothing about the network. It refuses those that cannot be followed.
  [[nodiscard]] bool is_inert(pugi::xml_node element) const {
    const std::string_view tag = tag_of(element);
    if (tag == "hyperedge") {
      fail(element, "hyperedges are not read; replace each by a node with a link to each end");
    }
    if (tag == "locator") {
      fail(element, "a graph in another file is not read; export the whole graph as one file");
    }
    return tag.empty() || tag == "desc" || tag == "key" || tag == "port";
  }

  void read_node(pugi::xml_node element, bool directed) {
    RawGraph::Vertex node{{place_of(element)}};
    node.group =
        !element.attribute("yfiles.foldertype").empty() || !child_tagged(element, "graph").empty();
    read_item(element, node);
    if (!node.group) {
      add_defaults(node, "node");
    }
    raw_.add(std::move(node));
    for (const pugi::xml_node inner : element.children()) {
      if (tag_of(inner) == "graph") {
        read_graph(inner, directed);
      }
    }
  }

  template <class Item>
  void read_item(pugi::xml_node element, Item& item) {
    for (const pugi::xml_node child : element.children()) {
      const std::string_view tag = tag_of(child);
      if (is_inert(child) || (tag == "graph" && tag_of(element) == "node")) {
        continue;
      }
      if (tag == "graph" || tag == "node" || tag == "edge") {
        fail(child, fmt::format("this <{}> is inside another <{}>; close that one first", tag,
                                tag_of(element)));
      }
      const Place place = place_of(child);
      const AttributeName& name = tag == "data" ? name_of(child) : raw_.meaning_of(tag, place);
      if (!has_elements(child)) {
        raw_.put_data(item, name, xml_text_of(child), place);
      } else if (name.role == RawGraph::Role::harmless || is_from_yed(child)) {
        read_drawing(child, item);
        if (tag_of(element) == "edge") {
          raw_.put(item, raw_.meaning_of("label", place), caption_in(child), place);
        }
      } else {
        raw_.ignored.insert(name.written);
      }
    }
    read_xml_attributes(element, item);
  }

  void read_xml_attributes(pugi::xml_node element, RawGraph::Item& item) {
    for (const pugi::xml_attribute attribute : element.attributes()) {
      // Names with a prefix belong to XML or to the exporter.
      if (std::string_view name = attribute.name();
          name.find_first_of(":.") == std::string_view::npos && name != "xmlns") {
        name = name == "label" && tag_of(element) == "node" ? "name" : name;
        raw_.put(item, raw_.meaning_of(name, item.place), without_entities(attribute.value()),
                 item.place);
      }
    }
  }

  /// Whether data holds one of yEd's shapes or lines, such as <y:ShapeNode> or <y:PolyLineEdge>.
  static bool is_from_yed(pugi::xml_node data) {
    const std::string_view tag = tag_of(data.first_child());
    return tag.ends_with("Node") || tag.ends_with("Edge");
  }

  void add_defaults(RawGraph::Item& item, std::string_view domain) {
    for (const RawGraph::Attribute& fallback : defaults_.at(domain).attributes) {
      // An item's own figure does not replace a default of another kind, so the two clash.
      if (const RawGraph::Attribute* own = item.find(fallback.name->role);
          own == nullptr || own->name->figure != fallback.name->figure) {
        raw_.put(item, *fallback.name, fallback.text, fallback.place);
      }
    }
  }

  /// The document's names and values point into this text.
  std::string text_;
  Place file_;
  std::vector<std::ptrdiff_t> line_starts_;
  pugi::xml_document document_;
  RawGraph raw_;
  std::size_t key_count_ = 0;
  std::size_t link_count_ = 0;
  /// By a key's id, and the element that it is for.
  std::map<std::pair<std::string_view, std::string_view>, const AttributeName*> keys_;
  std::map<std::string_view, RawGraph::Item> defaults_ = {{"node", {}}, {"edge", {}}};
};

}  // namespace

RawGraph parse_graphml(std::string text, const Place& file) {
  return GraphmlParser(from_utf8_or_latin1(std::move(text)), file).parse();
}

}  // namespace fddisim::config
