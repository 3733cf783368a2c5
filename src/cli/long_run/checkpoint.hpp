#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cli/long_run/identity.hpp"
#include "sim/stopwatch.hpp"
#include "sim/work/journal.hpp"

namespace fddisim::cli {

/// A study's journal in a file, which is replaced in one step each time.
class Checkpoint final : public Keeper {
 public:
  /// `warn` hears of a file from another version of fddisim, and of a save that fails, once in a
  /// row. The run goes on, and so do the attempts.
  Checkpoint(std::string path, Identity identity, std::function<void(const std::string&)> warn);

  /// The records in the file, which is made if there is none. Throws UsageError, and leaves the
  /// file alone, unless it is a whole checkpoint of this very run.
  [[nodiscard]] std::vector<Record> open();

  [[nodiscard]] bool due() const override { return since_save_.elapsed() >= pause_; }
  void save(const std::vector<Record>& records) override;

  /// Why the last save failed, if it did.
  [[nodiscard]] const std::optional<std::string>& failure() const { return failure_; }
  /// Throws the UsageError.
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  [[nodiscard]] std::vector<Record> read();
  void write(const std::vector<Record>& records) const;

  std::string path_;
  std::string begun_by_;
  Identity identity_;
  std::function<void(const std::string&)> warn_;
  std::optional<std::string> failure_;
  Stopwatch age_;
  Stopwatch since_save_;
  Seconds pause_;
};

}  // namespace fddisim::cli
