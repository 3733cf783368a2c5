#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace fddisim {

/// A tree of plain data, as in YAML or JSON: a setting as the user wrote it, or a reported figure.
struct Value {
  using List = std::vector<Value>;
  struct Entry;
  using Map = std::vector<Entry>;

  std::variant<std::monostate, bool, std::uint64_t, double, std::string, List, Map> content;
};

struct Value::Entry {
  std::string key;
  Value value;
};

}  // namespace fddisim
