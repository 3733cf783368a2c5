#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "app/checkpoint/saved_run.hpp"
#include "sim/stopwatch.hpp"
#include "sim/work/journal.hpp"

namespace fddisim::app {

/// A study's journal in a file, which is replaced in one step each time. Every record of depth 0
/// must be the result of a point.
class Checkpoint final : public JournalStore {
 public:
  /// `warn` hears of a file from another version of fddisim, of a point that must start again, and
  /// of a save that fails, once in a row. The run goes on, and so do the attempts.
  Checkpoint(std::string path, Identity identity, ResultKind kind,
             std::function<void(const std::string&)> warn);

  /// The records in the file, which is made if there is none. Throws UsageError, and leaves the
  /// file alone, unless it is a whole checkpoint of this very run.
  [[nodiscard]] std::vector<Record> open();

  [[nodiscard]] bool due() const override { return since_save_.elapsed() >= pause_; }
  void save(const std::vector<Record>& records) override;

  /// Why the last save failed, if it did.
  [[nodiscard]] const std::optional<std::string>& failure() const { return failure_; }
  /// Throws a UsageError which says that the run cannot go on from this file, and why.
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  [[nodiscard]] std::vector<Record> read();
  void write(const std::vector<Record>& records);

  std::string path_;
  ResultKind kind_;
  /// The file's content as last read or written, kept so that a finished point is converted only
  /// once.
  SavedRun saved_;
  std::function<void(const std::string&)> warn_;
  std::optional<std::string> failure_;
  Stopwatch age_;
  Stopwatch since_save_;
  Seconds pause_;
};

}  // namespace fddisim::app
