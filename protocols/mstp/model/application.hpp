#pragma once

#include "protocols/mstp/model/state.hpp"

// The data that nodes send: one-way frames, requests with their repeats, and replies.

namespace fddisim::mstp {

/// Starts the oldest frame of a holder's queue. False if there is none.
bool send_queued(State& state, int device);

/// An idle device has received a request, and prepares its answer.
void take_request(State& state, int device, const Transmission& frame);
/// Starts the reply that a device has ready, or "reply postponed".
void send_reply(State& state, int device);
void postpone_reply(State& state, int device);

/// Settles what depends on a frame of data that has just ended. `received` is false if the node
/// that it was meant for has not taken it.
void finish_data(State& state, const Transmission& frame, bool received);

/// Gives up the requests whose time is over.
void expire_requests(State& state);
/// A station that goes off or comes on loses all that it had queued, and all its requests.
void lose_everything(State& state, int station);

/// Why a holder got no reply.
Cause cause_of_timeout(const State& state, int station);

}  // namespace fddisim::mstp
