#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "config/dimensions.hpp"
#include "config/field.hpp"

// Units as people spell them, and what to say if one is missing, unknown or ambiguous.

namespace fddisim::config {

/// The size of a unit in the dimension's base unit; empty if the dimension has no such unit.
std::optional<double> size_of_unit(std::string_view unit, const Dimension& dimension);

/// The time, in seconds, in which a unit such as /h, per year or FIT counts one event.
std::optional<double> seconds_of_rate_unit(std::string_view unit);

/// Both readings of a quantity whose unit has two in common use, such as kb; otherwise empty.
std::string ambiguous_unit_message(const LeadingNumber& amount, const Dimension& dimension);

std::string unknown_unit_message(std::string_view unit, const Dimension& dimension);

/// It suggests a unit only if no unit a thousand times larger or smaller would make sense.
std::string missing_unit_message(std::string_view text, double number, const Dimension& dimension);

}  // namespace fddisim::config
