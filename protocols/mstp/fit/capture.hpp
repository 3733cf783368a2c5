#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "config/capture_file.hpp"
#include "protocols/mstp/wire/frame.hpp"
#include "protocols/mstp/wire/message.hpp"
#include "sim/time.hpp"

namespace fddisim::mstp::fit {

/// Later frames are not read. The busiest trunk takes an hour and a half to send so many.
inline constexpr std::size_t most_frames = 5'000'000;

/// What a node waited for before it sent a frame.
enum class Cue : std::uint8_t {
  /// The frame before is damaged or missing, or the stamps jump.
  unknown,
  /// Its turn: the silence is its usage delay.
  turn,
  /// A request, which this frame answers or postpones.
  request,
  /// A node that did not answer its poll or use its token.
  usage_timeout,
  reply_timeout,
  /// The silence after which it makes a new token.
  lost_token,
};

struct Frame {
  /// From the stamp before to this one, which marks the frame's end. It may be negative.
  Seconds gap{};
  /// The sum of the gaps so far.
  Seconds time{};
  /// Without a good header, only the times and `octets` are known.
  bool readable = false;
  bool damaged = false;
  /// The clock was set or the recorder paused, so `gap` is taken as 0.
  bool after_jump = false;
  Cue cue = Cue::unknown;
  FrameType type = FrameType::token;
  int source = 0;
  int destination = 0;
  int octets = 0;
  /// Empty if the data is damaged or was not kept.
  std::optional<Message> message = {};
  /// The silence before the frame in milliseconds, which only the Ethernet form records.
  std::optional<std::uint16_t> silence_ms = {};

  [[nodiscard]] bool is(FrameType wanted) const { return readable && type == wanted; }
  [[nodiscard]] bool expects_reply() const {
    return (is(FrameType::request) || is(FrameType::test_request)) &&
           destination != wire::broadcast;
  }
};

struct Capture {
  std::vector<Frame> frames;
  std::size_t damaged = 0;
  /// Frames that end before their header says.
  std::size_t cut_off = 0;
  /// Ethernet packets that hold no MS/TP frame.
  std::size_t foreign = 0;
  bool file_cut_off = false;
  /// The file has more than `most_frames`.
  bool read_in_part = false;
};

/// Reads link type 165, or Ethernet with MS/TP in SNAP. It sets neither `time` nor `cue`.
Capture read_capture(config::CaptureFile& file);

/// The time that so many octets take on the line.
inline Seconds line_time(double octets, double bits_per_second) {
  return Seconds(octets * wire::octet_bits / bits_per_second);
}

inline Seconds turnaround(double bits_per_second) {
  return Seconds(wire::turnaround_bits / bits_per_second);
}

}  // namespace fddisim::mstp::fit
