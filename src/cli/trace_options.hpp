#pragma once

#include <cstddef>
#include <string>

#include "analysis/study/trace.hpp"

namespace fddisim::cli {

/// The flags of `trace`, as they were typed.
struct TraceOptions {
  std::string from;
  std::string until;
  bool first_miss = false;
  /// Counted from 1.
  std::size_t point = 1;

  /// Throws UsageError or config::InputError.
  [[nodiscard]] TraceRequest request_for(const Point& traced) const;
};

}  // namespace fddisim::cli
