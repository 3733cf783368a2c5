#include "config/yaml.hpp"

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <utility>

#include "config/limits.hpp"
#include "config/separators.hpp"
#include "config/text_file.hpp"

namespace fddisim::config {
namespace {

/// yaml-cpp does not take a carriage return alone for the end of a line.
std::string with_line_feeds(std::string text) {
  const bool in_bytes = text.find('\0') == std::string::npos;
  for (std::size_t at = 0; in_bytes && at < text.size(); ++at) {
    text[at] = text[at] == '\r' && text[at + 1] != '\n' ? '\n' : text[at];
  }
  return text;
}

Place place_of(const Place& origin, const YAML::Mark& mark) {
  return {origin.source, origin.line > 0 ? std::max(mark.line, 0) + 1 : 0,
          std::max(mark.column, 0) + 1};
}

/// Builds nodes from the parser's events. yaml-cpp's own tree would accept repeated keys and loops.
class Builder final : public YAML::EventHandler {
 public:
  explicit Builder(const Place& origin) : origin_(origin), root_{Node::Kind::null, origin} {}

  Node take() { return std::move(root_); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add({{Node::Kind::null, place_of(origin_, mark)}}, anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& text) override {
    const Place place = place_of(origin_, mark);
    // A long text counts as several values, so that aliases of it cannot fill the memory.
    constexpr std::size_t bytes_per_value = 64;
    add({{Node::Kind::scalar, place, as_utf8(text, place)}, 1 + text.size() / bytes_per_value},
        anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto known = anchors_.find(anchor);
    if (known == anchors_.end()) {
      throw InputError(place_of(origin_, mark),
                       "this alias refers to a value that contains it, which makes a loop; write "
                       "the value out");
    }
    check_limits(place_of(origin_, mark), known->second);
    add(known->second, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::list, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }

  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::map, mark, anchor);
  }
  void OnMapEnd() override { close(); }

 private:
  struct Tree {
    Node node;
    std::size_t size = 1;
    std::size_t depth = 0;
  };

  struct Open {
    Tree tree;
    YAML::anchor_t anchor;
  };

  void check_limits(const Place& place, const Tree& more) {
    if (open_.size() + more.depth > limits::nesting) {
      throw InputError(place, fmt::format("values are nested more than {} deep; look for a missing "
                                          "closing bracket",
                                          limits::nesting));
    }
    if ((stored_ += more.size) > limits::values) {
      throw InputError(place, fmt::format("the file has more than {} values, counting those that "
                                          "aliases repeat; split the study",
                                          limits::values));
    }
  }

  void open(Node::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    Tree tree{{kind, place_of(origin_, mark)}, 1, 1};
    check_limits(tree.node.place, tree);
    open_.push_back({std::move(tree), anchor});
  }

  void close() {
    Open closed = std::move(open_.back());
    open_.pop_back();
    if (closed.tree.node.kind == Node::Kind::map) {
      pair_up(closed.tree.node);
    }
    add(std::move(closed.tree), closed.anchor);
  }

  void add(Tree tree, YAML::anchor_t anchor) {
    check_limits(tree.node.place, {{}, anchor != YAML::NullAnchor ? tree.size : 1});
    if (anchor != YAML::NullAnchor) {
      anchors_[anchor] = tree;
    }
    if (open_.empty()) {
      root_ = std::move(tree.node);
      return;
    }
    Tree& parent = open_.back().tree;
    parent.size += tree.size;
    parent.depth = std::max(parent.depth, tree.depth + 1);
    parent.node.children.push_back(std::move(tree.node));
  }

  /// Turns a map's children from key, value, key, value into values that know their keys.
  static void pair_up(Node& map) {
    std::vector<Node> items = std::exchange(map.children, {});
    join_pieces_in_map(items);
    std::map<std::string, int> lines;
    std::vector<Node> merged;
    for (std::size_t index = 0; index + 1 < items.size(); index += 2) {
      const Node& key = items[index];
      Node& value = items[index + 1];
      if (key.kind != Node::Kind::scalar) {
        throw InputError(key.place, "a key must be a plain name; write 'key: value'");
      }
      if (const auto [first, fresh] = lines.emplace(key.text, key.place.line); !fresh) {
        throw InputError(key.place, fmt::format("the key {} is repeated from line {}; keep one of "
                                                "the two",
                                                quoted(key.text), first->second));
      }
      value.key = key.text;
      value.key_place = key.place;
      if (value.kind == Node::Kind::null) {
        value.place = key.place;  // the parser has already moved on to the next line
      }
      if (key.text != "<<") {
        map.children.push_back(std::move(value));
      } else {
        merged = value.kind == Node::Kind::list ? value.children : std::vector{value};
      }
    }
    for (Node& other : merged) {
      if (other.kind != Node::Kind::map) {
        throw InputError(other.place, "'<<' merges keys, so it needs a map; write '<<: *anchor'");
      }
      for (Node& value : other.children) {
        if (lines.emplace(value.key, 0).second) {
          map.children.push_back(std::move(value));
        }
      }
    }
  }

  Place origin_;
  Node root_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Tree> anchors_;
  std::size_t stored_ = 0;
};

}  // namespace

Node parse_yaml(const std::string& text, const Place& origin) {
  std::istringstream stream(with_line_feeds(text));
  try {
    YAML::Parser parser(stream);
    Builder first(origin);
    parser.HandleNextDocument(first);
    // An empty document may follow. Stray punctuation reads as an endless row of them.
    Builder second(origin);
    const bool more = parser.HandleNextDocument(second);
    if (const Node extra = second.take(); more && (extra.kind != Node::Kind::null || parser)) {
      throw InputError(extra.place,
                       "there is more after the end of the study; check the indentation and "
                       "punctuation here, and keep to one YAML document in a file");
    }
    return first.take();
  } catch (const YAML::Exception& error) {
    throw InputError(
        place_of(origin, error.mark),
        fmt::format("this is not valid YAML ({}); check the indentation (plain spaces, not "
                    "tabs), colons and brackets up to here",
                    quoted(error.msg)));
  }
}

}  // namespace fddisim::config
