#pragma once

#include <optional>
#include <vector>

#include "analysis/reliability/exact/diagram.hpp"

namespace fddisim::reliability {

/// The exact reliability of any graph. It sweeps the arcs once, deciding one component after
/// another, and merges the cases that look alike from the frontier. The cost grows exponentially
/// with the width of the frontier, and only linearly with the length of the graph. Whatever takes a
/// limit may throw OutOfTime.
class ExactEngine {
 public:
  /// The engine supports neither quorums nor several sources.
  static bool handles(const Structure& structure) {
    return !structure.quorum && structure.sources.size() <= 1;
  }

  /// Empty if the sweep would need more than `most_bytes`.
  static std::optional<ExactEngine> build(const Structure& structure, std::size_t most_bytes,
                                          const TimeLimit& limit = {});

  [[nodiscard]] Chance chance(Chances chances, const TimeLimit& limit = {}) const;
  /// The Birnbaum importance of each component.
  [[nodiscard]] std::vector<double> importance(Chances chances, const TimeLimit& limit = {}) const;

  /// One diagram for each goal of the structure.
  [[nodiscard]] const std::vector<Diagram>& diagrams() const { return diagrams_; }
  /// The most vertices on the frontier.
  [[nodiscard]] std::size_t width() const { return width_; }

 private:
  std::vector<Diagram> diagrams_;
  std::vector<double> weights_;
  std::size_t width_ = 0;
};

}  // namespace fddisim::reliability
