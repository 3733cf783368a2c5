#pragma once

#include <istream>
#include <stdexcept>
#include <string>

#include "app/checkpoint/saved_run.hpp"

// A checkpoint is a line with the format, the size and the checksum of the rest, and then a
// SavedRun in that format.

namespace fddisim::app {

/// The format that is written. New fields, keys and methods need no new format.
inline constexpr int checkpoint_format = 2;

/// Raise it whenever a step's recorded type, its random numbers or the order of steps changes. A
/// point that was under way at another revision then starts again.
inline constexpr int method_revision = 7;

/// The error for a file that is no readable checkpoint. Its text is the cause, such as "it is cut
/// off".
class NoCheckpoint : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Puts the line with the format, the size and the checksum before `rest`.
std::string sealed(const Bytes& rest, int format = checkpoint_format);

/// The content of the file.
std::string checkpoint_of(const SavedRun& saved);

/// Reads this format and all earlier ones. Throws NoCheckpoint.
SavedRun read_checkpoint(std::istream& file);

}  // namespace fddisim::app
