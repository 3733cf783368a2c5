#include "protocols/mstp/wire/message.hpp"

#include <algorithm>
#include <initializer_list>

#include "protocols/mstp/wire/coding.hpp"

namespace fddisim::mstp {
namespace {

constexpr int npdu_version = 1;
/// Bits of the network layer's control octet.
constexpr int npdu_own_message = 0x80;
constexpr int npdu_has_destination = 0x20;
constexpr int npdu_has_source = 0x08;
constexpr int npdu_expects_reply = 0x04;

/// The high half of the application layer's first octet.
enum ApduType : std::uint8_t {
  apdu_confirmed = 0x00,
  apdu_unconfirmed = 0x10,
  apdu_simple_ack = 0x20,
  apdu_complex_ack = 0x30,
  apdu_error = 0x50,
  apdu_reject = 0x60,
  apdu_abort = 0x70,
};
constexpr int confirmed_private_transfer = 18;
constexpr int unconfirmed_private_transfer = 4;

std::string octets_of(std::initializer_list<int> values) {
  std::string octets;
  for (const int value : values) {
    octets += static_cast<char>(value);
  }
  return octets;
}

/// Octet strings that take just so many octets with their tags.
std::string octet_strings(int octets, int ones) {
  // A tag holds a length of up to 4 itself, and one of 5 to 253 in a second octet.
  constexpr int longest_in_tag = 4;
  constexpr int longest_after_tag = 253;
  std::string strings;
  while (octets > 0) {
    const bool in_tag = octets - 2 <= longest_in_tag;
    const int length =
        in_tag ? std::min(octets - 1, longest_in_tag) : std::min(octets - 2, longest_after_tag);
    strings += in_tag ? octets_of({0x60 + length}) : octets_of({0x65, length});
    for (int index = 0; index < length; ++index) {
      strings += static_cast<int>(strings.size()) < ones ? '\1' : '\0';
    }
    octets -= length + (in_tag ? 1 : 2);
  }
  return strings;
}

/// The vendor 0, a service number, and parameters if there is room. It takes at least 4 octets.
std::string private_transfer(int octets, int ones) {
  if (octets <= 5) {
    return octets == 5 ? octets_of({0x09, 0, 0x1A, 1, 0}) : octets_of({0x09, 0, 0x19, 0});
  }
  return octets_of({0x09, 0, 0x19, 0, 0x2E}) + octet_strings(octets - 6, ones) + octets_of({0x2F});
}

std::string application_header(Message message) {
  constexpr int accepts_longest_apdu = 5;
  switch (message.kind) {
    case Message::Kind::request:
      return octets_of({npdu_version, npdu_expects_reply, apdu_confirmed, accepts_longest_apdu,
                        message.invoke_id, confirmed_private_transfer});
    case Message::Kind::reply:
      return octets_of(
          {npdu_version, 0, apdu_complex_ack, message.invoke_id, confirmed_private_transfer});
    default:
      return octets_of({npdu_version, 0, apdu_unconfirmed, unconfirmed_private_transfer});
  }
}

/// For lengths that are too short for a private transfer.
std::string short_message(Message message, int octets) {
  constexpr int who_is_router = 0;
  constexpr int who_is = 8;
  constexpr int vendors_own = 0x80;
  if (octets <= shortest_message) {
    return octets_of({npdu_version, npdu_own_message, who_is_router});
  }
  if (octets == 4) {
    return octets_of({npdu_version, 0, apdu_unconfirmed, who_is});
  }
  if (octets == 5 && message.kind == Message::Kind::reply) {
    return octets_of(
        {npdu_version, 0, apdu_simple_ack, message.invoke_id, confirmed_private_transfer});
  }
  const int expects = message.kind == Message::Kind::request ? npdu_expects_reply : 0;
  std::string own = octets_of({npdu_version, npdu_own_message | expects, vendors_own});
  own.resize(static_cast<std::size_t>(octets));
  return own;
}

}  // namespace

std::string made_up_message(Message message, int octets, int ones) {
  const std::string header = application_header(message);
  const int room = octets - static_cast<int>(header.size());
  return room < 4 ? short_message(message, octets) : header + private_transfer(room, ones);
}

Message read_message(std::string_view data) {
  const int control = octet_at(data, 1);
  if (octet_at(data, 0) != npdu_version || (control & npdu_own_message) != 0) {
    return {};
  }
  std::size_t at = 2;
  // A routed address is a network number of two octets, a length, and so many octets.
  for (const int address : {npdu_has_destination, npdu_has_source}) {
    at += (control & address) != 0 ? 3 + static_cast<std::size_t>(octet_at(data, at + 2)) : 0;
  }
  at += (control & npdu_has_destination) != 0 ? 1U : 0U;  // the hop count
  if (at + 2 >= data.size()) {
    return {};
  }
  switch (octet_at(data, at) & 0xF0) {
    case apdu_confirmed:
      return {Message::Kind::request, octet_at(data, at + 2)};
    case apdu_simple_ack:
    case apdu_complex_ack:
    case apdu_error:
    case apdu_reject:
    case apdu_abort:
      return {Message::Kind::reply, octet_at(data, at + 1)};
    default:
      return {};
  }
}

}  // namespace fddisim::mstp
