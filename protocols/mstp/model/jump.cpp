#include "protocols/mstp/model/jump.hpp"

#include <algorithm>

#include "protocols/mstp/model/manager.hpp"

namespace fddisim::mstp {
namespace {

/// After a jump over whole rotations has failed, so many are made pass by pass.
constexpr int rotations_of_rest = 3;

class Jump {
 public:
  Jump(State& state, Passes most, Ticks limit)
      : state_(&state),
        bus_(&state.layout->bus),
        frame_(state.layout->short_frame),
        octet_(state.layout->octet),
        limit_(limit),
        left_(most),
        sender_(state.line.front().device),
        time_(state.now),
        exposure_(bus_->bit_error.possible() ? frame_ : Ticks{0}) {}

  void run() {
    const Passes most = left_;
    const int first = sender_;
    while (left_ > 0 && pass()) {
    }
    if (left_ == most) {
      return;
    }
    State& state = *state_;
    state.passes += most - left_;
    // No timer can run out before this token ends, so the silence before it does not matter.
    state.now = state.burst_start = state.silent_since = time_;
    state.device(first).mode = Mode::idle;
    Device& own = state.device(sender_);
    own.mode = Mode::sending;
    own.repeated = false;
    state.active.front() = sender_;
    state.line.front() = {sender_, FrameType::token, own.successor, time_, time_ + frame_};
  }

 private:
  /// The successor of a station, if it will simply take the token and has one of its own; else
  /// `nobody`.
  [[nodiscard]] int plain_successor(int station) const {
    const int address = state_->device(station).successor;
    const int next = state_->station_at(address);
    const Device& own = state_->device(next);
    const bool plain = state_->managers_at(address) == 1 && own.mode != Mode::off &&
                       own.back_at == never && own.successor != address &&
                       own.usage_delay + octet_ <= bus_->node(station).usage_timeout;
    return plain ? next : Layout::nobody;
  }

  /// From the start of one token to the start of the next. False if that is no idle pass.
  bool pass() {
    const int station = plain_successor(sender_);
    if (station == Layout::nobody) {
      return false;
    }
    const bool wraps = station <= sender_;
    if (wraps && --state_->jump_rest < 0) {
      state_->jump_rest = skip_rotations() ? 0 : rotations_of_rest;
    }
    Device& own = state_->device(station);
    const Ticks received = time_ + frame_;
    const Ticks start = received + own.usage_delay;
    if (left_ == 0 || start > limit_ || state_->next_frame(station) <= start) {
      return false;
    }
    if (own.token_count < visits_between_sweeps) {
      ++own.token_count;
      time_ = start;
    } else if (!sweep(station, start)) {
      return false;
    }
    if (wraps) {
      note_wrap(*state_, received);
    }
    sender_ = station;
    --left_;
    return true;
  }

  /// A visit in which the node polls its next address, or ends its sweep.
  bool sweep(int station, Ticks start) {
    Device& own = state_->device(station);
    const Node& node = bus_->node(station);
    const int address = node.after(own.polled);
    if (address == own.successor) {
      own.polled = node.address;
      own.token_count = 1;
      time_ = start;
      return true;
    }
    const Ticks end = start + frame_ + node.usage_timeout;
    if (state_->managers_at(address) > 0 || end > limit_ || state_->clean < exposure_) {
      return false;
    }
    state_->clean -= exposure_;
    own.polled = address;
    time_ = end;
    return true;
  }

  /// Whether a node's next visit has a poll, and for how many visits, up to `most`, that stays so.
  [[nodiscard]] std::pair<bool, Passes> phase_of(int station, Passes most) const {
    const Device& own = state_->device(station);
    const Node& node = bus_->node(station);
    if (node.after(node.address) == own.successor) {
      return {false, most};
    }
    if (own.token_count < visits_between_sweeps) {
      return {false, visits_between_sweeps - own.token_count};
    }
    if (node.after(own.polled) == own.successor) {
      return {false, visits_between_sweeps};
    }
    Passes polls = 0;
    for (int address = node.after(own.polled);
         polls < most && address != own.successor && state_->managers_at(address) == 0;
         address = node.after(address)) {
      ++polls;
    }
    return {true, polls};
  }

  /// With the token on its way to the lowest address: skips rotations that are all alike.
  bool skip_rotations() {
    Passes count = left_;
    Passes members = 0;
    Ticks rotation{0};
    Ticks exposure{0};
    Ticks end = limit_;
    for (int station = sender_; members == 0 || station != sender_; ++members) {
      const int next = plain_successor(station);
      if (next == Layout::nobody || (next <= station) != (members == 0)) {
        return false;
      }
      station = next;
      const auto [polls, visits] = phase_of(station, count);
      count = std::min(count, visits);
      rotation += frame_ + state_->device(station).usage_delay +
                  (polls ? frame_ + bus_->node(station).usage_timeout : Ticks{0});
      exposure += polls ? exposure_ : Ticks{0};
      end = std::min(end, state_->next_frame(station) - Ticks{1});
      if (count < 2 || time_ + 2 * rotation > end) {
        return false;
      }
    }
    count = std::min({count, left_ / members, (end - time_) / rotation,
                      exposure > Ticks{0} ? state_->clean / exposure : count});
    if (count < 2) {
      return false;
    }
    for (int station = sender_, done = 0; done < members; ++done) {
      station = plain_successor(station);
      age(station, count);
    }
    note_wrap(*state_, time_ + frame_);
    state_->records.row[state_->layout->rotations()] += static_cast<double>(count - 1);
    state_->records.row.peaks().raise_to({.rotation = rotation});
    state_->last_wrap += (count - 1) * rotation;
    state_->clean -= count * exposure;
    time_ += count * rotation;
    left_ -= count * members;
    return true;
  }

  /// Changes a node's counts as so many visits would, within one phase.
  void age(int station, Passes visits) {
    Device& own = state_->device(station);
    const Node& node = bus_->node(station);
    if (own.token_count >= visits_between_sweeps && node.after(own.polled) != own.successor) {
      own.polled = (std::min(own.polled, node.max_manager) + static_cast<int>(visits)) %
                   (node.max_manager + 1);
      return;
    }
    own.polled = own.token_count + visits > visits_between_sweeps ? node.address : own.polled;
    own.token_count = static_cast<int>((own.token_count + visits - 1) % visits_between_sweeps) + 1;
  }

  State* state_;
  const Bus* bus_;
  Ticks frame_;
  Ticks octet_;
  Ticks limit_;
  Passes left_;
  /// The station that starts to send the token at `time_`.
  int sender_;
  Ticks time_;
  /// The time for which a poll is exposed to bit errors.
  Ticks exposure_;
};

}  // namespace

void jump_over_idle_passes(State& state, Passes most, Ticks limit) {
  if (state.line.size() != 1 || state.active.size() != 1 || !state.armed.empty() ||
      state.stop.start != never) {
    return;
  }
  const Transmission& token = state.line.front();
  if (token.type != FrameType::token || token.damaged() || token.collided ||
      token.start != state.now || token.device != state.active.front() ||
      token.device >= state.layout->bus.size()) {
    return;
  }
  limit = std::min({limit, state.next_expiry - Ticks{1},
                    state.planned.empty() ? never : *state.planned.back().at - Ticks{1}});
  Jump(state, most, limit).run();
}

}  // namespace fddisim::mstp
