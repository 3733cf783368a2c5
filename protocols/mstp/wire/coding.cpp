#include "protocols/mstp/wire/coding.hpp"

namespace fddisim::mstp {
namespace {

/// All three CRCs start with ones, shift right, and send the complement with its low octet first.
std::string reflected_crc(std::string_view octets, std::uint32_t polynomial, unsigned width) {
  std::uint32_t crc = 0xFFFFFFFFU >> (32U - 8U * width);
  for (const char octet : octets) {
    crc ^= static_cast<unsigned char>(octet);
    for (int bit = 0; bit < 8; ++bit) {
      crc = (crc >> 1U) ^ ((crc & 1U) != 0 ? polynomial : 0U);
    }
  }
  std::string sent;
  for (unsigned index = 0; index < width; ++index) {
    sent += static_cast<char>(~crc >> (8U * index));
  }
  return sent;
}

std::string cobs_masked(std::string octets) {
  for (char& octet : octets) {
    octet = static_cast<char>(octet ^ 0x55);
  }
  return octets;
}

}  // namespace

std::string header_crc(std::string_view type_to_length) {
  return reflected_crc(type_to_length, 0x81, 1);
}

std::string data_crc(std::string_view data) { return reflected_crc(data, 0x8408, 2); }

std::string extended_crc(std::string_view encoded_data) {
  return cobs_encode(reflected_crc(encoded_data, 0xEB31D82E, 4));
}

std::string cobs_encode(std::string_view data) {
  std::string encoded;
  for (bool more = true; more;) {
    const std::string_view longest = data.substr(0, cobs_run);
    const std::string_view run = longest.substr(0, longest.find('\0'));
    encoded += static_cast<char>(run.size() + 1);
    encoded += run;
    data.remove_prefix(run.size());
    more = !data.empty();
    if (more && run.size() < cobs_run) {
      data.remove_prefix(1);
    }
  }
  return cobs_masked(encoded);
}

std::optional<std::string> cobs_decode(std::string_view encoded) {
  const std::string blocks = cobs_masked(std::string(encoded));
  std::string data;
  for (std::size_t at = 0; at < blocks.size();) {
    const auto code = static_cast<std::size_t>(octet_at(blocks, at));
    if (code == 0 || at + code > blocks.size()) {
      return {};
    }
    data.append(blocks, at + 1, code - 1);
    at += code;
    if (code <= cobs_run && at < blocks.size()) {
      data += '\0';
    }
  }
  return data;
}

}  // namespace fddisim::mstp
