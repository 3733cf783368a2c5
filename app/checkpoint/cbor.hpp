#pragma once

#include <nlohmann/json.hpp>

#include "sim/work/bytes.hpp"

// CBOR (RFC 8949) is JSON in binary. It keeps every digit of a double, NaN and the infinities.

namespace fddisim::app::stored {

inline Bytes cbor_of(const nlohmann::json& json) {
  Bytes bytes;
  nlohmann::json::to_cbor(json, bytes);
  return bytes;
}

/// Throws nlohmann::json::exception.
inline nlohmann::json parse_cbor(const Bytes& bytes) { return nlohmann::json::from_cbor(bytes); }

}  // namespace fddisim::app::stored
