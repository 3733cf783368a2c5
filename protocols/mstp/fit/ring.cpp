#include "protocols/mstp/fit/ring.hpp"

#include <algorithm>
#include <utility>

#include "protocols/mstp/fit/samples.hpp"

namespace fddisim::mstp::fit {
namespace {

/// A rotation ends when the token goes to a lower address. It counts once, however often the node
/// has to try.
void count_rotations(const std::vector<Frame>& frames, Ring& ring) {
  std::optional<int> passer;
  bool wrapped = false;
  bool polled = false;
  bool started = false;
  for (std::size_t index = 0; index < frames.size(); ++index) {
    const Frame& frame = frames[index];
    polled = polled || frame.is(FrameType::poll);
    if (!passes_token(frame)) {
      continue;
    }
    if (passer != frame.source) {
      Manager& manager = ring.managers[frame.source];
      ++manager.visits;
      manager.polling_visits += polled ? 1U : 0U;
      wrapped = false;
    }
    passer = frame.source;
    polled = false;
    if (frame.destination > frame.source || std::exchange(wrapped, true)) {
      continue;
    }
    if (std::exchange(started, true)) {
      ++ring.rotations;
      ring.longest_rotation = std::max(ring.longest_rotation, frame.time - frames[ring.last].time);
    } else {
      ring.first = index;
    }
    ring.last = index;
  }
}

/// The node that sent nearly all frames of a capture, and polled.
std::optional<int> sole_manager(const std::vector<Frame>& frames) {
  constexpr double nearly_all = 0.9;
  std::map<int, std::size_t> polls;
  std::size_t own_frames = 0;
  for (const Frame& frame : frames) {
    if (frame.is(FrameType::poll) || frame.is(FrameType::token)) {
      polls[frame.source] += frame.is(FrameType::poll) ? 1U : 0U;
      ++own_frames;
    }
  }
  for (const auto& [address, count] : polls) {
    if (share_of(count, own_frames) >= nearly_all) {
      return address;
    }
  }
  return {};
}

/// A node shows its Max_Manager by where its polls stop: they go on at 0, or its sweep ends though
/// it passes the token to a lower address.
void find_max_managers(const std::vector<Frame>& frames, Ring& ring) {
  struct Sweep {
    /// The highest address that the node has polled, or its own.
    int highest;
    /// Its last poll of an address above its own was of the highest.
    bool at_top = true;
    /// The tokens that it has passed to a lower address since.
    int wraps = 0;
    bool turned = false;
  };
  std::map<int, Sweep> sweeps;
  for (const Frame& frame : frames) {
    if (!frame.is(FrameType::poll) && !passes_token(frame)) {
      continue;
    }
    Sweep& sweep = sweeps.try_emplace(frame.source, Sweep{frame.source}).first->second;
    const bool downwards = frame.destination < frame.source;
    if (frame.is(FrameType::token)) {
      sweep.wraps += static_cast<int>(sweep.at_top && downwards);
    } else if (frame.destination > sweep.highest) {
      sweep = {frame.destination};
    } else {
      // A sole manager at address 0 goes on at 1.
      const bool round = downwards || (ring.rotations == 0 && frame.destination == 1);
      sweep.turned |= sweep.at_top && round && sweep.highest > frame.source;
      sweep.at_top = downwards ? sweep.at_top : frame.destination == sweep.highest;
    }
  }
  for (auto& [address, manager] : ring.managers) {
    const Sweep& sweep = sweeps.at(address);
    // A few visits allow for polls that the recorder missed. A node that has polled nothing above
    // itself may have been resting, after its polls of the addresses below the lowest member.
    constexpr int few_visits = 3;
    const int enough =
        few_visits + (sweep.highest > address ? 0 : visits_between_sweeps + *ring.members.begin());
    if (sweep.highest == wire::highest_manager || sweep.turned || sweep.wraps > enough) {
      manager.max_manager = sweep.highest;
    }
    if (manager.max_manager >= *ring.members.rbegin()) {
      ring.max_manager = std::max(ring.max_manager, manager.max_manager);
    }
  }
}

}  // namespace

int Ring::successor(int address) const {
  const auto above = members.upper_bound(address);
  return above != members.end() ? *above : *members.begin();
}

int Ring::gap(int member) const {
  const int addresses = max_manager.value_or(wire::highest_manager) + 1;
  return (successor(member) - member - 1 + addresses) % addresses;
}

Seconds Ring::mean_rotation() const {
  return rotations > 0 ? span / static_cast<double>(rotations) : Seconds{};
}

bool passes_token(const Frame& frame) {
  return frame.is(FrameType::token) && frame.destination != frame.source;
}

Ring find_ring(const std::vector<Frame>& frames) {
  Ring ring;
  count_rotations(frames, ring);
  if (const std::optional<int> sole = sole_manager(frames); sole && ring.rotations == 0) {
    ring = {.managers = {{*sole, {}}}, .members = {*sole}, .last = frames.size() - 1};
  }
  for (const auto& [address, manager] : ring.managers) {
    if (ring.rotations > 0 && 2 * manager.visits >= ring.rotations) {
      ring.members.insert(address);
    }
  }
  if (!ring.members.empty()) {
    ring.span = frames[ring.last].time - frames[ring.first].time;
    find_max_managers(frames, ring);
  }
  return ring;
}

}  // namespace fddisim::mstp::fit
