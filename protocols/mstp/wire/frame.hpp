#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace fddisim::mstp {

/// A captured frame may have any other value: 128 and above are the vendors' own.
enum class FrameType : std::uint8_t {
  token = 0,
  poll = 1,
  poll_reply = 2,
  test_request = 3,
  test_response = 4,
  /// Data that expects a reply.
  request = 5,
  /// Data that does not, which includes replies.
  data = 6,
  postponed = 7,
  extended_request = 32,
  extended_data = 33,
  ipv6 = 34,
};

namespace wire {
/// The link type of a pcap file with one frame in each record.
inline constexpr int link_type = 165;
inline constexpr int broadcast = 255;
inline constexpr int highest_manager = 127;
/// A start bit, eight bits and a stop bit.
inline constexpr int octet_bits = 10;
/// The least silence before a node sends.
inline constexpr int turnaround_bits = 40;
inline constexpr std::string_view preamble = "\x55\xff";
/// A header with its preamble and CRC, which is all of a token or a poll.
inline constexpr int header_octets = 8;
inline constexpr int longest_plain_frame = 511;
inline constexpr int longest_frame = 1516;
}  // namespace wire

/// A simulated frame, which has a length but no content.
struct MadeUpFrame {
  FrameType type;
  /// Addresses; 255 is broadcast.
  int source;
  int destination;
  /// The whole length on the wire. Tokens, polls, poll replies and "reply postponed" ignore it.
  int octets;
  /// Data that answers the request with the same `invoke_id`, of which the low 8 bits are sent.
  bool is_reply;
  int invoke_id;
};

/// The frame from 0x55 0xFF to the last CRC octet. Data gets a well-formed BACnet message of just
/// that length, and the extended type above 511 octets. A length that no such frame can have (9 to
/// 12, 512 to 515, or above 1516) goes to the nearest that one can.
std::string encode(const MadeUpFrame& frame);

struct DecodedFrame {
  enum class Condition : std::uint8_t {
    good,
    /// The header is good, and so are the members below except `data`.
    damaged_data,
    cut_off_data,
    /// Nothing below is known.
    damaged_header,
  };
  Condition condition = Condition::damaged_header;
  /// The extended requests and data are given as the plain ones.
  FrameType type = FrameType::token;
  int source = 0;
  int destination = 0;
  /// The whole length on the wire, as the header states it.
  int octets = 0;
  /// Without its CRC and its COBS encoding.
  std::string data = {};
};

/// Reads a frame from the octet after its preamble. Octets beyond its end are ignored.
DecodedFrame decode(std::string_view octets);

}  // namespace fddisim::mstp
