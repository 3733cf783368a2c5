#include "protocols/mstp/fit/capture.hpp"

#include <algorithm>

#include "protocols/mstp/wire/coding.hpp"

namespace fddisim::mstp::fit {
namespace {

/// In the Ethernet form, this follows the addresses and the length. Then come two octets of
/// silence, one more, and the frame without its preamble.
constexpr std::string_view snap_header{"\xaa\xaa\x03\x00\x10\x90\x00\x01", 8};
constexpr std::size_t snap_at = 14;
constexpr std::size_t silence_at = snap_at + snap_header.size();
constexpr std::size_t snap_frame_at = silence_at + 3;

/// One in 256 stretches of noise passes the header's CRC, and most of those break another rule.
bool is_plausible(const DecodedFrame& frame) {
  const bool bare = frame.octets == wire::header_octets;
  if (frame.condition == DecodedFrame::Condition::damaged_header ||
      frame.source == wire::broadcast || frame.octets > wire::longest_frame + 3) {
    return false;
  }
  switch (frame.type) {
    case FrameType::token:
    case FrameType::poll:
    case FrameType::poll_reply:
      return bare && std::max(frame.source, frame.destination) <= wire::highest_manager;
    case FrameType::postponed:
      return bare;
    case FrameType::request:
    case FrameType::data:
    case FrameType::test_request:
    case FrameType::test_response:
      return true;
    default:
      return !bare && frame.condition == DecodedFrame::Condition::good;
  }
}

/// `octets` follow the preamble. `snapped` says that the recorder, not the line, cut them short.
Frame frame_of(std::string_view octets, bool snapped, Capture& counts) {
  using enum DecodedFrame::Condition;
  const DecodedFrame decoded = decode(octets);
  if (!is_plausible(decoded)) {
    ++counts.damaged;
    return {.damaged = true, .octets = wire::header_octets};
  }
  counts.damaged += decoded.condition == damaged_data ? 1U : 0U;
  counts.cut_off += decoded.condition == cut_off_data ? 1U : 0U;
  return {
      .readable = true,
      .damaged = decoded.condition == damaged_data || (decoded.condition != good && !snapped),
      .type = decoded.type,
      .source = decoded.source,
      .destination = decoded.destination,
      .octets = decoded.octets,
      .message = decoded.data.empty() ? std::nullopt : std::optional(read_message(decoded.data))};
}

/// Empty for an Ethernet packet of another kind.
std::optional<Frame> frame_in(const config::CapturedPacket& packet, bool ethernet,
                              Capture& counts) {
  const std::string_view bytes = packet.bytes;
  const bool snapped = bytes.size() < packet.length;
  if (!ethernet) {
    return frame_of(bytes.starts_with(wire::preamble) ? bytes.substr(wire::preamble.size()) : "",
                    snapped, counts);
  }
  if (bytes.size() < snap_frame_at || !bytes.substr(snap_at).starts_with(snap_header)) {
    ++counts.foreign;
    return {};
  }
  Frame frame = frame_of(bytes.substr(snap_frame_at), snapped, counts);
  frame.silence_ms = static_cast<std::uint16_t>(octet_at(bytes, silence_at) +
                                                256 * octet_at(bytes, silence_at + 1));
  return frame;
}

}  // namespace

Capture read_capture(config::CaptureFile& file) {
  Capture capture;
  const bool ethernet = file.link_type() != wire::link_type;
  // Whole seconds are kept apart, or a date would leave too few digits for the fraction.
  Seconds last_whole{};
  Seconds last_fraction{};
  while (const std::optional<config::CapturedPacket> packet = file.next()) {
    if (capture.frames.size() == most_frames) {
      capture.read_in_part = true;
      break;
    }
    if (std::optional<Frame> frame = frame_in(*packet, ethernet, capture)) {
      const Seconds whole(static_cast<double>(packet->seconds));
      if (!capture.frames.empty()) {
        frame->gap = (whole - last_whole) + (packet->fraction - last_fraction);
      }
      last_whole = whole;
      last_fraction = packet->fraction;
      capture.frames.push_back(*frame);
    }
  }
  capture.file_cut_off = file.cut_off();
  return capture;
}

}  // namespace fddisim::mstp::fit
