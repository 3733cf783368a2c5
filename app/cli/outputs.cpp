#include "app/cli/outputs.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <ostream>
#include <system_error>
#include <utility>

#include "app/files.hpp"
#include "app/run/requests.hpp"

namespace fddisim::app {
namespace {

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

// /dev/stdout is only a link to the first, and a bare container may lack it.
constexpr const char* standard_output_path = "/dev/fd/1";
constexpr const char* standard_error_path = "/dev/fd/2";

bool names_standard_output(const std::string& path) {
  return path == standard_output || (!path.empty() && descriptor_of(path) == STDOUT_FILENO);
}

/// Whether an output ends up in the same stream as the table would, as /dev/fd/3 does after 3>&1.
bool takes_standard_output(const std::string& path) {
  return names_standard_output(path) ||
         (!path.empty() && is_device(path) && same_file(path, standard_output_path));
}

std::string path_of_output(const std::string& path) {
  return path == standard_output ? standard_output_path : path;
}

bool collide(const std::string& one, const std::string& other) {
  return !one.empty() && !other.empty() &&
         ((names_standard_output(one) && names_standard_output(other)) ||
          same_file(path_of_output(one), path_of_output(other)));
}

void refuse_if_input(const std::string& path, std::string_view shown,
                     const std::vector<std::string>& inputs) {
  for (const std::string& input : inputs) {
    if (same_file(path, input)) {
      throw UsageError(fmt::format(
          "{} is {}; write the results elsewhere", shown,
          input == inputs.front() ? "the experiment file" : "an input of the experiment"));
    }
  }
}

/// Replacing a file that the shell has redirected a stream to would lose all that is in it.
void refuse_if_redirected(std::string_view flag, const std::string& path) {
  for (const auto& [stream, name] : {std::pair(standard_output_path, "standard output"),
                                     std::pair(standard_error_path, "standard error")}) {
    if (!is_device(path) && same_file(path, stream)) {
      throw UsageError(fmt::format("{} and {} both go to {}; give each its own", flag, name, path));
    }
  }
}

}  // namespace

bool Outputs::shows_table() const {
  return std::ranges::none_of(
      formats, [&](const Format& format) { return takes_standard_output(this->*format.path); });
}

void Outputs::check(const std::vector<std::string>& inputs) const {
  check_checkpoint_path(checkpoint);
  refuse_if_input(standard_output_path, "standard output", inputs);
  std::vector<Format> all(formats.begin(), formats.end());
  all.push_back({"--checkpoint", &Outputs::checkpoint, nullptr});
  for (auto format = all.begin(); format != all.end(); ++format) {
    const std::string& path = this->*format->path;
    for (auto later = format + 1; later != all.end(); ++later) {
      if (collide(path, this->*later->path)) {
        throw UsageError(fmt::format("{} and {} both go to {}; give each its own", format->flag,
                                     later->flag,
                                     path == standard_output ? "standard output" : path));
      }
    }
    if (!path.empty() && !names_standard_output(path)) {
      refuse_if_input(path, path, inputs);
      refuse_if_redirected(format->flag, path);
      check_writable(path);
    }
  }
}

void Outputs::write(const Documents& documents, std::ostream& out) const {
  std::string failures;
  std::string_view printed = shows_table() ? documents.table : std::string_view();
  // Files come first, as a pipe may block, or end the program if its reader has left.
  auto in_order = formats;
  std::ranges::stable_partition(
      in_order, [&](const Format& format) { return !is_device(this->*format.path); });
  for (const Format& format : in_order) {
    const std::string& path = this->*format.path;
    const std::string& content = documents.*format.content;
    if (names_standard_output(path)) {
      printed = content;
    } else if (!path.empty()) {
      try {
        write_file(path, content);
      } catch (const std::system_error& error) {
        failures += fmt::format("{}{}", failures.empty() ? "" : "; ", error.what());
      }
    }
  }
  if (!(out << printed << std::flush) && failures.empty()) {
    failures = "cannot write to standard output";
  }
  if (!failures.empty()) {
    throw std::runtime_error(failures);
  }
}

}  // namespace fddisim::app
