#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "config/limits.hpp"
#include "config/network/graph_positions.hpp"
#include "config/network/markup_text.hpp"
#include "config/network/raw_graph.hpp"
#include "config/typography.hpp"

// Himsolt's Graph Modelling Language: keys, each with a number, a text or a list of more keys.

namespace fddisim::config {
namespace {

struct GmlToken {
  enum class Kind { word, text, open, close, end };
  Kind kind;
  std::string_view text;
  int line;
  int column;

  [[nodiscard]] bool opens() const { return kind == Kind::open; }
  /// Whether it is this word, which is in lower case, in any letter case.
  [[nodiscard]] bool is(std::string_view word) const {
    return text.size() == word.size() && lower_case(text) == word;
  }
};

class GmlScanner {
 public:
  /// The text must end with a line feed.
  GmlScanner(std::string_view text, Place file) : text_(text), file_(std::move(file)) {}

  [[nodiscard]] Place place_of(const GmlToken& token) const {
    return {file_.source, token.line, token.column};
  }

  GmlToken next() {
    skip_blanks();
    GmlToken token{GmlToken::Kind::end, "", line_, static_cast<int>(at_ - line_start_) + 1};
    if (at_ == text_.size()) {
      return token;
    }
    const char first = text_[at_];
    if (first == '"') {
      const std::size_t end = text_.find('"', at_ + 1);
      if (end == std::string_view::npos) {
        throw InputError(place_of(token), "this quote is never closed; add the closing one");
      }
      token.kind = GmlToken::Kind::text;
      token.text = text_.substr(at_ + 1, end - at_ - 1);
      while (at_ <= end) {
        take();
      }
      return token;
    }
    const std::size_t start = at_++;
    if (first == '[' || first == ']') {
      token.kind = first == '[' ? GmlToken::Kind::open : GmlToken::Kind::close;
    } else {
      token.kind = GmlToken::Kind::word;
      while (blank_length() == 0 && text_[at_] != '[' && text_[at_] != ']' && text_[at_] != '"') {
        ++at_;
      }
    }
    token.text = text_.substr(start, at_ - start);
    return token;
  }

 private:
  void take() {
    if (text_[at_++] == '\n') {
      ++line_;
      line_start_ = at_;
    }
  }

  /// The bytes of the next character if it is a space of any kind, or 0.
  [[nodiscard]] std::size_t blank_length() const {
    const auto byte = static_cast<unsigned char>(text_[at_]);
    if (byte >= 0x80) {
      return typography::leading(text_.substr(at_), typography::spaces);
    }
    return byte == ' ' || (byte >= '\t' && byte <= '\r') ? 1 : 0;
  }

  void skip_blanks() {
    while (at_ < text_.size()) {
      if (text_[at_] == '#') {
        at_ = text_.find('\n', at_);
      }
      const std::size_t length = blank_length();
      if (length == 0) {
        return;
      }
      at_ += length - 1;
      take();
    }
  }

  std::string_view text_;
  Place file_;
  std::size_t at_ = 0;
  std::size_t line_start_ = 0;
  int line_ = 1;
};

class GmlParser {
 public:
  GmlParser(std::string_view text, const Place& file) : scanner_(text, file), here_(file) {}

  RawGraph parse() {
    bool found = false;
    read_list(nullptr, 0, [&](const Token& key, const Token& value) {
      if (!value.opens() || !is_part(key)) {
        read_general(key, value);
        return false;
      }
      if (!key.is("graph")) {
        fail(key, fmt::format("this {} is outside 'graph [ ... ]'; move it in, or remove the ] "
                              "that closes the graph too early",
                              key.text));
      }
      if (std::exchange(found, true)) {
        fail(key, "this is a second graph; keep one in a file");
      }
      read_graph(value);
      return true;
    });
    if (!found) {
      throw InputError({here_.source, 1, 1}, "this GML file has no 'graph [ ... ]'");
    }
    apply_conventions();
    return std::move(raw_);
  }

 private:
  using Token = GmlToken;

  /// What a list `graphics` has.
  struct Graphics {
    std::string_view x;
    std::string_view y;
    bool tells_arrows = false;
    bool source_arrow = false;
    bool target_arrow = false;
  };

  static bool is_part(const Token& key) {
    return key.is("node") || key.is("edge") || key.is("graph");
  }

  [[noreturn]] void fail(const Token& token, std::string_view cause) const {
    throw InputError(scanner_.place_of(token), cause);
  }

  /// Calls `visit(key, value)` for each entry up to the end of the list or of the file. It returns
  /// whether it has read a value that is a list; if not, that is skipped.
  template <class Visit>
  void read_list(const Token* opening, std::size_t depth, const Visit& visit) {
    const Token::Kind last = opening != nullptr ? Token::Kind::close : Token::Kind::end;
    for (Token key = scanner_.next(); key.kind != last; key = scanner_.next()) {
      if (key.kind == Token::Kind::end) {
        fail(*opening, "this [ is never closed; is the file cut short?");
      }
      if (key.kind != Token::Kind::word ||
          (std::isalpha(static_cast<unsigned char>(key.text[0])) == 0 && key.text[0] != '_')) {
        fail(key, fmt::format(
                      "expected a GML key, but found {}; check the brackets and quotes up to here",
                      quoted(key.text)));
      }
      const Token value = scanner_.next();
      if (value.kind == Token::Kind::close || value.kind == Token::Kind::end) {
        fail(key, fmt::format("the key {} has no value", quoted(key.text)));
      }
      if (!visit(key, value) && value.opens()) {
        skip_list(value, depth + 1);
      }
    }
  }

  void skip_list(const Token& opening, std::size_t depth) {
    if (depth > limits::nesting) {
      fail(opening, fmt::format("lists are nested more than {} deep; look for a missing ]",
                                limits::nesting));
    }
    read_list(&opening, depth, [&](const Token& key, const Token& value) {
      if (value.opens() && is_part(key)) {
        raw_.ignored.emplace(key.text);
      }
      note_if_figure(key);
      return false;
    });
  }

  void note_if_figure(const Token& key) {
    if (hints_at_failure(key.text)) {
      raw_.ignored.insert(raw_.meaning_of(key.text, scanner_.place_of(key)).written);
    }
  }

  /// An entry about the whole file or graph.
  void read_general(const Token& key, const Token& value) {
    if (key.is("creator")) {
      creator_ = lower_case(value.text);
    }
    note_if_figure(key);
  }

  Graphics read_graphics(const Token& opening) {
    Graphics graphics;
    read_list(&opening, 3, [&](const Token& key, const Token& value) {
      if (key.is("x") || key.is("y")) {
        (key.is("x") ? graphics.x : graphics.y) = value.text;
      } else if (key.is("sourcearrow") || key.is("targetarrow")) {
        (key.is("sourcearrow") ? graphics.source_arrow : graphics.target_arrow) = !value.is("none");
        graphics.tells_arrows = true;
      } else if (key.is("arrow")) {
        graphics.source_arrow = value.is("first") || value.is("both");
        graphics.target_arrow = value.is("last") || value.is("both");
        graphics.tells_arrows = true;
      }
      return false;
    });
    return graphics;
  }

  /// Reads the attributes of a node or link, and returns its graphics. `is_group` is yEd's mark.
  std::optional<Graphics> read_item(RawGraph::Item& item, const Token& opening, bool& is_group) {
    std::optional<Graphics> graphics;
    read_list(&opening, 2, [&](const Token& key, const Token& value) {
      if (value.opens() && key.is("graphics")) {
        graphics = read_graphics(value);
        return true;
      }
      if (value.opens() && is_part(key)) {
        refuse_nested(key);
        fail(opening, fmt::format("this [ is not closed before the next {}; add a ]", key.text));
      }
      if (key.is("isgroup")) {
        is_group = value.text == "1";
      } else {
        read_attribute(item, key, value);
      }
      return false;
    });
    return graphics;
  }

  void read_attribute(RawGraph::Item& item, const Token& key, const Token& value) {
    here_.line = value.line;
    here_.column = value.column;
    const AttributeName& name = raw_.meaning_of(key.text, here_);
    if (name.role == RawGraph::Role::harmless) {
      return;
    }
    if (value.opens()) {
      raw_.ignored.insert(name.written);
    } else {
      raw_.put(item, name, without_entities(value.text), here_);
    }
  }

  void refuse_nested(const Token& key) const {
    if (key.is("graph")) {
      fail(key, "GML has no nested graphs; move its nodes and links into the outer graph");
    }
  }

  void read_node(const Token& key, const Token& opening) {
    RawGraph::Vertex node{{scanner_.place_of(key)}};
    if (const std::optional<Graphics> graphics = read_item(node, opening, node.group)) {
      node.drawn_at = position_from(graphics->x, graphics->y);
    }
    raw_.add(std::move(node));
  }

  void read_link(const Token& key, const Token& opening) {
    RawGraph::Link link{{scanner_.place_of(key)}};
    bool is_group = false;
    if (const std::optional<Graphics> graphics = read_item(link, opening, is_group);
        // yEd, which signs as yFiles, leaves out the arrows that a line does not have.
        graphics && (graphics->tells_arrows || creator_ == "yfiles")) {
      link.arrows = RawGraph::arrows_at(graphics->source_arrow, graphics->target_arrow);
    }
    raw_.add(std::move(link));
  }

  void read_graph(const Token& opening) {
    read_list(&opening, 1, [&](const Token& key, const Token& value) {
      if (key.is("directed")) {
        if (value.text != "0" && value.text != "1") {
          fail(value, fmt::format("directed must be 0 or 1, not {}", quoted(value.text)));
        }
        directed_ = value.text == "1";
      }
      if (!is_part(key) || (key.is("graph") && !value.opens())) {
        read_general(key, value);
        return false;
      }
      refuse_nested(key);
      if (!value.opens()) {
        fail(value, fmt::format("expected [ after '{}'", key.text));
      }
      key.is("node") ? read_node(key, value) : read_link(key, value);
      return true;
    });
  }

  /// Applies what the file may declare after its nodes and links.
  void apply_conventions() {
    for (RawGraph::Link& link : raw_.links) {
      link.directed = directed_;
    }
    // In drawings y grows downward, except in Gephi's.
    for (RawGraph::Vertex& node : raw_.nodes) {
      if (node.drawn_at && !creator_.starts_with("gephi")) {
        node.drawn_at->y = -node.drawn_at->y;
      }
    }
  }

  GmlScanner scanner_;
  /// The place of the latest attribute.
  Place here_;
  RawGraph raw_;
  std::string creator_;
  bool directed_ = false;
};

}  // namespace

RawGraph parse_gml(std::string text, const Place& file) {
  return GmlParser(from_utf8_or_latin1(std::move(text)), file).parse();
}

}  // namespace fddisim::config
