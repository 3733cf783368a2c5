#include <fmt/core.h>

#include <cctype>

#include <pugixml.hpp>
#include <utility>

#include "config/limits.hpp"
#include "config/network/raw_graph.hpp"

// Himsolt's Graph Modelling Language: keys, each with a number, a text or a list of more keys.

namespace fddisim::config {
namespace {

/// GML writes a quote, an ampersand or a letter beyond ASCII as XML does.
std::string without_entities(const std::string& text) {
  pugi::xml_document document;
  const std::string element = "<a b=\"" + text + "\"/>";
  return text.find('&') != std::string::npos && document.load_string(element.c_str())
             ? from_utf8_or_latin1(document.first_child().first_attribute().value())
             : text;
}

class GmlParser {
 public:
  GmlParser(std::string_view text, const Place& file) : text_(text), here_{file.source, 1, 1} {}

  RawGraph parse() {
    const Place start = here_;
    bool found = false;
    read_list(nullptr, 0, [&](const Token& key, const Token& value) {
      if (key.text != "graph" || !value.opens()) {
        return false;
      }
      if (std::exchange(found, true)) {
        throw InputError(key.place, "this is a second graph; keep one in a file");
      }
      read_graph(value);
      return true;
    });
    if (!found) {
      throw InputError(start, "this GML file has no 'graph [ ... ]'");
    }
    return std::move(raw_);
  }

 private:
  struct Token {
    enum class Kind { word, text, open, close, end };
    Kind kind;
    std::string text;
    Place place;

    [[nodiscard]] bool opens() const { return kind == Kind::open; }
  };

  char take() {
    const char letter = text_.front();
    text_.remove_prefix(1);
    here_.line += letter == '\n' ? 1 : 0;
    here_.column = letter == '\n' ? 1 : here_.column + 1;
    return letter;
  }

  std::string take_until(std::string_view stops) {
    std::string taken;
    while (!text_.empty() && stops.find(text_.front()) == std::string_view::npos) {
      taken += take();
    }
    return taken;
  }

  Token next() {
    while (!text_.empty() &&
           (std::isspace(static_cast<unsigned char>(text_.front())) != 0 || text_.front() == '#')) {
      if (take() == '#') {
        take_until("\n");
      }
    }
    const Place place = here_;
    if (text_.empty()) {
      return {Token::Kind::end, "", place};
    }
    const char first = take();
    if (first == '[' || first == ']') {
      return {first == '[' ? Token::Kind::open : Token::Kind::close, {first}, place};
    }
    if (first != '"') {
      return {Token::Kind::word, first + take_until(" \t\n[]\""), place};
    }
    const std::string text = take_until("\"");
    if (text_.empty()) {
      throw InputError(place, "this quote is never closed; add the closing one");
    }
    take();
    return {Token::Kind::text, without_entities(text), place};
  }

  /// Calls `visit(key, value)` for each entry up to the end of the list or of the file. It returns
  /// whether it has read a value that is a list; if not, that is skipped.
  template <class Visit>
  void read_list(const Token* opening, std::size_t depth, const Visit& visit) {
    for (Token key = next();
         key.kind != (opening != nullptr ? Token::Kind::close : Token::Kind::end); key = next()) {
      if (key.kind == Token::Kind::end) {
        throw InputError(opening->place, "this [ is never closed; is the file cut short?");
      }
      if (key.kind != Token::Kind::word ||
          !(std::isalpha(static_cast<unsigned char>(key.text.front())) != 0 ||
            key.text.front() == '_')) {
        throw InputError(
            key.place,
            fmt::format(
                "expected a GML key, but found {}; check the brackets and quotes up to here",
                quoted(key.text)));
      }
      const Token value = next();
      if (value.kind == Token::Kind::close || value.kind == Token::Kind::end) {
        throw InputError(key.place, fmt::format("the key {} has no value", quoted(key.text)));
      }
      if (!visit(key, value) && value.opens()) {
        skip_list(value, depth + 1);
      }
    }
  }

  void skip_list(const Token& opening, std::size_t depth) {
    if (depth > limits::nesting) {
      throw InputError(
          opening.place,
          fmt::format("lists are nested more than {} deep; look for a missing ]", limits::nesting));
    }
    read_list(&opening, depth, [](const Token& /*key*/, const Token& /*value*/) { return false; });
  }

  RawGraph::Item read_item(const Token& name, const Token& opening) {
    RawGraph::Item item{Node::Kind::map, name.place};
    read_list(&opening, 2, [&](const Token& key, const Token& value) {
      if (!value.opens()) {
        add_attribute(item, key.text, value.text, value.place);
      } else if (key.text == "node" || key.text == "edge") {
        throw InputError(opening.place,
                         fmt::format("this [ is not closed before the next {}; add a ]", key.text));
      }
      return false;
    });
    return item;
  }

  void read_graph(const Token& opening) {
    bool directed = false;
    read_list(&opening, 1, [&](const Token& key, const Token& value) {
      const std::string name = lower_case(key.text);
      if (name == "directed") {
        if (value.text != "0" && value.text != "1") {
          throw InputError(value.place,
                           fmt::format("directed must be 0 or 1, not {}", quoted(value.text)));
        }
        directed = value.text == "1";
      }
      if (name != "node" && name != "edge") {
        return false;
      }
      if (!value.opens()) {
        throw InputError(value.place, fmt::format("expected [ after '{}'", name));
      }
      name == "node" ? raw_.add_node(read_item(key, value))
                     : raw_.add_link(read_item(key, value), false);
      return true;
    });
    for (RawGraph::Link& link : raw_.links) {
      link.directed = directed;
    }
  }

  std::string_view text_;
  Place here_;
  RawGraph raw_;
};

}  // namespace

RawGraph parse_gml(const std::string& text, const Place& file) {
  return GmlParser(from_utf8_or_latin1(text), file).parse();
}

}  // namespace fddisim::config
