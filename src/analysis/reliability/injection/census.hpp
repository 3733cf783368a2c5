#pragma once

#include <functional>
#include <span>
#include <vector>

#include "analysis/reliability/vocabulary.hpp"
#include "models/network/judge.hpp"

namespace fddisim::reliability {

/// All the sets of failures that have so many components from each of some pools.
struct Census {
  struct Pool {
    std::span<const Component> members;
    std::size_t taken;
  };
  /// Gets a set that breaks the network, and the weight of the goals that it misses.
  using OnFatal = std::function<void(std::span<const Component>, double)>;

  std::vector<Pool> pools;

  [[nodiscard]] double size() const;
  [[nodiscard]] double cost(const network::Judge& judge) const;

  /// Injects every set, on top of the components that are `down` anyway. May throw OutOfTime.
  void take(network::Judge judge, std::vector<network::Copies> down, const OnFatal& on_fatal,
            const TimeLimit& limit) const;
};

}  // namespace fddisim::reliability
