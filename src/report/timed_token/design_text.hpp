#pragma once

#include <cstddef>
#include <string>

#include "models/timed_token/timed_token_ring.hpp"
#include "report/cells.hpp"

namespace fddisim::report {

/// What `check` says of timed-token rings: which rules they keep, and what the bounds guarantee.
class DesignTables {
 public:
  explicit DesignTables(std::size_t points) : points_(points), rules_("Rules", points) {}

  void add(std::size_t index, const TimedTokenRing& ring);
  [[nodiscard]] std::string text() const;

 private:
  std::size_t points_;
  Table rings_{
      "Ring", {"point", "latency", "claim winner", "allocations", "in all", "outage after a loss"}};
  Remarks rules_;
  Table saturation_{"With saturated asynchronous traffic alone (R1 divisible, R2 in whole frames)",
                    {"point", "stations", "R1 efficiency", "R1 access delay", "frame",
                     "R2 efficiency", "R2 access delay"}};
  Table rotations_{"Rotations without a fault", {"point", "R3 mean", "R3 longest", "R4 longest"}};
  Table loads_{"Synchronous load (R5, for normalized proportional allocation)",
               {"point", "offered", "guaranteed", "verdict"}};
  Table waits_{"Longest wait of a synchronous frame",
               {"point", "flow", "without a fault", "with one lost token", "deadline", "verdict"}};
};

}  // namespace fddisim::report
