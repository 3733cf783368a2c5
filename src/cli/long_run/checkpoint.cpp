#include "cli/long_run/checkpoint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <system_error>
#include <tuple>
#include <utility>

#include "cli/files.hpp"
#include "cli/outputs.hpp"

// The file is a line with the format version, the size and the checksum of the rest, and then the
// identity and the records as `to_bytes` writes them.

namespace fddisim::cli {
namespace {

constexpr std::string_view magic = "fddisim checkpoint ";

// A kill loses a twentieth of the time that this process has run, within these limits.
constexpr double share_at_risk = 0.05;
constexpr Seconds shortest_pause{0.05};
constexpr Seconds longest_pause{30};
/// On a slow disk, the pause is longer still.
constexpr double most_time_in_saves = 0.04;

}  // namespace

Checkpoint::Checkpoint(std::string path, Identity identity,
                       std::function<void(const std::string&)> warn)
    : path_(std::move(path)),
      identity_(std::move(identity)),
      warn_(std::move(warn)),
      pause_(shortest_pause) {}

std::vector<Record> Checkpoint::open() const {
  if (std::filesystem::exists(path_)) {
    return read();
  }
  write({});
  return {};
}

void Checkpoint::save(const std::vector<Record>& records) {
  const Stopwatch saving;
  try {
    write(records);
    failure_.reset();
  } catch (const std::system_error& error) {
    if (!std::exchange(failure_, error.what())) {
      warn_(*failure_ + "; the run goes on, and the checkpoint stays as it was");
    }
  }
  pause_ = std::max(std::clamp(share_at_risk * age_.elapsed(), shortest_pause, longest_pause),
                    saving.elapsed() / most_time_in_saves);
  since_save_ = {};
}

void Checkpoint::write(const std::vector<Record>& records) const {
  const Bytes body = to_bytes(std::tie(identity_, records));
  write_file(
      path_,
      fmt::format("{}{} {} {}\n", magic, format_version, body.size(), checksum_of(body)) + body);
}

std::vector<Record> Checkpoint::read() const {
  std::ifstream file(path_, std::ios::binary);
  if (!file) {
    throw std::system_error(errno, std::generic_category(), "cannot read " + path_);
  }
  std::string start(magic.size(), '\0');
  start.resize(static_cast<std::size_t>(file.read(start.data(), std::ssize(start)).gcount()));
  if (!magic.starts_with(start)) {
    refuse("it is not a checkpoint of fddisim");
  }
  int version = 0;
  if (file >> version && version != format_version) {
    refuse(
        fmt::format("it has format {}, and this fddisim reads format {}", version, format_version));
  }
  std::size_t size = 0;
  std::uint32_t checksum = 0;
  if (!(file >> size >> checksum) || file.get() != '\n') {
    refuse(start.empty() ? "it is empty" : file.eof() ? "it is cut off" : "it is damaged");
  }
  std::ostringstream rest;
  rest << file.rdbuf();
  const std::string_view body = rest.view();
  if (body.size() < size) {
    refuse(fmt::format("it is cut off, and lacks {} bytes", size - body.size()));
  }
  if (body.size() > size || checksum_of(body) != checksum) {
    refuse("it is damaged");
  }
  auto [identity, records] = from_bytes<std::pair<Identity, std::vector<Record>>>(body);
  if (const auto cause = difference(identity, identity_)) {
    refuse("it is from a different experiment: " + *cause);
  }
  return std::move(records);
}

void Checkpoint::refuse(const std::string& cause) const {
  throw UsageError(fmt::format(
      "cannot go on from {}: {}. The file is untouched; to start afresh, remove it or name another",
      path_, cause));
}

}  // namespace fddisim::cli
