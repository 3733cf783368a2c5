#pragma once

#include <functional>
#include <span>
#include <vector>

#include "analysis/reliability/types.hpp"
#include "models/network/structure_function.hpp"

namespace fddisim::reliability {

/// Finds cuts by trying every set of failures that has `taken` components from each pool.
struct CutEnumeration {
  struct Pool {
    std::span<const Component> members;
    std::size_t taken;
  };
  /// Called with each set that breaks the network, and the weight of the goals that it misses.
  using OnFatal = std::function<void(std::span<const Component>, double)>;

  std::vector<Pool> pools;

  /// The number of sets, and the work of trying them all in the unit of Effort::budget.
  [[nodiscard]] double size() const;
  [[nodiscard]] double cost(const network::StructureFunction& phi) const;

  /// Tries every set, on top of the components that are `down` anyway. May throw OutOfTime.
  void take(network::StructureFunction phi, std::vector<network::Copies> down,
            const OnFatal& on_fatal, const TimeLimit& limit) const;
};

}  // namespace fddisim::reliability
