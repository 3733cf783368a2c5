#include "cli/outputs.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <system_error>

namespace fddisim::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view standard_output = "-";

struct Format {
  std::string_view flag;
  std::string Outputs::*path;
  std::string Documents::*content;
};

constexpr std::array formats{Format{"--json", &Outputs::json, &Documents::json},
                             Format{"--csv", &Outputs::csv, &Documents::csv},
                             Format{"--html", &Outputs::html, &Documents::html},
                             Format{"--pcap", &Outputs::pcap, &Documents::pcap}};

bool is_file(const std::string& path) { return !path.empty() && path != standard_output; }

/// Such as /dev/null or a pipe, which must be written to and not replaced.
bool is_device(const fs::path& path) {
  std::error_code ignored;
  return fs::is_other(path, ignored);
}

/// Follows links, so that it is their target that gets replaced.
fs::path target_of(const std::string& path) {
  std::error_code error;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(path), error);
  return error ? fs::absolute(path) : resolved;
}

bool same_file(const std::string& one, const std::string& other) {
  std::error_code ignored;
  return is_file(one) && is_file(other) && !is_device(one) &&
         (target_of(one) == target_of(other) || fs::equivalent(one, other, ignored));
}

std::string cannot_write(const std::string& path, int error) {
  return fmt::format("cannot write {}: {}", path, std::generic_category().message(error));
}

void check_writable(const std::string& path) {
  const fs::path target = target_of(path);
  std::error_code ignored;
  if (fs::is_directory(target, ignored)) {
    throw std::runtime_error(cannot_write(path, EISDIR));
  }
  if ((fs::exists(path, ignored) && access(path.c_str(), W_OK) != 0) ||
      (!is_device(path) && access((target.parent_path() / ".").c_str(), W_OK) != 0)) {
    throw std::runtime_error(cannot_write(path, errno));
  }
}

/// Replaces a file in one step, so that a failure leaves the old one whole. Returns an errno.
int write_file(const std::string& path, const std::string& content) {
  const bool in_place = is_device(path);
  const fs::path target = target_of(path);
  const fs::path draft = in_place ? path : fmt::format("{}.{}.part", target.string(), getpid());
  errno = 0;
  std::ofstream stream(draft, std::ios::binary);
  stream << content;
  stream.close();
  std::error_code error(stream ? 0 : std::max(errno, 1), std::generic_category());
  if (!in_place) {
    if (!error) {
      fs::rename(draft, target, error);
    }
    std::error_code ignored;
    fs::remove(draft, ignored);
  }
  return error.value();
}

}  // namespace

bool Outputs::shows_table() const {
  return std::ranges::none_of(
      formats, [&](const Format& format) { return this->*format.path == standard_output; });
}

void Outputs::check(const std::vector<std::string>& inputs) const {
  for (const auto* format = formats.begin(); format != formats.end(); ++format) {
    const std::string& path = this->*format->path;
    for (const auto* later = format + 1; later != formats.end(); ++later) {
      const std::string& other = this->*later->path;
      if (same_file(path, other) || (path == standard_output && other == standard_output)) {
        throw UsageError(fmt::format("{} and {} both go to {}; give each its own", format->flag,
                                     later->flag, path));
      }
    }
    for (const std::string& input : inputs) {
      if (same_file(path, input)) {
        throw UsageError(fmt::format(
            "{} is {}; write the results elsewhere", path,
            input == inputs.front() ? "the experiment file" : "an input of the experiment"));
      }
    }
    if (is_file(path)) {
      check_writable(path);
    }
  }
}

void Outputs::write(const Documents& documents, std::ostream& out) const {
  std::string failures;
  const std::string* printed = &documents.table;
  for (const Format& format : formats) {
    const std::string& path = this->*format.path;
    const std::string& content = documents.*format.content;
    if (path == standard_output) {
      printed = &content;
    } else if (const int error = is_file(path) ? write_file(path, content) : 0; error != 0) {
      failures += (failures.empty() ? "" : "; ") + cannot_write(path, error);
    }
  }
  if (!(out << *printed << std::flush) && failures.empty()) {
    failures = "cannot write to standard output";
  }
  if (!failures.empty()) {
    throw std::runtime_error(failures);
  }
}

}  // namespace fddisim::cli
