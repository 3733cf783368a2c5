#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <vector>

#include "protocols/mstp/fit/ring.hpp"

/// The faults that a capture shows.
namespace fddisim::mstp::fit {

/// The token stood still: it was lost, or its holder searched for a successor.
struct Outage {
  /// The node that last had the token, or that did not take it.
  int address;
  Seconds start;
  /// Until the end of the next token that was passed on.
  Seconds length{};
  /// Until the node next had the token; empty if it never did.
  std::optional<Seconds> absence = {};
  /// The node had the token again within a rotation.
  bool stayed = false;
};

struct Incidents {
  /// Runs of damaged frames, and the bits of all frames.
  std::size_t errors = 0;
  double bits = 0;
  std::size_t passes = 0;
  /// Tokens that were sent twice, and then used.
  std::size_t repeated_tokens = 0;
  std::vector<Outage> lost_tokens;
  /// Members that did not take the token, other than after dying with it.
  std::vector<Outage> departures;
  /// Members whose turn so often starts with a damaged frame that two nodes may have the address.
  /// Those frames are not among the `errors`.
  std::set<int> garbled;
};

Incidents find_incidents(const std::vector<Frame>& frames, const Ring& ring);

}  // namespace fddisim::mstp::fit
