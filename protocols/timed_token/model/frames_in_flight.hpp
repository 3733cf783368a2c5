#pragma once

#include <cstdint>

#include "protocols/timed_token/model/state.hpp"

// Data frames on their lap of the ring: where they are corrupted or stripped, and whose TVX they
// restart. In a calm ring none of that depends on anything else, so they are only remembered.

namespace fddisim::mac {

/// Whether `silence` without a valid frame or token can let TVX run out at some station of a loop.
inline bool tvx_may_expire(const State& state, const Route::Loop& loop, Ticks silence) {
  return silence + loop.latency + state.layout->ring.token_time >= state.layout->ring.tvx;
}

/// Drops the remembered frames that were sent before one that all stations have seen unharmed.
[[gnu::noinline]] void forget_old_frames(State& state);

inline void remember(State& state, const Flight& flight) {
  // Trades the cost of sweeps against the length of the list.
  constexpr std::size_t frames_between_sweeps = 32;
  if (state.in_flight.size() % frames_between_sweeps == 0) [[unlikely]] {
    forget_old_frames(state);
  }
  state.in_flight.push_back(flight);
}

/// The rest of `launch_frame`, for a frame that is watched or may come to harm.
[[gnu::noinline]] void launch_exposed_frame(State& state, Flight flight, int destination);

/// Puts a frame on the ring that a station starts to send now.
inline void launch_frame(State& state, int sender, int destination, const Queues::Sent& frame) {
  const MacLayout& layout = *state.layout;
  const Route& route = *state.route;
  const Route::Loop& loop = route.loop_of(sender);
  const bool in_reach = route.at(destination).loop == route.at(sender).loop;
  const int distance = in_reach ? route.distance(sender, destination) : 0;
  const auto flight = [&] {
    return Flight{
        frame, state.now + frame.length, sender, sender, 0, loop.size, distance, loop.size, 0};
  };
  state.count(Counter::frames_transmitted);
  state.count(Counter::frames_received, loop.size);
  if (!state.calm() || !in_reach || layout.corrupts_frames || state.records.observer != nullptr ||
      !state.armed.empty() || state.silence > Ticks{0} ||
      tvx_may_expire(state, loop, frame.length + layout.ring.token_time)) [[unlikely]] {
    return launch_exposed_frame(state, flight(), destination);
  }
  remember(state, flight());
}

/// Answers the event that the end of a frame has reached a station.
void pass_frame(State& state, std::uint32_t flight);

/// Ends the calm, or puts off its return: frames go from station to station, and TVX is watched.
void disturb(State& state);

}  // namespace fddisim::mac
