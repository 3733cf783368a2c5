#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

/// The checksums of MS/TP, and the byte stuffing of its extended frames (RFC 8163).
namespace fddisim::mstp {

/// 0 beyond the end.
inline int octet_at(std::string_view octets, std::size_t at) {
  return at < octets.size() ? static_cast<unsigned char>(octets[at]) : 0;
}

/// Each gives the octets that follow its argument on the wire: 1, 2 and 5 of them.
std::string header_crc(std::string_view type_to_length);
std::string data_crc(std::string_view data);
std::string extended_crc(std::string_view encoded_data);

/// So many octets in a row without a zero cost COBS one more.
inline constexpr int cobs_run = 254;

/// Consistent overhead byte stuffing, masked so that the result never holds a preamble's 0x55.
std::string cobs_encode(std::string_view data);
/// Empty if the octets are no such encoding.
std::optional<std::string> cobs_decode(std::string_view encoded);

}  // namespace fddisim::mstp
