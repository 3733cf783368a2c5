#include "protocols/mstp/fit/stamps.hpp"

#include "protocols/mstp/fit/samples.hpp"

namespace fddisim::mstp::fit {
namespace {

/// A bus with a live manager is never silent for more than 1.8 s, and no frame takes more than 1.6.
constexpr Seconds longest_gap{5};
/// A stamp that goes back by more than this is not just making up for a late one.
constexpr Seconds longest_step_back{0.25};
/// Less than a token takes at the highest rate.
constexpr Seconds stamped_together{0.5e-3};
/// Far more than the tick of any system's clock.
constexpr Seconds shortest_burst{0.2};

/// Bursts show as long pauses that fill most of the time, between frames that are stamped together.
/// The silences of a bus that keeps losing its token differ in that each ends with the same poll.
Seconds time_between_bursts(const std::vector<Frame>& frames) {
  std::vector<Seconds> pauses;
  std::size_t together = 0;
  std::size_t restarts = 0;
  Seconds rest{};
  for (const Frame& frame : frames) {
    together += frame.gap < stamped_together ? 1U : 0U;
    if (frame.gap > shortest_burst && frame.gap < longest_gap) {
      pauses.push_back(frame.gap);
      restarts += frame.is(FrameType::poll) && frame.destination == frame.source + 1 ? 1U : 0U;
    } else if (std::chrono::abs(frame.gap) <= shortest_burst) {
      rest += frame.gap;
    }
  }
  const bool bursts = 4 * together > 3 * frames.size() && 2 * restarts < pauses.size() &&
                      mean(pauses) * static_cast<double>(pauses.size()) > rest;
  return bursts ? median(pauses) : Seconds{};
}

}  // namespace

Stamps mend_stamps(std::vector<Frame>& frames) {
  Stamps stamps{time_between_bursts(frames)};
  Seconds time{};
  for (Frame& frame : frames) {
    stamps.backwards += frame.gap < Seconds{} ? 1U : 0U;
    if (frame.gap > longest_gap + stamps.burst || -frame.gap > longest_step_back + stamps.burst) {
      ++stamps.jumps;
      frame.after_jump = true;
      frame.gap = {};
    }
    time += frame.gap;
    frame.time = time;
  }
  return stamps;
}

Seconds coarse_tick(const std::vector<Frame>& frames, const Stamps& stamps,
                    double bits_per_second) {
  if (stamps.burst > Seconds{}) {
    return stamps.burst;
  }
  // No two frames can end within a header's time of each other. A busy recorder with a fine clock
  // stamps a few like that, too.
  constexpr double most_too_close = 0.02;
  const Seconds header = line_time(wire::header_octets, bits_per_second);
  std::vector<Seconds> steps;
  for (const Frame& frame : frames) {
    if (frame.gap >= header) {
      steps.push_back(frame.gap);
    }
  }
  const auto too_close =
      std::ranges::count_if(frames.begin() + 1, frames.end(), [&](const Frame& frame) {
        return frame.readable && !frame.after_jump && frame.gap < header;
      });
  return share_of(too_close, frames.size()) > most_too_close ? quantile(steps, 0.1) : Seconds{};
}

}  // namespace fddisim::mstp::fit
