#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "config/node.hpp"

// Commas and other separators in numbers: decimal commas, thousands, and the commas of YAML.

namespace fddisim::config {

/// What the separators mean in the number that a text starts with.
struct Separators {
  enum class Kind {
    /// The number is as a program would write it, or there is no number.
    none,
    /// As in 1.500, which is 1.5 unless its author writes decimal commas.
    point_before_three,
    /// As in 4,22 and 1.000,5.
    decimal_comma,
    /// As in 1,000,000 and 87 660.
    thousands,
    /// As in 1,500.
    ambiguous
  };

  Kind kind = Kind::none;
  /// The whole text, with a decimal point and no other separators. If the number has two readings,
  /// this is the decimal one.
  std::string plain = {};
  /// The whole text if its only separator parts thousands.
  std::string as_thousands = {};
};

Separators separators_in(std::string_view text);

/// The cause and the fix for a value that cannot be read with its commas, and both readings if it
/// has two. It is empty if the value has no comma.
std::string comma_advice(std::string_view text);

/// Whether the key's value is a set of stations, in which commas part the stations.
bool lists_stations(std::string_view key);

/// Whether two scalars were written as digits, a comma and digits, with no space.
bool parted_by_bare_comma(const Node& first, const Node& second);

/// Between braces, YAML reads `{a: 4,22 us}` as the keys `a` and `22 us`. This joins such pieces of
/// a set of stations, and throws InputError for those of a number. `items` has a map's keys and
/// values in turn.
void join_pieces_in_map(std::vector<Node>& items);

}  // namespace fddisim::config
