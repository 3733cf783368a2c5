#pragma once

#include <cstdint>
#include <string>
#include <string_view>

/// The little of BACnet's network and application layers that pairs requests with their replies.
namespace fddisim::mstp {

struct Message {
  enum class Kind : std::uint8_t {
    /// An unconfirmed request, a message of the network layer, or something unreadable.
    one_way,
    request,
    /// An acknowledgement, an error, a rejection or an abort.
    reply,
  };
  Kind kind = Kind::one_way;
  /// Only requests and replies have one.
  int invoke_id = 0;
};

/// The fewest octets that a message can have.
inline constexpr int shortest_message = 3;

/// A private transfer of just so many octets, or a message of the network layer if they are too few
/// for that. Its content is `ones` octets that are not zero, and then zeros.
std::string made_up_message(Message message, int octets, int ones = 0);

/// What the data of a frame is.
Message read_message(std::string_view data);

}  // namespace fddisim::mstp
