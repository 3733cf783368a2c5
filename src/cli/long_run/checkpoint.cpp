#include "cli/long_run/checkpoint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <system_error>
#include <tuple>
#include <utility>

#include "cli/files.hpp"
#include "cli/long_run/checkpoint_format.hpp"
#include "cli/outputs.hpp"
#include "config/node.hpp"
#include "report/version.hpp"

namespace fddisim::cli {
namespace {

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
      begun_by_(report::program_version()),
      identity_(std::move(identity)),
      warn_(std::move(warn)),
      pause_(shortest_pause) {}

std::vector<Record> Checkpoint::open() {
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
  write_file(path_, sealed(to_bytes(std::tie(begun_by_, identity_, records))));
}

std::vector<Record> Checkpoint::read() try {
  std::ifstream file(path_, std::ios::binary);
  if (!file) {
    throw std::system_error(errno, std::generic_category(), "cannot read " + path_);
  }
  SavedRun saved = read_checkpoint(file);
  if (const auto cause = difference(saved.identity, identity_)) {
    refuse("it is from a different experiment: " + *cause);
  }
  if (saved.begun_by != begun_by_) {
    begun_by_ = saved.begun_by;
    warn_(fmt::format("version {} of fddisim began {}, and its figures are kept as they are",
                      config::quoted(begun_by_), path_));
  }
  return std::move(saved.records);
} catch (const NoCheckpoint& cause) {
  refuse(cause.what());
}

void Checkpoint::refuse(const std::string& cause) const {
  throw UsageError(fmt::format(
      "cannot go on from {}: {}. The file is untouched; to start afresh, remove it or name another",
      path_, cause));
}

}  // namespace fddisim::cli
