#include "config/network/graph_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

#include "config/network/graph_doubts.hpp"
#include "config/network/graph_figures.hpp"
#include "config/network/graph_positions.hpp"
#include "config/network/node_names.hpp"
#include "config/network/other_formats.hpp"
#include "config/network/raw_graph.hpp"
#include "config/text_file.hpp"

namespace fddisim::config {
namespace {

bool opens_gml_graph(std::string_view text) {
  for (std::size_t at = text.find("graph"); at != std::string_view::npos;
       at = text.find("graph", at + 1)) {
    const std::size_t next = text.find_first_not_of(" \t\n", at + 5);
    if ((at == 0 || text[at - 1] == '\n' || text[at - 1] == ' ') &&
        next != std::string_view::npos && text[next] == '[') {
      return true;
    }
  }
  return false;
}

RawGraph parse_graph(std::string bytes, const Place& file) {
  refuse_binary_format(bytes, file);
  std::string text = plain_text(without_utf32(std::move(bytes), file), file);
  const std::size_t start = text.find_first_not_of(" \t\n");
  if (start == std::string::npos) {
    throw InputError(file, "the file is empty; it needs a graph in GML, GraphML or CSV");
  }
  refuse_text_format(text, file);
  const std::string name = lower_case(*file.source);
  if (text[start] == '<' || name.ends_with(".graphml")) {
    return parse_graphml(std::move(text), file);
  }
  return name.ends_with(".gml") || opens_gml_graph(text) ? parse_gml(std::move(text), file)
                                                         : parse_edge_list(std::move(text), file);
}

const RawGraph::Attribute& required(const RawGraph::Item& item, RawGraph::Role role,
                                    std::string_view lack) {
  const RawGraph::Attribute* attribute = item.find(role);
  if (attribute == nullptr) {
    throw InputError(item.place, fmt::format("{}; add one", lack));
  }
  return *attribute;
}

const std::string& id_of_node(const RawGraph::Item& node) {
  return required(node, RawGraph::Role::id, "this node has no id").text;
}

/// Takes the groups out of the nodes, and returns their ids.
std::set<std::string> take_groups(RawGraph& raw) {
  std::set<std::string> groups;
  std::vector<std::string> with_figure;
  for (const RawGraph::Vertex& node : raw.nodes) {
    if (!node.group) {
      continue;
    }
    groups.insert(id_of_node(node));
    if (node.find(RawGraph::Role::figure) != nullptr) {
      with_figure.push_back(id_of_node(node));
    }
  }
  if (!with_figure.empty()) {
    raw.doubts.push_back(
        "a group is no node, so the figures of these are ignored; give them to their nodes: " +
        some_names(std::move(with_figure)));
  }
  std::erase_if(raw.nodes, [](const RawGraph::Vertex& node) { return node.group; });
  return groups;
}

/// What stands in for a node's missing label, if anything does.
std::string other_name_of(const RawGraph::Vertex& node) {
  const RawGraph::Attribute* name = node.find(RawGraph::Role::name);
  return node.caption.empty() && name != nullptr ? name->text : node.caption;
}

/// Each node's label, which may be empty. Other names count as labels only if none of them is the
/// id of another node, because a terminal could then mean either.
std::vector<std::string> labels_of_nodes(RawGraph& raw,
                                         const std::map<std::string, network::Vertex>& ids) {
  const auto clash = std::ranges::find_if(raw.nodes, [&](const RawGraph::Vertex& node) {
    const std::string name = other_name_of(node);
    return node.find(RawGraph::Role::label) == nullptr && name != id_of_node(node) &&
           ids.contains(name);
  });
  if (clash != raw.nodes.end()) {
    raw.doubts.push_back(
        fmt::format("nodes go by their ids, since the name {} is also the id of another node; to "
                    "use the names, export them as the attribute 'label'",
                    quoted(other_name_of(*clash))));
  }
  std::vector<std::string> labels;
  for (const RawGraph::Vertex& node : raw.nodes) {
    if (const RawGraph::Attribute* label = node.find(RawGraph::Role::label)) {
      labels.push_back(label->text);
    } else {
      labels.push_back(clash == raw.nodes.end() ? other_name_of(node) : "");
    }
  }
  return labels;
}

/// A link's own word on its direction comes first. In a directed graph its arrows come next, since
/// yEd declares every drawing directed.
network::Graph::Link oriented(const RawGraph::Link& link, network::Vertex source,
                              network::Vertex target) {
  if (const RawGraph::Attribute* own = link.find(RawGraph::Role::directed)) {
    return {source, target, own->text == "0"};
  }
  if (link.directed && link.arrows == RawGraph::Arrows::at_source) {
    return {target, source, false};
  }
  return {source, target, !link.directed || link.arrows == RawGraph::Arrows::both_or_neither};
}

template <class Item>
std::vector<const RawGraph::Item*> as_items(const std::vector<Item>& items) {
  std::vector<const RawGraph::Item*> pointers;
  std::ranges::transform(items, std::back_inserter(pointers), [](const Item& own) { return &own; });
  return pointers;
}

}  // namespace

GraphFile::GraphFile(std::string bytes, const std::string& name, std::optional<bool> directed)
    : name_(name) {
  const Place file{std::make_shared<const std::string>(name)};
  RawGraph raw = parse_graph(std::move(bytes), file);
  const std::set<std::string> groups = take_groups(raw);
  if (raw.nodes.size() < 2) {
    throw InputError(file, "the graph has fewer than two nodes; is it the right file?");
  }
  network::Graph::Map map{name_nodes(raw), {}};
  place_nodes(raw.nodes, map);

  const auto vertex_at = [&](const RawGraph::Attribute& end) {
    if (groups.contains(end.text)) {
      throw InputError(end.place, fmt::format("the link's {} is the group {}, which may mean one "
                                              "of its nodes or all; attach the link to a node",
                                              end.name->written, quoted(end.text)));
    }
    const auto found = ids_.find(end.text);
    if (found == ids_.end()) {
      throw InputError(end.place, fmt::format("the link's {} is {}, but no node has that id",
                                              end.name->written, quoted(end.text)));
    }
    return found->second;
  };
  for (const RawGraph::Link& link : raw.links) {
    const network::Vertex source =
        vertex_at(required(link, RawGraph::Role::source, "this link has no source"));
    const network::Vertex target =
        vertex_at(required(link, RawGraph::Role::target, "this link has no target"));
    network::Graph::Link& added = map.links.emplace_back(oriented(link, source, target));
    added.two_way = directed ? !*directed : added.two_way;
  }
  lives_ = {read_own_lives(as_items(raw.links), raw.delimiter, raw.doubts),
            read_own_lives(as_items(raw.nodes), raw.delimiter, raw.doubts)};

  for (const std::string& doubt : doubts_about(raw, map, directed.has_value())) {
    doubts_.push_back(fmt::format("{}: {}", name, doubt));
  }
  map_ = std::make_shared<const network::Graph::Map>(std::move(map));
}

std::vector<std::string> GraphFile::name_nodes(RawGraph& raw) {
  for (const RawGraph::Vertex& node : raw.nodes) {
    if (const auto [first, fresh] = ids_.emplace(id_of_node(node), ids_.size()); !fresh) {
      throw InputError(node.find(RawGraph::Role::id)->place,
                       fmt::format("the id {} is repeated from line {}; give each node its own",
                                   quoted(first->first), raw.nodes[first->second].place.line));
    }
  }
  const std::vector<std::string> labels = labels_of_nodes(raw, ids_);
  for (network::Vertex vertex = 0; vertex < labels.size(); ++vertex) {
    if (!labels[vertex].empty()) {
      labels_.emplace(labels[vertex], vertex);
    }
  }
  std::vector<std::string> names;
  for (network::Vertex vertex = 0; vertex < labels.size(); ++vertex) {
    const std::string& label = labels[vertex];
    const std::string& id = id_of_node(raw.nodes[vertex]);
    const std::string& name = label.empty() ? id : label;
    if (std::string tidy = tidy_name(name); tidy != name) {
      tidied_.emplace(std::move(tidy), vertex);
    }
    const bool shared =
        !label.empty() && std::next(labels_.lower_bound(label)) != labels_.upper_bound(label);
    names.push_back(without_controls(shared ? fmt::format("{} (id {})", label, id) : name));
  }
  return names;
}

network::Vertex GraphFile::vertex_named(const Field& field) const {
  const std::string name(field.text("the label or id of a node"));
  const std::string tidy = tidy_name(name);
  for (const std::string& spelling : {name, tidy}) {
    if (labels_.count(spelling) == 1) {
      return labels_.find(spelling)->second;
    }
    if (ids_.contains(spelling)) {
      return ids_.at(spelling);
    }
  }
  if (tidied_.count(tidy) == 1 && !labels_.contains(tidy)) {
    return tidied_.find(tidy)->second;
  }
  std::vector<std::string> candidates;
  for (auto [label, end] = labels_.equal_range(name); label != end; ++label) {
    candidates.push_back(quoted(map_->nodes[label->second]));
  }
  constexpr std::size_t most_shown = 8;
  if (!candidates.empty()) {
    candidates.resize(std::min(candidates.size(), most_shown));
    field.fail(fmt::format("several nodes have this label: {}; name one by its id",
                           fmt::join(candidates, ", ")));
  }
  for (const std::string& node : map_->nodes) {
    if (loose_name(node).starts_with(loose_name(name))) {
      field.fail(
          fmt::format("{} has no node {}; did you mean {}?", name_, quoted(name), quoted(node)));
    }
    if (candidates.size() < most_shown) {
      candidates.push_back(quoted(node));
    }
  }
  field.fail(fmt::format("{} has no node {}; its nodes are {}{}", name_, quoted(name),
                         fmt::join(candidates, ", "),
                         map_->nodes.size() > most_shown ? ", ..." : ""));
}

}  // namespace fddisim::config
