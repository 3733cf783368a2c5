#include "config/network/graph_doubts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "config/field.hpp"
#include "config/network/node_names.hpp"

// Each function returns a warning, or an empty text.

namespace fddisim::config {
namespace {

/// People write a link's reliability beside it in a drawing.
bool is_labelled_with_chance(const RawGraph::Link& link) {
  const RawGraph::Attribute* label = link.find(RawGraph::Role::label);
  const auto read = label != nullptr ? leading_number(label->text) : std::nullopt;
  return read && link.find(RawGraph::Role::figure) == nullptr &&
         (read->rest == "%" || (read->rest.empty() && read->number > 0 && read->number < 1));
}

std::string ignored_attributes(const RawGraph& raw) {
  std::vector<std::string> names(raw.ignored.begin(), raw.ignored.end());
  if (std::ranges::any_of(raw.links, is_labelled_with_chance)) {
    names.emplace_back("label");
  }
  // The message has room for only a few.
  std::stable_partition(names.begin(), names.end(), hints_at_failure);
  return names.empty()
             ? ""
             : fmt::format(
                   "these {} are ignored; remove them, or if one tells how a {} fails, call it "
                   "reliability, unreliability, mtbf or failure_rate: {}",
                   raw.delimiter != 0 ? "columns" : "attributes",
                   raw.delimiter != 0 ? "link" : "link or node", some_names(std::move(names)));
}

std::string nodes_alike(const network::Graph::Map& map) {
  std::vector<std::string> alike = names_alike(map.nodes);
  return alike.empty() ? ""
                       : "spell each node in one way; these names differ only in letter case, "
                         "accents or spaces, and count as different nodes: " +
                             some_names(std::move(alike));
}

std::string links_both_ways(const network::Graph::Map& map) {
  std::vector<std::pair<network::Vertex, network::Vertex>> listed;
  for (const network::Graph::Link& link : map.links) {
    if (link.two_way) {
      listed.emplace_back(link.from, link.to);
    }
  }
  std::ranges::sort(listed);
  const auto has_reverse = [&](const auto& ends) {
    return ends.first < ends.second &&
           std::ranges::binary_search(listed, std::pair(ends.second, ends.first));
  };
  const auto first = std::ranges::find_if(listed, has_reverse);
  // A ring of two nodes can hardly be written otherwise.
  if (first == listed.end() || map.nodes.size() == 2) {
    return {};
  }
  const auto count = std::ranges::count_if(listed, has_reverse);
  return fmt::format(
      "{} listed in both directions, as between {} and {}, and so counted twice, as parallel "
      "two-way links; list each link once, or set network.directed: true if each is one-way, or "
      "list parallel links in the same direction",
      count == 1 ? "a link is" : fmt::format("{} links are", count),
      quoted(map.nodes[first->first]), quoted(map.nodes[first->second]));
}

std::string arrows_not_followed(const RawGraph& raw) {
  using enum RawGraph::Arrows;
  for (const RawGraph::Link& link : raw.links) {
    if (link.find(RawGraph::Role::directed) != nullptr) {
      continue;
    }
    if (link.directed && link.arrows == unreadable) {
      return "links are one-way, as the file declares, since the arrows of its drawing cannot be "
             "read; set network.directed to false if they are two-way, or to true";
    }
    if (!link.directed && (link.arrows == at_source || link.arrows == at_target)) {
      return "links are two-way, as the file declares, though some are drawn with an arrow; set "
             "network.directed to true if they are one-way, or to false";
    }
  }
  return {};
}

}  // namespace

std::vector<std::string> doubts_about(const RawGraph& raw, const network::Graph::Map& map,
                                      bool direction_set) {
  std::vector<std::string> doubts = {ignored_attributes(raw), nodes_alike(map),
                                     links_both_ways(map),
                                     direction_set ? "" : arrows_not_followed(raw)};
  std::erase(doubts, "");
  doubts.insert(doubts.end(), raw.doubts.begin(), raw.doubts.end());
  return doubts;
}

}  // namespace fddisim::config
