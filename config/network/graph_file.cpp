#include "config/network/graph_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "config/network/life_reader.hpp"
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

RawGraph parse_graph(const std::string& text, const Place& file) {
  const std::string name = lower_case(*file.source);
  if (trimmed(text).empty()) {
    throw InputError(file, "the file is empty; it needs a graph in GML, GraphML or CSV");
  }
  if (trimmed(text).starts_with('<') || name.ends_with(".graphml")) {
    return parse_graphml(text, file);
  }
  return name.ends_with(".gml") || opens_gml_graph(text) ? parse_gml(text, file)
                                                         : parse_edge_list(text, file);
}

const Node& required(const RawGraph::Item& item, std::string_view what, std::string_view name) {
  const Node* attribute = item.find(name);
  if (attribute == nullptr) {
    throw InputError(item.place, fmt::format("this {} has no {}; add one", what, name));
  }
  return *attribute;
}

std::optional<network::Life> life_of(const RawGraph::Item& item) {
  std::optional<network::Life> life;
  for (Node attribute : item.children) {
    const auto* figure = std::ranges::find_if(
        figure_names, [&](std::string_view own) { return attribute.key.starts_with(own); });
    if (figure == figure_names.end()) {
      continue;
    }
    const Field field(attribute, std::string(*figure), "");
    // Tools that hold only numbers can have the unit in the name.
    if (attribute.key == "mtbf_h" || attribute.key == "failure_rate_per_h") {
      const std::optional<LeadingNumber> amount = leading_number(attribute.text);
      if (amount && amount->rest.empty()) {
        attribute.text += attribute.key == "mtbf_h" ? " h" : " /h";
      }
    } else if (attribute.key != *figure) {
      field.fail(
          fmt::format("the name {} is not understood; use one of {}, mtbf_h, failure_rate_per_h",
                      quoted(attribute.key), fmt::join(figure_names, ", ")));
    }
    if (life) {
      field.fail("this is a second figure for one component; keep one");
    }
    life = read_life(*figure, field);
  }
  return life;
}

}  // namespace

GraphFile::GraphFile(std::string bytes, const std::string& name, std::optional<bool> directed)
    : name_(name) {
  const Place file{std::make_shared<const std::string>(name)};
  const RawGraph raw = parse_graph(plain_text(std::move(bytes), file), file);
  if (raw.nodes.size() < 2) {
    throw InputError(file, "the graph has fewer than two nodes; is it the right file?");
  }
  for (const std::string& doubt : raw.doubts) {
    doubts_.push_back(fmt::format("{}: {}", name, doubt));
  }
  for (const RawGraph::Item& node : raw.nodes) {
    const Node& id = required(node, "node", "id");
    if (const auto [first, fresh] = ids_.emplace(id.text, ids_.size()); !fresh) {
      throw InputError(id.place,
                       fmt::format("the id {} is repeated from line {}; give each node its own",
                                   quoted(id.text), raw.nodes[first->second].place.line));
    }
    if (const Node* label = node.find("label")) {
      labels_.emplace(label->text, ids_.size() - 1);
    }
    lives_[1].push_back(life_of(node));
  }

  network::Graph::Map map;
  for (const RawGraph::Item& node : raw.nodes) {
    const Node* label = node.find("label");
    const std::string& id = node.find("id")->text;
    const bool shared = label != nullptr && std::next(labels_.lower_bound(label->text)) !=
                                                labels_.upper_bound(label->text);
    map.nodes.push_back(without_controls(shared ? fmt::format("{} (id {})", label->text, id)
                                         : label != nullptr ? label->text
                                                            : id));
  }
  for (const auto& [item, one_way] : raw.links) {
    const auto end = [&, &link = item](std::string_view which) {
      const Node& id = required(link, "link", which);
      if (!ids_.contains(id.text)) {
        throw InputError(id.place, fmt::format("the link's {} is {}, but no node has that id",
                                               which, quoted(id.text)));
      }
      return ids_.at(id.text);
    };
    map.links.push_back({end("source"), end("target"), !directed.value_or(one_way)});
    lives_[0].push_back(life_of(item));
  }
  map_ = std::make_shared<const network::Graph::Map>(std::move(map));
}

network::Vertex GraphFile::vertex_named(const Field& field) const {
  const std::string name(field.text("the label or id of a node"));
  if (labels_.count(name) == 1) {
    return labels_.find(name)->second;
  }
  if (ids_.contains(name)) {
    return ids_.at(name);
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
    if (lower_case(node).starts_with(lower_case(name))) {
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
