#include "app/checkpoint/checkpoint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <system_error>
#include <utility>

#include "app/checkpoint/checkpoint_format.hpp"
#include "app/files.hpp"
#include "app/usage_error.hpp"
#include "config/node.hpp"
#include "report/version.hpp"

namespace fddisim::app {
namespace {

// A kill loses a twentieth of the time that this process has run, within these limits.
constexpr double share_at_risk = 0.05;
constexpr Seconds shortest_pause{0.05};
constexpr Seconds longest_pause{30};
/// The most time that saving may take, as a share of the run. A slow disk lengthens the pause.
constexpr double most_time_in_saves = 0.04;

}  // namespace

Checkpoint::Checkpoint(std::string path, Identity identity, ResultKind kind,
                       std::function<void(const std::string&)> warn)
    : path_(std::move(path)),
      kind_(kind),
      saved_{.begun_by = std::string(report::program_version()),
             .identity = std::move(identity),
             .revision = method_revision},
      warn_(std::move(warn)),
      pause_(shortest_pause) {}

std::vector<Record> Checkpoint::open() {
  if (is_device(path_)) {
    refuse("it is no ordinary file");
  }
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

void Checkpoint::write(const std::vector<Record>& records) {
  auto next = records.begin() + std::ssize(saved_.finished);
  for (; next != records.end() && next->depth == 0; ++next) {
    saved_.finished.push_back({next->name, next->time, stored_result(kind_, next->result)});
  }
  saved_.under_way = next == records.end() ? Bytes() : to_bytes(std::vector(next, records.end()));
  write_file(path_, checkpoint_of(saved_));
}

std::vector<Record> Checkpoint::read() try {
  std::ifstream file(path_, std::ios::binary);
  if (!file) {
    throw std::system_error(errno, std::generic_category(), "cannot read " + path_);
  }
  SavedRun found = read_checkpoint(file);
  if (const auto cause = difference(found.identity, saved_.identity)) {
    refuse("it is from a different experiment: " + *cause);
  }
  std::vector<Record> records;
  records.reserve(found.finished.size());
  for (const auto& [name, time, result] : found.finished) {
    records.push_back({.name = name, .time = time, .result = journal_result(kind_, result)});
  }
  if (!found.under_way.empty() && found.revision == method_revision) {
    std::ranges::move(from_bytes<std::vector<Record>>(found.under_way),
                      std::back_inserter(records));
  } else if (!found.under_way.empty()) {
    warn_(fmt::format(
        "the point that was under way in {} starts again, because the methods of this fddisim "
        "cannot go on with it; finished points keep their figures",
        path_));
  }
  if (!records.empty() && found.begun_by != saved_.begun_by) {
    saved_.begun_by = found.begun_by;
    warn_(fmt::format("version {} of fddisim began {}, and its figures are kept as they are",
                      config::quoted(found.begun_by), path_));
  }
  saved_.finished = std::move(found.finished);
  return records;
} catch (const NoCheckpoint& cause) {
  refuse(cause.what());
} catch (const FormatMismatch&) {
  refuse("it holds results that this fddisim cannot read, perhaps those of a later version");
}

void Checkpoint::refuse(const std::string& cause) const {
  throw UsageError(fmt::format(
      "cannot go on from {}: {}. The file is untouched; to start afresh, remove it or name another",
      path_, cause));
}

}  // namespace fddisim::app
