#pragma once

#include <istream>
#include <stdexcept>
#include <string>
#include <vector>

#include "cli/long_run/identity.hpp"
#include "sim/work/team.hpp"

// A checkpoint is a line with the format version, the size and the checksum of the rest, and then
// a `SavedRun` as `to_bytes` writes it.

namespace fddisim::cli {

/// Raise it whenever the file's layout, a recorded type or the order of steps changes, and go on
/// reading the older formats: tests/stored has files of each.
inline constexpr int checkpoint_format = 1;

struct SavedRun {
  /// The version of fddisim that began the run.
  std::string begun_by;
  Identity identity;
  std::vector<Record> records;
};

/// Its text is the cause, such as "it is cut off".
class NoCheckpoint : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Puts the first line before the rest.
std::string sealed(const Bytes& rest);

/// Throws NoCheckpoint.
SavedRun read_checkpoint(std::istream& file);

}  // namespace fddisim::cli
