#pragma once

#include <optional>
#include <string_view>

#include "config/field.hpp"
#include "config/keys.hpp"
#include "sim/time.hpp"

// The value of any numeric key as a plain number in base units.

namespace fddisim::config {

/// A kind of quantity, and how to read one in its base unit.
struct Scale {
  const Dimension* dimension;
  std::string_view base_unit;
  double (*read)(const Field&, Ticks ttrt);
};

/// The entry for a dotted key that may name a flow, or go on into the value, as in
/// traffic.control.frame.exponential. Null if there is none.
const Key* entry_for(std::string_view path);

/// The scale of a key; null for a plain number. The figures of components have no keys of their
/// own, so their scale follows from the unit in `text`.
const Scale* scale_for(const Key& key, std::string_view text);

struct BaseNumber {
  double number;
  /// Empty for a plain number or a percentage.
  std::string_view unit;
};

/// The number that a setting stands for. Empty if it is a name, a word or more than one value.
std::optional<BaseNumber> in_base_units(std::string_view path, const Value& value, Ticks ttrt);

}  // namespace fddisim::config
