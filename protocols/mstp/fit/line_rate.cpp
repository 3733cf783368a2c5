#include "protocols/mstp/fit/line_rate.hpp"

#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <tuple>

#include "protocols/mstp/fit/samples.hpp"

namespace fddisim::mstp::fit {
namespace {

constexpr std::array<double, 6> standard_rates = {9600, 19200, 38400, 57600, 76800, 115200};
constexpr double commonest_rate = 38400;
/// Just under half of the smallest step between two standard rates, which is a third.
constexpr double rate_tolerance = 0.15;
/// A node may take longer over data than over a token. So tokens are compared with data only if
/// that gives a standard rate almost exactly.
constexpr double exact_rate_tolerance = 0.01;

std::optional<double> standard_rate_near(Seconds octet, double tolerance) {
  for (const double rate : standard_rates) {
    if (std::abs(octet / line_time(1, rate) - 1) <= tolerance) {
      return rate;
    }
  }
  return {};
}

/// The Ethernet form records each silence, and the rest of a gap is the frame.
std::optional<double> rate_from_silences(const std::vector<Frame>& frames) {
  std::vector<Seconds> octets;
  for (const Frame& frame : frames) {
    if (frame.silence_ms && frame.cue != Cue::unknown) {
      const Seconds sending = frame.gap - std::chrono::milliseconds(*frame.silence_ms);
      octets.push_back(sending / frame.octets);
    }
  }
  return standard_rate_near(mean(octets), rate_tolerance);
}

bool is_own_frame(const Frame& frame) { return frame.cue == Cue::turn; }
bool is_own_data(const Frame& frame) {
  return is_own_frame(frame) && frame.octets > wire::header_octets;
}
bool is_any_data(const Frame& frame) {
  return is_own_data(frame) || (frame.cue == Cue::request && frame.octets > wire::header_octets);
}

/// Least squares of the gap on the length, among the frames that one node sends on the same cue.
/// The slope must be known to half of the tolerance.
std::optional<double> rate_from_lengths(const std::vector<Frame>& frames,
                                        bool (*counts)(const Frame&), double tolerance) {
  struct Sums {
    double count = 0, x = 0, y = 0, xx = 0, xy = 0, yy = 0;
  };
  std::map<std::tuple<int, Cue>, Sums> groups;
  for (const Frame& frame : frames) {
    if (counts(frame) && !frame.damaged) {
      const double x = frame.octets;
      const double y = in_seconds(frame.gap);
      Sums& sums = groups[{frame.source, frame.cue}];
      sums = {sums.count + 1,  sums.x + x,      sums.y + y,
              sums.xx + x * x, sums.xy + x * y, sums.yy + y * y};
    }
  }
  // About each group's own mean; `count` is the degrees of freedom. A group of frames that are all
  // alike tells nothing, and would only add its noise.
  Sums within{.count = -1};
  for (const auto& [key, sums] : groups) {
    if (const double xx = sums.xx - sums.x * sums.x / sums.count; xx > 0.5) {
      within.count += sums.count - 1;
      within.xx += xx;
      within.xy += sums.xy - sums.x * sums.y / sums.count;
      within.yy += sums.yy - sums.y * sums.y / sums.count;
    }
  }
  constexpr double fewest_degrees_of_freedom = 3;
  if (within.count < fewest_degrees_of_freedom) {
    return {};
  }
  const double slope = within.xy / within.xx;
  const double error =
      std::sqrt(std::max(within.yy - slope * within.xy, 0.0) / within.count / within.xx);
  return 2 * error <= tolerance * slope ? standard_rate_near(Seconds(slope), tolerance)
                                        : std::nullopt;
}

/// Whether the gaps are long enough on average, among frames whose silence may be very short.
bool gaps_suffice(const std::vector<Frame>& frames, double rate) {
  // Above this length, a frame outlasts the tick of a coarse clock at the lower rates.
  constexpr int long_frame = 100;
  // Recorders' clocks run a little fast or slow, and some nodes cut the turnaround short.
  constexpr double slack = 1.02;
  std::array<Seconds, 2> spare{};
  for (const Frame& frame : frames) {
    if (frame.cue == Cue::turn || frame.cue == Cue::request) {
      const bool is_long = frame.octets > long_frame && !frame.damaged;
      spare.at(is_long ? 1 : 0) += slack * frame.gap - line_time(frame.octets, rate) -
                                   (is_long ? Seconds{} : turnaround(rate));
    }
  }
  // A coarse clock can take one tick from the few long frames that there may be.
  constexpr Seconds common_tick{16e-3};
  return spare[0] >= Seconds{} && spare[1] >= -common_tick;
}

}  // namespace

bool frames_fit(const std::vector<Frame>& frames, double bits_per_second) {
  Seconds busy{};
  for (const Frame& frame : frames) {
    busy += frame.readable ? line_time(frame.octets, bits_per_second) : Seconds{};
  }
  return busy <= frames.back().time;
}

LineRate find_line_rate(const std::vector<Frame>& frames) {
  const auto possible = [&](std::optional<double> rate) {
    return rate && gaps_suffice(frames, *rate) && frames_fit(frames, *rate);
  };
  if (const auto rate = rate_from_silences(frames); possible(rate)) {
    return {rate.value_or(0), "measured, from the recorder's own silences"};
  }
  for (const auto rate : {rate_from_lengths(frames, is_own_frame, exact_rate_tolerance),
                          rate_from_lengths(frames, is_own_data, rate_tolerance),
                          rate_from_lengths(frames, is_any_data, rate_tolerance)}) {
    if (possible(rate)) {
      return {rate.value_or(0), "measured, from how much later long frames end than short ones"};
    }
  }
  if (possible(commonest_rate)) {
    return {commonest_rate, "guessed: the commonest rate; if it is wrong, fit again with --rate"};
  }
  const auto* lowest = std::ranges::find_if(
      standard_rates, [&](double rate) { return rate > commonest_rate && possible(rate); });
  return {lowest != standard_rates.end() ? *lowest : standard_rates.back(),
          "guessed: the lowest rate that is fast enough; if it is wrong, fit again with --rate"};
}

}  // namespace fddisim::mstp::fit
