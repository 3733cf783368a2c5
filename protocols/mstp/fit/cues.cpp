#include "protocols/mstp/fit/cues.hpp"

namespace fddisim::mstp::fit {
namespace {

/// Tno_token is 500 ms, of which a clock may hide some. No other time-out is above 300 ms.
constexpr Seconds token_lost_after{0.45};
constexpr double lowest_rate = 9600;

Cue cue_by_order(const Frame& before, const Frame& frame) {
  const bool same_node = frame.source == before.source;
  const bool addressed = frame.source == before.destination;
  if (before.expects_reply()) {
    if (same_node) {
      return Cue::reply_timeout;
    }
    const bool answers = frame.type > FrameType::test_request && !frame.expects_reply();
    return addressed && answers ? Cue::request : Cue::unknown;
  }
  if (before.is(FrameType::token) || before.is(FrameType::poll)) {
    if (same_node) {
      return Cue::usage_timeout;
    }
    return addressed ? Cue::turn : Cue::unknown;
  }
  return same_node || addressed ? Cue::turn : Cue::unknown;
}

Cue cue_of(const Frame& before, const Frame& frame, const Stamps& stamps) {
  if (!frame.readable || frame.after_jump) {
    return Cue::unknown;
  }
  const Cue by_order = before.readable ? cue_by_order(before, frame) : Cue::unknown;
  const bool silence = frame.gap > token_lost_after + line_time(frame.octets, lowest_rate);
  // Between bursts of stamps, a long gap is no sign of silence.
  if (silence && (stamps.burst == Seconds{} || by_order == Cue::unknown)) {
    return frame.is(FrameType::poll) ? Cue::lost_token : Cue::unknown;
  }
  // After a damaged frame, nodes may or may not wait for a time-out.
  return before.damaged ? Cue::unknown : by_order;
}

}  // namespace

void mark_cues(std::vector<Frame>& frames, const Stamps& stamps) {
  for (std::size_t index = 1; index < frames.size(); ++index) {
    frames[index].cue = cue_of(frames[index - 1], frames[index], stamps);
  }
}

}  // namespace fddisim::mstp::fit
