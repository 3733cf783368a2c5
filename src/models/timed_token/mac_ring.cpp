#include "models/timed_token/mac_ring.hpp"

#include <utility>

#include "models/timed_token/claim.hpp"
#include "models/timed_token/faults.hpp"
#include "models/timed_token/token.hpp"
#include "models/timed_token/wake.hpp"

namespace fddisim {

MacRing::MacRing(const MacLayout& layout, StreamKey key, Losses losses, Start start)
    : state_(layout, key, start),
      fault_gap_(losses == Losses::random ? layout.ring.token_fault() : Probability{}),
      until_fault_(fault_gap_.draw(state_.random)),
      scripted_(start == Start::at_zero && !layout.ring.faults.script.empty()) {
  for (int station = 0; station < layout.size; ++station) {
    mac::review_queues(state_, station);
    mac::set_alarm(state_, station);
  }
  if (scripted_) {
    mac::load_script(state_);
  }
}

void MacRing::advance(Passes passes, TallyRow row) {
  state_.records.row = row;
  row[Columns::passes] += static_cast<double>(passes);
  if (forced_ && passes > 0) {
    mac::strike_token(state_, *std::exchange(forced_, std::nullopt));
  }
  for (; passes > 0; --passes) {
    run_pass();
    if (scripted_) {
      mac::play_pass(state_, ++scripted_passes_);
    }
    if (--until_fault_ == 0) {
      until_fault_ = fault_gap_.draw(state_.random);
      mac::strike_token(state_, state_.random.chance());
    }
    if (state_.now > clock_range) {
      tally_time();
      state_.rewind_clock();
      tallied_until_ = state_.now;
    }
  }
  tally_time();
}

void MacRing::redraw_future(StreamKey key) {
  state_.random = Random(key / 0);
  until_fault_ = fault_gap_.draw(state_.random);
  state_.queues.redraw_future(key / 1, state_.now);
  for (int station = 0; station < state_.layout->size; ++station) {
    mac::review_queues(state_, station);
  }
}

inline void MacRing::run_pass() {
  if (state_.passed) {
    const mac::Token token = *state_.passed;
    state_.passed.reset();
    // Nearly always the token's arrival is the next event, and need not queue.
    if (token.due < state_.events.next_due()) {
      state_.now = token.due;
      mac::receive_token(state_, token.station);
    } else {
      state_.schedule(token.due, {mac::Event::Kind::token_arrives, token.station});
    }
  }
  while (!state_.passed) {
    const auto [due, order, event] = state_.events.pop();
    state_.now = due;
    answer(event);
  }
}

inline void MacRing::answer(const mac::Event& event) {
  using Kind = mac::Event::Kind;
  switch (event.kind) {
    case Kind::frame_passes:
      return mac::pass_frame(state_, event.serial);
    case Kind::stream_read:
      return mac::read_stream(state_, event.station, event.serial);
    case Kind::stream_arrives:
      return mac::receive_stream(state_, event.station, event.serial, event.stream);
    case Kind::holder_ready:
      return mac::continue_holding(state_, event.station, event.serial);
    case Kind::token_arrives:
      return mac::receive_token(state_, event.station);
    case Kind::link_mended:
      return mac::mend_link(state_, event.station);
    case Kind::station_returns:
      return mac::revive(state_, event.station);
    case Kind::duplicate_noticed:
      return mac::notice_duplicate(state_, event.station, event.serial);
    case Kind::script:
      return mac::play_line(state_, event.serial);
    case Kind::alarm:
      return mac::check_timers(state_, event.station);
  }
}

void MacRing::tally_time() {
  state_.records.row[Columns::time] +=
      in_seconds(state_.now - std::exchange(tallied_until_, state_.now));
}

}  // namespace fddisim
