#include "protocols/mstp/fit/fitted_bus.hpp"

#include <fmt/format.h>

#include "analysis/wording.hpp"
#include "protocols/mstp/fit/cues.hpp"

namespace fddisim::mstp::fit {
namespace {

/// With fewer rotations, or polls of a sole manager, the mean delays would be mere guesses.
constexpr std::size_t fewest_rotations = 10;
/// The range of --rate, which is far wider than that of the standard.
constexpr double slowest_line = 1200;
constexpr double fastest_line = 1e7;

void require_frames(const Capture& capture, const config::Place& place) {
  if (capture.frames.empty() && capture.foreign == 0) {
    throw config::InputError(place, "the capture is too short to fit: it has no whole packet");
  }
  if (std::ranges::none_of(capture.frames, &Frame::readable)) {
    throw config::InputError(
        place, fmt::format("this is no capture of MS/TP: none of its {} packets has an MS/TP "
                           "header with a right checksum; {}",
                           capture.frames.size() + capture.foreign,
                           capture.frames.empty()
                               ? "record the RS-485 line itself, for example with mstpcap"
                               : "check the recorder's bit rate and the line's polarity"));
  }
}

void require_rotations(const std::vector<Frame>& frames, const Ring& ring,
                       const config::Place& place) {
  const bool sole = ring.rotations == 0 && !ring.members.empty();
  const auto polls = std::ranges::count(frames, Cue::usage_timeout, &Frame::cue);
  if ((sole ? static_cast<std::size_t>(polls) : ring.rotations) < fewest_rotations ||
      ring.members.empty()) {
    throw config::InputError(
        place, fmt::format("the capture is too short to fit: its {} frames hold {} whole rotations "
                           "of the token, and {} are needed; record a minute or more, and do not "
                           "filter out the tokens",
                           frames.size(), ring.rotations, fewest_rotations));
  }
  if (ring.span <= Seconds{}) {
    throw config::InputError(place,
                             "the capture's time stamps do not advance, so it shows no delays; "
                             "record it again");
  }
}

LineRate line_rate_of(const std::vector<Frame>& frames, std::optional<double> given,
                      const config::Place& place) {
  if (given && (*given < slowest_line || *given > fastest_line)) {
    throw config::InputError(
        place,
        fmt::format("--rate must be from {} to {}; MS/TP runs at 9600 to 115200 bit/s",
                    quantity_text(slowest_line, "bit/s"), quantity_text(fastest_line, "bit/s")));
  }
  LineRate rate = given ? LineRate{*given, "given with --rate"} : find_line_rate(frames);
  if (!frames_fit(frames, rate.bits_per_second)) {
    throw config::InputError(
        place, fmt::format("at {:g} bit/s, the frames would take longer than the capture's {}; if "
                           "its time stamps are right, give a higher rate with --rate",
                           rate.bits_per_second, duration_text(frames.back().time)));
  }
  return rate;
}

}  // namespace

FittedBus fit_bus(Capture capture, std::optional<double> bits_per_second,
                  const config::Place& place) {
  require_frames(capture, place);
  FittedBus bus{};
  bus.capture = std::move(capture);
  std::vector<Frame>& frames = bus.capture.frames;
  bus.stamps = mend_stamps(frames);
  mark_cues(frames, bus.stamps);
  bus.ring = find_ring(frames);
  require_rotations(frames, bus.ring, place);
  bus.rate = line_rate_of(frames, bits_per_second, place);
  bus.tick = coarse_tick(frames, bus.stamps, bus.rate.bits_per_second);
  bus.exchanges = find_exchanges(frames, bus.ring);
  bus.delays = measure_delays(frames, bus.ring, bus.exchanges, bus.rate.bits_per_second, bus.tick);
  bus.traffic = fit_traffic(frames, bus.ring, bus.exchanges);
  bus.incidents = find_incidents(frames, bus.ring);
  return bus;
}

}  // namespace fddisim::mstp::fit
