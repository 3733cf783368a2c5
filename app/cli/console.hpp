#pragma once

#include <iosfwd>

namespace fddisim::app {

/// What the log shows: only warnings; progress too; or also each decision of the method.
enum class Verbosity { quiet, normal, verbose };

/// Results go to `out`; progress, warnings and errors go to `log`.
struct Console {
  std::ostream& out;
  std::ostream& log;
  /// `log` is a terminal, on which a line can be drawn again.
  bool terminal = false;
};

}  // namespace fddisim::app
