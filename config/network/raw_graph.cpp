#include "config/network/raw_graph.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "config/network/life_reader.hpp"
#include "config/network_limits.hpp"
#include "config/text_file.hpp"

namespace fddisim::config {

void RawGraph::add_node(Item item) {
  if (nodes.size() == limits::network_nodes) {
    throw InputError(item.place, fmt::format("the graph has more than {} nodes; study a part of it",
                                             limits::network_nodes));
  }
  nodes.push_back(std::move(item));
}

void RawGraph::add_link(Item item, bool directed) {
  if (links.size() == limits::links) {
    throw InputError(item.place, fmt::format("the graph has more than {} links; study a part of it",
                                             limits::links));
  }
  links.push_back({std::move(item), directed});
}

bool names_figure(std::string_view name) {
  return std::ranges::any_of(figure_names,
                             [&](std::string_view own) { return name.starts_with(own); });
}

void add_attribute(RawGraph::Item& item, std::string_view name, std::string_view text,
                   const Place& place) {
  const std::string key = lower_case(trimmed(name));
  const bool structural = name == "id" || name == "source" || name == "target";
  if (!(names_figure(key) || structural || key == "label") || trimmed(text).empty()) {
    return;
  }
  if (item.find(key) != nullptr) {
    throw InputError(place,
                     fmt::format("{} is given twice here; keep one of the two", quoted(name)));
  }
  item.put(key, {Node::Kind::scalar, place, std::string(trimmed(text))});
}

std::string from_utf8_or_latin1(std::string text) {
  if (is_utf8(text)) {
    return text;
  }
  std::string converted;
  for (const char letter : text) {
    if (const auto code = static_cast<unsigned char>(letter); code < 0x80) {
      converted += letter;
    } else {
      converted += {static_cast<char>(0xc0U | code >> 6U), static_cast<char>(code & 0xbfU)};
    }
  }
  return converted;
}

}  // namespace fddisim::config
