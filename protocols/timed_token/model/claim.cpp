#include "protocols/timed_token/model/claim.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "protocols/timed_token/model/token.hpp"

namespace fddisim::mac {
namespace {

/// A ring has failed for good if each station starts this many claims and no token comes of it.
constexpr std::int64_t hopeless_claims = 10'000;

FrameRun heard_by(State& state, int station) {
  const Station& own = state.at(station);
  return own.silent() || own.deaf_until > state.now ? FrameRun{} : own.input;
}

/// A station strips its own frames, and claims that it can outbid.
FrameRun output_of(State& state, int station) {
  switch (state.at(station).mode) {
    case Mode::claiming:
      return {FrameRun::Kind::claim, station};
    case Mode::beaconing:
      return {FrameRun::Kind::beacon, station};
    case Mode::holding:
    case Mode::dead:
    case Mode::detached:
      return {};
    case Mode::repeating:
      break;
  }
  const FrameRun heard = heard_by(state, station);
  const bool repeats = heard.kind == FrameRun::Kind::claim
                           ? state.layout->ring.outbids(heard.sender, station)
                           : heard.sender != station;
  return repeats ? heard : FrameRun{};
}

/// How many frames of a claim are lost before one crosses the link after `station` unharmed. The
/// first has come this far; each later one must survive the whole way from its sender.
std::int64_t corrupted_claims(State& state, int station, int bidder) {
  const MacLayout& layout = *state.layout;
  if (take_armed(state.armed, ScriptedFault::Kind::claim_error, station)) {
    return 1;
  }
  if (state.clean_claims-- > 0) {
    return 0;
  }
  state.draw_clean_claims();
  const int links = state.route->distance(bidder, state.route->at(station).next);
  const Geometric frames(Probability(std::exp(-layout.claim_hazard * links)));
  return std::min(frames.draw(state.random), 2 * layout.ring.t_max / layout.claim_time);
}

void update_output(State& state, int station) {
  const MacLayout& layout = *state.layout;
  const FrameRun output = output_of(state, station);
  Station& own = state.at(station);
  if (output == own.output) {
    return;
  }
  own.output = output;
  const auto send = [&](FrameRun run, Ticks delay) {
    state.schedule(state.now + state.route->at(station).hop + delay,
                   {Event::Kind::run_arrives, state.route->at(station).next, ++state.runs, run});
  };
  const std::int64_t lost =
      output.kind == FrameRun::Kind::claim ? corrupted_claims(state, station, output.sender) : 0;
  if (lost > 0) {
    state.count(Counter::corrupted_claims, static_cast<double>(lost));
    state.note(events::claim_corrupted, station, lost * layout.claim_time, output.sender);
    send({}, Ticks{0});
  }
  send(output, lost * layout.claim_time);
}

void read_claim(State& state, int station, int bidder) {
  Station& own = state.at(station);
  if (own.mode == Mode::beaconing) {
    return;
  }
  if (state.layout->ring.outbids(bidder, station)) {
    own.negotiated = state.layout->station(bidder).t_req;
    state.note(events::claim_yields, station, own.negotiated, bidder);
    change_mode(state, station, Mode::repeating);
  } else if (own.mode != Mode::claiming && bidder != station) {
    start_claim(state, station);
  } else if (own.mode == Mode::claiming && bidder == station) {
    change_mode(state, station, Mode::repeating);
    win_claim(state, station);
  }
}

void read_beacon(State& state, int station, int sender) {
  if (sender != station) {
    state.note(events::beacon_yields, station, {}, sender);
    change_mode(state, station, Mode::repeating);
  } else if (state.at(station).mode != Mode::claiming) {
    start_claim(state, station);
  }
}

}  // namespace

void change_mode(State& state, int station, Mode mode) {
  leave_operation(state, station);
  Station& own = state.at(station);
  own.sent_until = own.mode == Mode::repeating ? own.sent_until : state.now;
  own.mode = mode;
  state.timers_of(station).trt_due = state.now + state.layout->ring.t_max;
  update_output(state, station);
  set_alarm(state, station);
}

void start_claim(State& state, int station) {
  if (++state.claims_without_token > hopeless_claims * state.layout->size) {
    throw std::runtime_error("the ring has collapsed: its stations claim without end");
  }
  state.at(station).negotiated = state.layout->station(station).t_req;
  state.note(events::claim_starts, station, state.at(station).negotiated);
  change_mode(state, station, Mode::claiming);
}

void win_claim(State& state, int station) {
  state.count(Counter::claims_won);
  state.draw_clean_claims();  // a computed claim has not counted its frames
  state.note(events::claim_won, station, state.at(station).negotiated);
  adopt_ttrt(state, station);
  ++state.tokens;
  pass_token(state, station);
}

void order_claim(State& state, int station) {
  if (!state.at(station).silent()) {
    start_claim(state, station);
    listen(state, station);
  }
}

void check_timers(State& state, int station) {
  const Expiry expiry = hear_alarm(state, station);
  if (expiry == Expiry::none) {
    return;
  }
  if (state.at(station).mode == Mode::claiming) {
    state.count(Counter::beacons);
    state.note(events::beacon_starts, station);
    return change_mode(state, station, Mode::beaconing);
  }
  const bool tvx = expiry == Expiry::tvx;
  state.count(tvx ? Counter::tvx_expiries : Counter::trt_expiries);
  state.note(tvx ? events::tvx_expires : events::trt_expires, station);
  start_claim(state, station);
}

void receive_run(State& state, int station, std::uint32_t serial, FrameRun run) {
  Station& own = state.at(station);
  // A claim that corruption has held up may have been overtaken by what followed it.
  if (static_cast<std::int32_t>(serial - own.input_serial) > 0) {
    own.input_serial = serial;
    own.input = run;
    listen(state, station);
  }
}

void listen(State& state, int station) {
  Station& own = state.at(station);
  if (own.understood) {
    own.understood = false;
    own.last_frame = state.now;
    if (!own.operational && own.mode == Mode::repeating) {
      state.timers_of(station).trt_due = state.now + state.layout->ring.t_max;
    }
    set_alarm(state, station);
  }
  ++own.readings;
  if (heard_by(state, station).kind != FrameRun::Kind::none) {
    state.schedule(state.now + state.layout->claim_time,
                   {Event::Kind::run_read, station, own.readings});
  }
  update_output(state, station);
}

void read_run(State& state, int station, std::uint32_t reading) {
  Station& own = state.at(station);
  if (reading != own.readings) {
    return;  // it was only a fragment
  }
  own.understood = true;
  if (own.input.kind == FrameRun::Kind::claim) {
    read_claim(state, station, own.input.sender);
  } else {
    read_beacon(state, station, own.input.sender);
  }
}

}  // namespace fddisim::mac
