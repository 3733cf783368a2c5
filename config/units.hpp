#pragma once

#include <functional>
#include <optional>

#include "config/field.hpp"
#include "sim/distribution.hpp"
#include "sim/probability.hpp"

// Quantities with units, and distributions of them.

namespace fddisim::config {

/// Reads a duration. `ttrt` is what the unit of that name stands for, where it may be used.
Seconds read_duration(const Field& field, std::optional<Ticks> ttrt);
/// Reads a duration on the scale of a component's life, where `ttrt` has no meaning.
Seconds read_long_duration(const Field& field);
/// A rate of events, such as 0.001 /h.
double read_per_second(const Field& field);
double read_bytes_of_memory(const Field& field);
double read_bits(const Field& field);
double read_metres(const Field& field);
double read_bits_per_second(const Field& field);

/// Reads a single quantity as the simulated time that it takes.
using TimeReader = std::function<Seconds(const Field&)>;
TimeReader durations(std::optional<Ticks> ttrt);
TimeReader frame_sizes(double bits_per_second);

/// A probability, within the key table's range.
inline Probability read_chance(const Field& field) { return Probability(field.number_in_range()); }

/// A duration that cannot use the unit ttrt; empty if it is `auto`.
std::optional<Ticks> read_time_or_auto(const Field& field);

/// A single time that may be 0, within the limits.
Ticks read_span(const Field& field, const TimeReader& read);
/// A single positive time, within the limits.
Ticks read_time(const Field& field, const TimeReader& read);

/// A quantity, or {constant: q}, {uniform: [a, b]}, {exponential: mean} or {histogram: bins}. The
/// bins are a map of quantities to weights, or a list of [quantity, weight] and [from, to, weight].
Distribution read_distribution(const Field& field, const TimeReader& read);

}  // namespace fddisim::config
