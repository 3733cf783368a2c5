#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/reliability/formulas/flbh.hpp"
#include "analysis/study/experiment.hpp"

namespace fddisim::reliability {

/// What a study asks of a network, beyond the network itself.
struct Options {
  /// For dual homing and DRRN: the formula as its paper has it.
  bool published = false;
  /// These two are for FLBH: its scheme, and the ring that it is compared with.
  Scheme scheme = Scheme::exact;
  std::optional<network::BypassRing> rival = {};
  /// For DRDT: a stage's path sets are listed if there are no more.
  std::size_t most_paths = 0;
};

/// One network at one point of a sweep.
struct NetworkPoint {
  Value::Map parameters;
  /// Which point of the sweep; the networks side by side there share it.
  std::size_t sweep_index = 0;
  std::string name;
  network::Network network;
  Options options;
  /// Warnings from reading it.
  std::vector<std::string> doubts;
  /// If there are none and nothing wears, the reliability is given once, for any time.
  std::vector<Hours> times;
  std::optional<Repair> repair;

  /// Of the simulation: the half-width to reach, as a share of the estimate.
  double precision = 0.1;
  Probability confidence{0.9};
  Seconds max_time{60};
  /// For the exact engine.
  std::size_t most_bytes = 0;
  bool cross_check = true;
  std::uint64_t seed = 1;
};

struct Study {
  /// The settings, defaults included.
  Value resolved;
  std::vector<NetworkPoint> points;
  /// The graph files that it has read.
  std::vector<std::string> files;
};

}  // namespace fddisim::reliability
