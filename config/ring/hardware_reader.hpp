#pragma once

#include <memory>

#include <optional>
#include "config/field.hpp"
#include "config/protocol.hpp"
#include "models/hardware.hpp"

namespace fddisim::config {

/// The propagation delay of a kilometre of fibre.
inline constexpr Seconds delay_of_a_km = std::chrono::nanoseconds{5085};
/// What `ring.fibre: auto` gives each link.
inline constexpr double usual_link_km = 0.1;

/// The delay of a fibre of this length, checked against the limits. Errors point at `field`.
Ticks delay_of(double km, const Field& field);

/// Refuses a network that the protocol does not run on, and keys that need a network without one.
void check_network(const Field& root, const Protocol& protocol);

/// Reads the section `network`, which must have passed `check_network`; empty if there is none.
std::optional<network::Topology> read_ring_topology(const Field& root, int stations);

/// Gives a topology the figures of the sections `components` and `repair_rate`.
std::shared_ptr<const Hardware> read_hardware(const Field& root, int stations,
                                              network::Topology topology);

/// The part that a field names, such as "fibre 2 -> 3".
Part read_part(const Field& field, const Hardware& hardware);

}  // namespace fddisim::config
