#include "protocols/mstp/wire/frame.hpp"

#include <algorithm>

#include "protocols/mstp/wire/coding.hpp"
#include "protocols/mstp/wire/message.hpp"

namespace fddisim::mstp {
namespace {

/// A frame with data is so much longer than its length field says.
constexpr int beyond_length_field = wire::header_octets + 2;
/// The header from the type to the length, which its CRC covers.
constexpr std::size_t header_fields = 5;
constexpr std::size_t extended_crc_octets = 5;
/// An extended frame is at least so much longer than its message: COBS adds an octet.
constexpr int extended_overhead = wire::header_octets + 1 + static_cast<int>(extended_crc_octets);
constexpr int shortest_extended_message = wire::longest_plain_frame - beyond_length_field + 1;
constexpr int longest_extended_message = 1497;

bool is_cobs_encoded(FrameType type) {
  return type >= FrameType::extended_request && static_cast<int>(type) < 128;
}

FrameType plain_type(FrameType type) {
  if (type == FrameType::extended_request) {
    return FrameType::request;
  }
  return type == FrameType::extended_data ? FrameType::data : type;
}

/// Moves a length that lies between two possible ones to the nearer.
int out_of_gap(int octets, int below, int above) {
  if (octets <= below || octets >= above) {
    return octets;
  }
  return octets - below < above - octets ? below : above;
}

int possible_length(const MadeUpFrame& frame) {
  const FrameType type = plain_type(frame.type);
  const bool bacnet = type == FrameType::request || type == FrameType::data;
  if (!bacnet && type != FrameType::test_request && type != FrameType::test_response) {
    return wire::header_octets;
  }
  const int octets = std::clamp(frame.octets, wire::header_octets,
                                bacnet ? wire::longest_frame : wire::longest_plain_frame);
  return out_of_gap(out_of_gap(octets, wire::header_octets, beyond_length_field + shortest_message),
                    wire::longest_plain_frame, shortest_extended_message + extended_overhead);
}

/// What follows the header.
std::string frame_body(Message message, int octets) {
  if (octets == wire::header_octets) {
    return {};
  }
  if (octets <= wire::longest_plain_frame) {
    const std::string data = made_up_message(message, octets - beyond_length_field);
    return data + data_crc(data);
  }
  // The very longest frames owe their last octets to COBS, which needs long runs without a zero.
  const int length = std::min(octets - extended_overhead, longest_extended_message);
  const int runs = octets - extended_overhead - length;
  const std::string data = cobs_encode(made_up_message(message, length, runs * cobs_run));
  return data + extended_crc(data);
}

/// The data of a whole body; empty if it is damaged.
std::optional<std::string> checked_data(std::string_view body, bool cobs) {
  const std::size_t crc_octets = cobs ? extended_crc_octets : 2;
  if (body.size() < crc_octets) {
    return {};
  }
  const std::string_view data = body.substr(0, body.size() - crc_octets);
  if (!body.ends_with(cobs ? extended_crc(data) : data_crc(data))) {
    return {};
  }
  return cobs ? cobs_decode(data) : std::string(data);
}

}  // namespace

std::string encode(const MadeUpFrame& frame) {
  const int octets = possible_length(frame);
  FrameType type = plain_type(frame.type);
  Message message{frame.is_reply ? Message::Kind::reply : Message::Kind::one_way, frame.invoke_id};
  if (type == FrameType::request) {
    message.kind = Message::Kind::request;
  }
  if (octets > wire::longest_plain_frame) {
    type = type == FrameType::request ? FrameType::extended_request : FrameType::extended_data;
  }
  const int length = std::max(octets - beyond_length_field, 0);
  const std::string header{static_cast<char>(type), static_cast<char>(frame.destination),
                           static_cast<char>(frame.source), static_cast<char>(length / 256),
                           static_cast<char>(length % 256)};
  return std::string(wire::preamble) + header + header_crc(header) + frame_body(message, octets);
}

DecodedFrame decode(std::string_view octets) {
  using enum DecodedFrame::Condition;
  if (octets.size() <= header_fields ||
      octets.substr(header_fields, 1) != header_crc(octets.substr(0, header_fields))) {
    return {};
  }
  const auto type = static_cast<FrameType>(octet_at(octets, 0));
  const int length = 256 * octet_at(octets, 3) + octet_at(octets, 4);
  DecodedFrame frame{good, plain_type(type), octet_at(octets, 2), octet_at(octets, 1),
                     length == 0 ? wire::header_octets : length + beyond_length_field};
  const auto body_octets = static_cast<std::size_t>(frame.octets - wire::header_octets);
  const std::string_view body = octets.substr(header_fields + 1, body_octets);
  if (body.size() < body_octets) {
    frame.condition = cut_off_data;
  } else if (length > 0) {
    std::optional<std::string> data = checked_data(body, is_cobs_encoded(type));
    frame.condition = data ? good : damaged_data;
    frame.data = std::move(data).value_or("");
  }
  return frame;
}

}  // namespace fddisim::mstp
