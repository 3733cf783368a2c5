#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/reliability/formulas/flbh.hpp"
#include "analysis/value.hpp"
#include "sim/probability.hpp"
#include "sim/time.hpp"

namespace fddisim::reliability {

/// What a study asks of a network, beyond the network itself.
struct TopologyOptions {
  /// For dual homing and DRRN: the formula as its paper has it.
  bool published = false;
  /// For FLBH: its scheme, and the ring that it is compared with.
  FlbhScheme scheme = FlbhScheme::exact;
  std::optional<network::BypassRing> rival = {};
  /// For DRDT: a stage's path sets are listed only if there are at most so many.
  std::size_t most_paths = 0;
};

/// One network at one point of a sweep.
struct NetworkPoint {
  Value::Map parameters;
  /// Which point of the sweep; the networks side by side there share it.
  std::size_t sweep_index = 0;
  std::string name;
  network::Network network;
  TopologyOptions options;
  /// Warnings from reading the network.
  std::vector<std::string> doubts;
  /// The mission times. If there are none and no component has a failure rate, the reliability is
  /// given once, for any time.
  std::vector<Hours> times;
  std::optional<Repair> repair;

  /// The half-width that a simulation must reach, as a share of its estimate.
  double precision = 0.1;
  Probability confidence{0.9};
  Seconds max_time{60};
  /// The exact engine's memory cap.
  std::size_t most_bytes = 0;
  bool cross_check = true;
  std::uint64_t seed = 1;
};

struct NetworkStudy {
  /// The settings, defaults included.
  Value resolved;
  std::vector<NetworkPoint> points;
  /// The graph files that it has read.
  std::vector<std::string> files;
};

}  // namespace fddisim::reliability
