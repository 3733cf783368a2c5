#pragma once

#include <memory>

#include "config/field.hpp"
#include "models/hardware.hpp"

namespace fddisim::config {

/// The delay of a fibre.
inline constexpr Seconds delay_of_a_km = std::chrono::nanoseconds{5085};
/// What `ring.fibre: auto` gives each link.
inline constexpr double usual_link_km = 0.1;

/// A fibre of this length, within the limits. `field` is where it came from.
Ticks delay_of(double km, const Field& field);

/// The sections `network`, `components` and `repair_rate` of a study with a ring. Without a
/// network, a DRRN has a module for each station, and a timed-token ring has no hardware: null.
std::shared_ptr<const Hardware> read_hardware(const Field& root, int stations, bool drrn);

/// For a polling ring.
void refuse_hardware(const Field& root);

/// By its name, such as "fibre 2 -> 3".
Part read_part(const Field& field, const Hardware& hardware);

}  // namespace fddisim::config
