#pragma once

#include <string>
#include <string_view>

namespace fddisim::config {

/// What the name of a column, or of an attribute of a node or link, stands for. Letter case and the
/// marks between words do not matter, since tools rewrite them: igraph drops all underscores.
struct AttributeName {
  enum class Role {
    id,
    source,
    target,
    label,
    /// Stands in for a missing label.
    name,
    figure,
    /// It starts as the name of a figure, but what follows is no unit of that figure.
    unclear_figure,
    directed,
    /// Gephi's column for the direction. Other files use it for a kind of cable.
    type,
    x,
    y,
    longitude,
    latitude,
    /// Exporters give every link the weight 1. Any other may be a chance, or count parallel links.
    weight,
    /// Gephi's red, from 0 to 255. A fraction may be a reliability.
    red,
    /// Layout, geography, descriptions and capacities, none of which bear on a reliability.
    harmless,
    unknown
  };

  explicit AttributeName(std::string_view name);

  std::string written;
  Role role = Role::unknown;
  /// For a figure: one of `figure_names`, and the unit of a bare number if the name has one.
  std::string_view figure;
  std::string unit;
};

/// A name in lower case, without ASCII spaces and punctuation.
std::string folded_name(std::string_view name);

/// Whether a name has a word of reliability engineering in it, such as "availability".
bool hints_at_failure(std::string_view name);

}  // namespace fddisim::config
