#include "report/value_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <iterator>
#include <utility>
#include <vector>

#include "report/json_parts.hpp"

namespace fddisim::report {
namespace {

std::string yaml_text(const std::string& text) {
  const auto starts_word = [](char letter) {
    return static_cast<unsigned char>(letter) >= 0x80 || std::isalnum(letter) != 0;
  };
  const auto harmless = [&](char letter) {
    return starts_word(letter) ||
           std::string_view(" ./-+_%").find(letter) != std::string_view::npos;
  };
  const bool plain = !text.empty() && starts_word(text.front()) && text.back() != ' ' &&
                     std::ranges::all_of(text, harmless) && text != "null" && text != "Null" &&
                     text != "NULL";
  return plain ? text : Json(text).dump();
}

/// Some YAML readers take 1e-05 for text, but none takes 1.0e-05 so.
std::string yaml_number(double number) {
  std::string text = fmt::format("{}", number);
  if (const std::size_t exponent = text.find('e');
      exponent != std::string::npos && text.find('.') == std::string::npos) {
    text.insert(exponent, ".0");
  }
  return text;
}

void add_section(const Value::Map& map, std::string_view first_indent, std::string_view indent,
                 std::string& out) {
  for (const auto& [key, value] : map) {
    out += fmt::format("{}{}: {}\n", std::exchange(first_indent, indent), yaml_text(key),
                       inline_yaml(value));
  }
}

}  // namespace

std::string inline_yaml(const Value& value) {
  return std::visit(
      []<class T>(const T& content) -> std::string {
        std::vector<std::string> parts;
        if constexpr (std::is_same_v<T, std::monostate>) {
          return "null";
        } else if constexpr (std::is_same_v<T, std::string>) {
          return yaml_text(content);
        } else if constexpr (std::is_same_v<T, double>) {
          return yaml_number(content);
        } else if constexpr (std::is_same_v<T, Value::List>) {
          std::ranges::transform(content, std::back_inserter(parts), inline_yaml);
          return fmt::format("[{}]", fmt::join(parts, ", "));
        } else if constexpr (std::is_same_v<T, Value::Map>) {
          for (const auto& [key, own] : content) {
            parts.push_back(yaml_text(key) + ": " + inline_yaml(own));
          }
          return fmt::format("{{{}}}", fmt::join(parts, ", "));
        } else {
          return fmt::format("{}", content);
        }
      },
      value.content);
}

std::string block_yaml(const Value& settings) {
  const auto is_map = [](const Value& value) {
    return std::holds_alternative<Value::Map>(value.content);
  };
  std::string out;
  for (const auto& [key, value] : std::get<Value::Map>(settings.content)) {
    const auto* list = std::get_if<Value::List>(&value.content);
    if (is_map(value)) {
      out += key + ":\n";
      add_section(std::get<Value::Map>(value.content), "  ", "  ", out);
    } else if (list != nullptr && std::ranges::all_of(*list, is_map)) {
      out += key + ":\n";
      for (const Value& item : *list) {
        add_section(std::get<Value::Map>(item.content), "  - ", "    ", out);
      }
    } else {
      out += fmt::format("{}: {}\n", key, inline_yaml(value));
    }
  }
  return out;
}

}  // namespace fddisim::report
