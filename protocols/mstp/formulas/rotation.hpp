#pragma once

#include <optional>
#include <vector>

#include "protocols/mstp/description/bus.hpp"

// The ring that a bus settles to, and the closed forms M1 to M7 of docs/mstp.md for nodes that need
// not be alike.

namespace fddisim::mstp {

/// What a node's search for a successor finds.
struct Search {
  /// Empty if nobody answers.
  std::optional<int> found;
  /// The addresses that it polls in vain.
  int empty;
};

/// The search of `station`, from the address after `start`. The station `without` does not answer.
Search search_from(const Bus& bus, int station, int start, std::optional<int> without = {});

/// A manager that gets the token.
struct Member {
  int station;
  /// Its own station if it is the sole manager.
  int successor;
  /// g: the addresses before its successor, which it polls.
  int gap;

  /// The share of its visits that have a poll.
  [[nodiscard]] double poll_share() const {
    return successor == station ? 1 : gap / static_cast<double>(gap + visits_between_sweeps);
  }
};

/// The managers that pass the token round once the bus has settled, in rising order of address.
std::vector<Member> members_of(const Bus& bus);

/// The times of a rotation without data or faults. For a sole manager, that is one poll.
struct IdleRotation {
  /// M1, M2 and M3.
  Seconds least;
  Seconds mean;
  Seconds most;
};
IdleRotation idle_rotation(const Bus& bus);

/// How long the bus stands still in these cases.
struct Stops {
  /// M4: the member dies with the token.
  Seconds as_holder;
  /// M5: the member is dead when the token is passed to it.
  Seconds as_successor;
  /// M7: the member has just been powered up, and searches for its successor.
  Seconds first_visit;
};
/// `index` is a place in `members`, which has at least two.
Stops stops_of(const Bus& bus, const std::vector<Member>& members, std::size_t index);

/// The rotations after which the predecessor of this member polls it again, if it has just dropped
/// it.
int rotations_to_rejoin(const std::vector<Member>& members, std::size_t index);

}  // namespace fddisim::mstp
