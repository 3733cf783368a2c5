#include "config/schema.hpp"

#include <fmt/format.h>

#include <cctype>
#include <memory>
#include <string>
#include <utility>

#include <fmt/ranges.h>
#include "config/keys.hpp"
#include "config/yaml.hpp"

namespace fddisim::config {
namespace {

Value literal(std::string_view yaml) {
  return value_of(parse_yaml(std::string(yaml), {std::make_shared<const std::string>("schema")}));
}

Value object(Value::Map entries) { return {std::move(entries)}; }
Value string(std::string_view text) { return {std::string(text)}; }

Value map_or_nothing() { return {Value::List{string("object"), string("null")}}; }

/// A pattern for these words, in any letter case, as the readers take them.
std::string any_case(const std::vector<std::string>& words) {
  std::string pattern;
  for (const char letter : fmt::format("{}", fmt::join(words, "|"))) {
    pattern += std::isalpha(static_cast<unsigned char>(letter)) != 0
                   ? fmt::format("[{:c}{:c}]", std::tolower(letter), std::toupper(letter))
                   : std::string(1, letter);
  }
  return "(" + pattern + ")";
}

/// A rule for numbers lets texts pass, such as "5 %" and "auto". So does one for texts with lists.
Value::Map value_rules(const Takes& takes) {
  if (takes.range) {
    return {{"minimum", {takes.range->least}}, {"maximum", {takes.range->most}}};
  }
  if (takes.dimension != nullptr && !takes.dimension->units.empty()) {
    std::vector<std::string> units{"ttrt"};
    units.resize(takes.dimension == &dimension::duration ? 1 : 0);
    for (const UnitName& unit : takes.dimension->units) {
      units.emplace_back(unit.name);
    }
    // A word, such as auto, or else a number with its unit.
    return {
        {"not", literal("{type: number}")},
        {"pattern", string(R"(^\s*([A-Za-z].*|[-+0-9.,eE]+\s*)" + any_case(units) + R"()\s*$)")}};
  }
  if (takes.words.empty()) {
    return {};
  }
  Value::List list;
  for (const std::string& word : words_in(takes.words)) {
    list.push_back({word});
  }
  const Value in_any_case =
      object({{"type", string("string")},
              {"pattern", string("^" + any_case(words_in(takes.words)) + "$")}});
  return {{"anyOf", {Value::List{object({{"enum", {list}}}), in_any_case}}}};
}

/// Dotted keys, each with a list. They may also name a flow, or be nested.
Value::Map sweep_rules() {
  Value::Map axes;
  for (const Key& key : key_table()) {
    if (keys_in(key.path).empty() && key.path != "sweep") {
      axes.push_back({std::string(key.path), object({{"type", literal("[array, object]")}})});
    }
  }
  return {{"type", map_or_nothing()},
          {"properties", object(axes)},
          {"additionalProperties", literal("{type: [array, object]}")}};
}

Value schema_of(const Key& key);

Value::Map section_rules(std::string_view section) {
  Value::Map properties;
  for (const Key* key : keys_in(section)) {
    properties.push_back({std::string(name_in(key->path)), schema_of(*key)});
  }
  return {{"type", map_or_nothing()},
          {"properties", object(properties)},
          {"additionalProperties", {false}}};
}

Value schema_of(const Key& key) {
  Value::Map schema;
  if (may_be_list(key.path)) {
    const Value one = object(section_rules(key.path));
    schema = {{"if", literal("{type: array}")}, {"then", object({{"items", one}})}, {"else", one}};
  } else if (!keys_in(key.path).empty()) {
    schema = section_rules(key.path);
  } else if (key.path == "sweep") {
    schema = sweep_rules();
  } else {
    schema = value_rules(key.takes);
  }
  schema.insert(schema.begin(), {"description", string(summary_of(key))});
  if (!key.fallback.empty()) {
    schema.push_back({"default", literal(key.fallback)});
  }
  schema.push_back({"examples", {Value::List{literal(key.example)}}});
  return object(schema);
}

}  // namespace

Value experiment_schema() {
  Value::Map schema = section_rules("");
  schema.insert(schema.begin(), {{"$schema", string("http://json-schema.org/draft-07/schema#")},
                                 {"title", string("An experiment for fddisim")}});
  return object(schema);
}

}  // namespace fddisim::config
