#include "app/cli/outputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <ostream>
#include <system_error>

#include "app/files.hpp"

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

bool is_file(const std::string& path) { return !path.empty() && path != standard_output; }

bool collide(const std::string& one, const std::string& other) {
  return is_file(one) && is_file(other) ? same_file(one, other)
                                        : one == standard_output && other == standard_output;
}

}  // namespace

bool Outputs::shows_table() const {
  return std::ranges::none_of(
      formats, [&](const Format& format) { return this->*format.path == standard_output; });
}

void Outputs::check(const std::vector<std::string>& inputs) const {
  if (checkpoint == standard_output || is_device(checkpoint)) {
    throw UsageError("--checkpoint needs an ordinary file, which can be read again");
  }
  std::vector<Format> all(formats.begin(), formats.end());
  all.push_back({"--checkpoint", &Outputs::checkpoint, nullptr});
  for (auto format = all.begin(); format != all.end(); ++format) {
    const std::string& path = this->*format->path;
    for (auto later = format + 1; later != all.end(); ++later) {
      if (collide(path, this->*later->path)) {
        throw UsageError(fmt::format("{} and {} both go to {}; give each its own", format->flag,
                                     later->flag, path));
      }
    }
    if (!is_file(path)) {
      continue;
    }
    for (const std::string& input : inputs) {
      if (same_file(path, input)) {
        throw UsageError(fmt::format(
            "{} is {}; write the results elsewhere", path,
            input == inputs.front() ? "the experiment file" : "an input of the experiment"));
      }
    }
    check_writable(path);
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
    } else if (is_file(path)) {
      try {
        write_file(path, content);
      } catch (const std::system_error& error) {
        failures += fmt::format("{}{}", failures.empty() ? "" : "; ", error.what());
      }
    }
  }
  if (!(out << *printed << std::flush) && failures.empty()) {
    failures = "cannot write to standard output";
  }
  if (!failures.empty()) {
    throw std::runtime_error(failures);
  }
}

}  // namespace fddisim::app
