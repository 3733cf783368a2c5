#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "protocols/mstp/description/bus.hpp"
#include "protocols/mstp/fit/capture.hpp"

/// Who takes part in the token's rotation.
namespace fddisim::mstp::fit {

struct Manager {
  /// The times that it passed the token on, and those of them after a poll.
  std::size_t visits = 0;
  std::size_t polling_visits = 0;
  /// Its Max_Manager, if its polls were seen to turn round.
  std::optional<int> max_manager = {};
};

struct Ring {
  /// Every node that passed a token.
  std::map<int, Manager> managers;
  /// Those that did so in half of the rotations or for half of the time, or else a sole manager.
  std::set<int> members;
  /// The whole rotations lie between the ends of these two frames. For a sole manager, they are the
  /// first and the last of the capture.
  std::size_t first = 0;
  std::size_t last = 0;
  Seconds span{};
  std::size_t rotations = 0;
  Seconds longest_rotation{};
  /// The mean of those rotations in which just the members pass the token, and none loses it.
  Seconds usual_rotation{};
  /// The Max_Manager of the highest manager, or of any that polled the highest address.
  std::optional<int> max_manager = {};

  /// The member that follows an address.
  [[nodiscard]] int successor(int address) const;
  /// The number of addresses that a member polls.
  [[nodiscard]] int gap(int member) const;
  /// 0 for a sole manager.
  [[nodiscard]] Seconds mean_rotation() const;
};

/// Whether a frame is a token for another node. Some nodes send one to themselves.
bool passes_token(const Frame& frame);

/// `members` is empty if the capture shows neither a rotation nor a sole manager.
Ring find_ring(const std::vector<Frame>& frames);

}  // namespace fddisim::mstp::fit
