#include "config/node.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <utility>

namespace fddisim::config {
namespace {

std::string message(const Place& place, std::string_view cause) {
  if (place.line > 0) {
    return fmt::format("{}:{}:{}: {}", *place.source, place.line, place.column, cause);
  }
  // A place may be the path of a key, which many causes start with.
  const std::string prefix = *place.source + ": ";
  return (cause.starts_with(prefix) ? "" : prefix) + std::string(cause);
}

template <class Number>
bool parses(std::string_view text, Number& number) {
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc{} && end == text.end();
}

Value scalar_value(const Node& node) {
  if (std::uint64_t whole = 0; parses(node.text, whole)) {
    return {whole};
  }
  if (double real = 0; parses(node.text, real) && std::isfinite(real)) {
    return {real};
  }
  if (node.text == "true" || node.text == "false") {
    return {node.text == "true"};
  }
  return {node.text};
}

}  // namespace

InputError::InputError(const Place& place, std::string_view cause)
    : std::runtime_error(message(place, cause)) {}

const Node* Node::find(std::string_view name) const {
  const auto found = std::ranges::find(children, name, &Node::key);
  return kind == Kind::map && found != children.end() ? &*found : nullptr;
}

Node* Node::find(std::string_view name) {
  return const_cast<Node*>(std::as_const(*this).find(name));
}

Node& Node::put(std::string name, Node value) {
  Node* known = find(name);
  value.key = std::move(name);
  if (!value.key_place.source) {
    value.key_place = value.place;
  }
  return known != nullptr ? *known = std::move(value) : children.emplace_back(std::move(value));
}

void Node::erase(std::string_view name) {
  std::erase_if(children,
                [&](const Node& child) { return kind == Kind::map && child.key == name; });
}

bool holds_names(std::string_view key) {
  return key == "name" || key == "terminals" || key == "source";
}

Value value_of(const Node& node) {
  const bool names = holds_names(node.key);
  const auto name_or_value = [&](const Node& own) {
    return names && own.kind == Node::Kind::scalar ? Value{own.text} : value_of(own);
  };
  Value::List list;
  Value::Map map;
  switch (node.kind) {
    case Node::Kind::scalar:
      return names ? Value{node.text} : scalar_value(node);
    case Node::Kind::list:
      for (const Node& child : node.children) {
        list.push_back(name_or_value(child));
      }
      return {std::move(list)};
    case Node::Kind::map:
      for (const Node& child : node.children) {
        map.push_back({child.key, value_of(child)});
      }
      return {std::move(map)};
    case Node::Kind::null:
      break;
  }
  return {};
}

std::string Quoter::operator()(std::string_view text) const {
  constexpr std::size_t longest = 60;
  std::string result = "'";
  while (!text.empty()) {
    if (const bool continues_letter = (static_cast<unsigned char>(text[0]) & 0xc0U) == 0x80U;
        result.size() > longest && !continues_letter) {
      return result + "...'";
    }
    const std::size_t control = control_length(text);
    result += control > 0 ? fmt::format("\\x{:02x}", static_cast<unsigned char>(text[control - 1]))
                          : std::string(1, text[0]);
    text.remove_prefix(std::max<std::size_t>(control, 1));
  }
  return result + "'";
}

std::size_t control_length(std::string_view text) {
  const auto within = [&](std::size_t at, unsigned char first, unsigned char last) {
    return at < text.size() && static_cast<unsigned char>(text[at]) >= first &&
           static_cast<unsigned char>(text[at]) <= last;
  };
  if (text.starts_with('\xc2') && within(1, 0x80, 0x9f)) {
    return 2;
  }
  return within(0, 0, 0x1f) || text.starts_with('\x7f') ? 1 : 0;
}

std::string without_controls(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t control = control_length(text);
    result += control > 0 ? ' ' : text[0];
    text.remove_prefix(std::max<std::size_t>(control, 1));
  }
  return result;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return result;
}

}  // namespace fddisim::config
