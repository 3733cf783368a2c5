#pragma once

#include <string>
#include <vector>

#include "analysis/reliability/study/study.hpp"

namespace fddisim::reliability {

/// What is likely a mistake in a network, and shows without any calculation.
struct Flaws {
  /// The network fails even with every component working.
  bool disconnected = false;
  std::vector<std::string> warnings;
};

Flaws flaws_of(const NetworkPoint& point);

/// What `check` says of one network.
struct NetworkReview {
  Value::Map parameters;
  std::string name;
  std::string_view topology;
  std::vector<network::Kind> components;
  Flaws flaws;
};

inline NetworkReview review_of(const NetworkPoint& point) {
  const network::Topology& topology = point.network.topology;
  return {point.parameters, point.name, name_of(topology), kinds_of(topology), flaws_of(point)};
}

}  // namespace fddisim::reliability
