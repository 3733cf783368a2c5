#include "app/checkpoint/results.hpp"

#include "app/checkpoint/cbor.hpp"
#include "app/checkpoint/result_fields.hpp"
#include "app/checkpoint/upgrades.hpp"

namespace fddisim::app {

Bytes stored_result(ResultKind kind, const Bytes& journal_form) {
  return stored::cbor_of(
      kind == ResultKind::ring
          ? stored::encode(from_bytes<PointResult>(journal_form))
          : stored::encode(from_bytes<reliability::NetworkResult>(journal_form)));
}

Bytes journal_result(ResultKind kind, const Bytes& stored_form) try {
  stored::Json result = stored::parse_cbor(stored_form);
  stored::upgrade(result, stored::upgrades_of(kind));
  return kind == ResultKind::ring ? to_bytes(stored::decode<PointResult>(result))
                                  : to_bytes(stored::decode<reliability::NetworkResult>(result));
} catch (const stored::Json::exception&) {
  throw FormatMismatch();
} catch (const std::invalid_argument&) {
  throw FormatMismatch();
}

}  // namespace fddisim::app
