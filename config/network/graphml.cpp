#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <pugixml.hpp>

#include "config/network/raw_graph.hpp"
#include "config/network_limits.hpp"
#include "config/text_file.hpp"

namespace fddisim::config {
namespace {

class GraphmlParser {
 public:
  GraphmlParser(const std::string& text, Place file) : file_(std::move(file)) {
    limit_count(text, "\n<=", limits::xml_parts, "lines, tags and attributes", file_);
    for (std::size_t at = 0; at < text.size(); at = text.find('\n', at) + 1) {
      line_starts_.push_back(static_cast<std::ptrdiff_t>(at));
    }
    const pugi::xml_parse_result parsed =
        document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) {
      throw InputError(place_at(parsed.offset),
                       fmt::format("this is not valid XML ({}); is the file whole?",
                                   lower_case(parsed.description())));
    }
  }

  RawGraph parse() {
    const pugi::xml_node root = document_.child("graphml");
    const pugi::xml_node graph = root.child("graph");
    if (!graph) {
      throw InputError(place_of(document_.document_element()),
                       "expected <graphml> with a <graph> in it");
    }
    if (const pugi::xml_node second = graph.next_sibling("graph")) {
      throw InputError(place_of(second), "this is a second graph; keep one in a file");
    }
    for (const pugi::xml_node key : root.children("key")) {
      keys_[key.attribute("id").value()] = key;
      if (keys_.size() > limits::xml_keys) {
        throw InputError(place_of(key), fmt::format("the file has more than {} keys; remove those "
                                                    "that are not needed",
                                                    limits::xml_keys));
      }
    }
    const bool directed = choice(graph, "edgedefault", "directed", "undirected", false);
    RawGraph raw;
    for (const pugi::xml_node element : graph.children()) {
      const std::string_view name = element.name();
      if (name == "hyperedge" || !element.child("graph").empty()) {
        throw InputError(place_of(element),
                         "hyperedges and nested graphs are not supported; export a flat graph");
      }
      if (name == "node") {
        raw.add_node(item_of(element, {"id"}));
      } else if (name == "edge") {
        raw.add_link(item_of(element, {"source", "target"}),
                     choice(element, "directed", "true", "false", directed));
      }
    }
    return raw;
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

  [[nodiscard]] bool choice(pugi::xml_node element, const char* name, std::string_view yes,
                            std::string_view no, bool fallback) const {
    const std::string value = lower_case(element.attribute(name).value());
    if (!value.empty() && value != yes && value != no && value != "1" && value != "0") {
      throw InputError(place_of(element), fmt::format("{} must be '{}' or '{}', not {}", name, yes,
                                                      no, quoted(value)));
    }
    return value.empty() ? fallback : value == yes || value == "1";
  }

  static std::string name_of(pugi::xml_node key) {
    const std::string name = key.attribute("attr.name").as_string(key.attribute("id").value());
    // Data with these names must not pass for the element's own attributes.
    return name == "id" || name == "source" || name == "target" ? "" : name;
  }

  [[nodiscard]] RawGraph::Item item_of(pugi::xml_node element,
                                       std::initializer_list<const char*> attributes) const {
    RawGraph::Item item{Node::Kind::map, place_of(element)};
    for (const char* name : attributes) {
      add_attribute(item, name, from_utf8_or_latin1(element.attribute(name).value()), item.place);
    }
    for (const pugi::xml_node data : element.children("data")) {
      const auto key = keys_.find(data.attribute("key").value());
      if (key == keys_.end()) {
        throw InputError(place_of(data), fmt::format("no <key> declares {}; add one",
                                                     quoted(data.attribute("key").value())));
      }
      add_attribute(item, name_of(key->second), from_utf8_or_latin1(data.text().get()),
                    place_of(data));
    }
    for (const auto& [id, key] : keys_) {
      const std::string_view domain = key.attribute("for").as_string("all");
      const pugi::xml_node fallback = key.child("default");
      if (!fallback.empty() && (domain == "all" || domain == element.name()) &&
          item.find(lower_case(name_of(key))) == nullptr) {
        add_attribute(item, name_of(key), from_utf8_or_latin1(fallback.text().get()),
                      place_of(fallback));
      }
    }
    return item;
  }

  Place file_;
  std::vector<std::ptrdiff_t> line_starts_;
  pugi::xml_document document_;
  std::map<std::string, pugi::xml_node> keys_;
};

}  // namespace

RawGraph parse_graphml(const std::string& text, const Place& file) {
  return GraphmlParser(from_utf8_or_latin1(text), file).parse();
}

}  // namespace fddisim::config
