#pragma once

#include <string>
#include <string_view>

// Writing files so that no failure, and no kill, harms what was there.

namespace fddisim::app {

/// Whether a path is a device or a pipe, such as /dev/null, which must be written to and not
/// replaced.
bool is_device(const std::string& path);

/// Whether writing to one would replace the other.
bool same_file(const std::string& one, const std::string& other);

/// Throws std::system_error if `write_file` is bound to fail.
void check_writable(const std::string& path);

/// Replaces a file in one step, once the new content is on the disk. It follows links, and keeps
/// the file's permissions. Throws std::system_error, and the old file is then whole.
void write_file(const std::string& path, std::string_view content);

}  // namespace fddisim::app
