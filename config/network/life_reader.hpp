#pragma once

#include <array>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "config/field.hpp"
#include "models/network/life.hpp"
#include "models/network/topology.hpp"

namespace fddisim::config {

/// The ways to say how a component fails.
inline constexpr std::array<std::string_view, 4> figure_names = {"failure_rate", "mtbf",
                                                                 "reliability", "unreliability"};

/// A number from 0 to 1 as the chance of working. Its complement is taken in decimal, so that a
/// long row of nines loses no digits.
network::Chance read_up_and_down(const Field& field);

network::Rate read_rate(const Field& field);

/// A single value of the figure with this name.
network::Life read_life(std::string_view figure, const Field& value);

/// The lives of a kind of component, from a map with one figure. That has one value, or a list with
/// one for each component.
std::vector<network::Life> read_lives(const Field& field, const network::Kind& kind);

/// The figures of a `components` section, by the name of their kind.
std::map<std::string, Field> figures_in(const std::optional<Field>& components);

/// The error text for a kind of component that the network lacks.
std::string unknown_kind(const std::string& name, const std::set<std::string_view>& kinds);

}  // namespace fddisim::config
