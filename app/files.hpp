#pragma once

#include <optional>
#include <string>
#include <string_view>

// Writing files so that no failure, and no kill, harms what was there.

namespace fddisim::app {

/// The file descriptor of this process that a path stands for, as /dev/stdout and /dev/fd/3 do.
std::optional<int> descriptor_of(const std::string& path);

/// Whether a path is a device, a pipe or a file descriptor, which must be written to and not
/// replaced.
bool is_device(const std::string& path);

/// Whether two paths lead to one file or pipe, which need not exist yet. A character device, such
/// as /dev/null or a terminal, keeps nothing, and so is never the same file.
bool same_file(const std::string& one, const std::string& other);

/// Throws std::system_error if `write_file` is bound to fail.
void check_writable(const std::string& path);

/// Replaces a file in one step, once the new content is on the disk. It follows links, and keeps
/// the file's permissions. Throws std::system_error, and the old file is then whole. What
/// `is_device` is written in place instead, and never truncated.
void write_file(const std::string& path, std::string_view content);

}  // namespace fddisim::app
