#pragma once

#include <optional>
#include <vector>

#include "config/field.hpp"
#include "models/polling/polling_ring.hpp"

namespace fddisim::config {

/// Stations counted from 0, from `all`, a number, a range such as 2-10, or a list of those.
std::vector<int> read_stations(const Field& field, int stations);

/// One deadline, a list, or {from: a, to: b, step: c}.
std::vector<Ticks> read_deadlines(const Field& field, Ticks ttrt);

struct Traffic {
  /// Flows with a load of 0 are left out.
  std::vector<Flow> flows;
  Ticks ttrt;
  /// The study's own.
  std::vector<Ticks> deadlines;
  bool named;
};

/// Reads `traffic` and `deadline`. Unless `ttrt` is given, it is the number of stations times the
/// mean frame time.
Traffic read_traffic(const Field& root, const std::vector<Service>& service, double bits_per_second,
                     std::optional<Ticks> ttrt);

}  // namespace fddisim::config
