#include "protocols/mstp/fit/ring.hpp"

#include <algorithm>
#include <bitset>
#include <utility>

#include "protocols/mstp/fit/samples.hpp"

namespace fddisim::mstp::fit {
namespace {

struct Rotation {
  /// The index of the token that ends it.
  std::size_t end = 0;
  std::bitset<wire::highest_manager + 1> passers = {};
  bool token_lost = false;
};

/// A rotation ends when the token goes to a lower address. A visit and a rotation count once,
/// however often the node has to try. The first rotation began before the capture.
std::vector<Rotation> follow_token(const std::vector<Frame>& frames,
                                   std::map<int, Manager>& managers) {
  std::vector<Rotation> rotations;
  Rotation rotation;
  std::optional<int> passer;
  bool wrapped = false;
  bool polled = false;
  for (std::size_t index = 0; index < frames.size(); ++index) {
    const Frame& frame = frames[index];
    polled = polled || frame.is(FrameType::poll);
    rotation.token_lost = rotation.token_lost || frame.cue == Cue::lost_token;
    if (!passes_token(frame)) {
      continue;
    }
    if (std::exchange(passer, frame.source) != frame.source) {
      Manager& manager = managers[frame.source];
      ++manager.visits;
      manager.polling_visits += polled ? 1U : 0U;
      rotation.passers.set(static_cast<std::size_t>(frame.source));
      wrapped = false;
    }
    polled = false;
    if (frame.destination < frame.source && !std::exchange(wrapped, true)) {
      rotation.end = index;
      rotations.push_back(std::exchange(rotation, {}));
    }
  }
  return rotations;
}

void measure_rotations(const std::vector<Frame>& frames, const std::vector<Rotation>& rotations,
                       Ring& ring) {
  ring.rotations = rotations.size() - 1;
  ring.first = rotations.front().end;
  ring.last = rotations.back().end;
  const auto time_of = [&](std::size_t index) {
    return frames[rotations[index].end].time - frames[rotations[index - 1].end].time;
  };
  Rotation usual;
  for (const auto& [address, manager] : ring.managers) {
    const auto bit = static_cast<std::size_t>(address);
    Seconds present{};
    for (std::size_t index = 1; index < rotations.size(); ++index) {
      present += rotations[index].passers[bit] ? time_of(index) : Seconds{};
    }
    // A slow node has few rotations for its time in the ring, and an outage much time for one.
    const double share = share_of(manager.visits, ring.rotations);
    if (share >= 0.5 ||
        (share >= 0.25 && 2 * present >= frames[ring.last].time - frames[ring.first].time)) {
      ring.members.insert(address);
      usual.passers.set(bit);
    }
  }
  std::vector<Seconds> usual_times;
  for (std::size_t index = 1; index < rotations.size(); ++index) {
    ring.longest_rotation = std::max(ring.longest_rotation, time_of(index));
    if (rotations[index].passers == usual.passers && !rotations[index].token_lost) {
      usual_times.push_back(time_of(index));
    }
  }
  ring.usual_rotation = mean(usual_times);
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
struct Sweep {
  /// The highest address that the node has polled, or its own.
  int highest;
  /// Its last poll of an address above its own was of the highest.
  bool at_top = true;
  /// The tokens that it has passed to a lower address since.
  int wraps = 0;
  bool turned = false;

  /// Takes the node's next poll or token.
  void add(const Frame& frame, bool sole) {
    const bool downwards = frame.destination < frame.source;
    if (frame.is(FrameType::token)) {
      wraps += at_top && downwards ? 1 : 0;
    } else if (frame.destination > highest) {
      *this = {frame.destination};
    } else {
      // A sole manager at address 0 goes on at 1.
      const bool round = downwards || (sole && frame.destination == 1);
      turned = turned || (at_top && round && highest > frame.source);
      at_top = downwards ? at_top : frame.destination == highest;
    }
  }
};

void find_max_managers(const std::vector<Frame>& frames, Ring& ring) {
  std::map<int, Sweep> sweeps;
  for (const Frame& frame : frames) {
    if (frame.is(FrameType::poll) || passes_token(frame)) {
      Sweep& sweep = sweeps.try_emplace(frame.source, Sweep{frame.source}).first->second;
      sweep.add(frame, ring.rotations == 0);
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
  if (const std::vector<Rotation> rotations = follow_token(frames, ring.managers);
      rotations.size() > 1) {
    measure_rotations(frames, rotations, ring);
  } else if (const std::optional<int> sole = sole_manager(frames)) {
    ring = {.managers = {{*sole, {}}}, .members = {*sole}, .last = frames.size() - 1};
  }
  if (!ring.members.empty()) {
    ring.span = frames[ring.last].time - frames[ring.first].time;
    find_max_managers(frames, ring);
  }
  return ring;
}

}  // namespace fddisim::mstp::fit
