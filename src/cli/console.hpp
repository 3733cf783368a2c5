#pragma once

#include <iosfwd>

namespace fddisim::cli {

/// Results go to `out`; progress, warnings and errors go to `log`.
struct Console {
  std::ostream& out;
  std::ostream& log;
  /// `log` is a terminal, on which a line can be drawn again.
  bool terminal = false;
};

}  // namespace fddisim::cli
