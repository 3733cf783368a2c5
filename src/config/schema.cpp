#include "config/schema.hpp"

#include <fmt/format.h>

#include <cctype>
#include <memory>
#include <sstream>
#include <string>
#include <utility>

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

/// Editors offer the words. The pattern lets them pass in any letter case, as the readers do.
Value one_of_words(std::string_view words) {
  Value::List list;
  std::istringstream stream{std::string(words)};
  for (std::string word; stream >> word;) {
    list.push_back({word});
  }
  std::string pattern;
  for (const char letter : words) {
    pattern += std::isalpha(letter) != 0
                   ? fmt::format("[{:c}{:c}]", std::tolower(letter), std::toupper(letter))
                   : std::string(1, letter == ' ' ? '|' : letter);
  }
  return {Value::List{
      object({{"enum", {list}}}),
      object({{"type", string("string")}, {"pattern", string("^(" + pattern + ")$")}})}};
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
  } else if (!key.words.empty()) {
    schema = {{"anyOf", one_of_words(key.words)}};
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
