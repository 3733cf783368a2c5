#pragma once

#include "sim/work/bytes.hpp"

// The result of a finished point in its two forms. A journal has it as `to_bytes` writes it, which
// only the same build can read. A checkpoint has it as CBOR with named fields.

namespace fddisim::app {

/// What the points of a study yield: a PointResult, or a NetworkResult. A comparison is worked out
/// again from the PointResult of each of its methods.
enum class ResultKind { ring, network };

Bytes stored_result(ResultKind kind, const Bytes& journal_form);

/// Upgrades the result of an earlier version. Throws FormatMismatch if it is no result of this
/// kind.
Bytes journal_result(ResultKind kind, const Bytes& stored_form);

}  // namespace fddisim::app
