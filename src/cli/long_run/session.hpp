#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/commands.hpp"
#include "cli/long_run/checkpoint.hpp"
#include "cli/long_run/signals.hpp"
#include "cli/progress.hpp"
#include "config/study_file.hpp"
#include "report/report.hpp"
#include "sim/workers.hpp"

namespace fddisim::cli {

/// What a session must know of a study of any kind.
struct Agenda {
  std::string_view command;
  ResultKind kind;
  const config::StudyFile& file;
  /// Those that the experiment names.
  std::vector<std::string> files;
  std::size_t points;
};

/// One process's run of a study: its threads, its place among the ranks, its checkpoint, Ctrl-C and
/// its progress.
class Session {
 public:
  /// Throws UsageError if the checkpoint is of no use.
  Session(const Agenda& agenda, const Options& options, Console console);

  /// Runs the point with this index, and returns its lists of warnings.
  using RunPoint = std::function<std::vector<std::vector<std::string>*>(std::size_t)>;
  /// Until all are done, or an interrupt comes. The last point then gets a warning of that.
  report::Timing run_points(const RunPoint& run_point);

  [[nodiscard]] const Runner& runner() const { return runner_; }
  [[nodiscard]] bool interrupted() const { return interrupted_; }

  /// Writes the results. Throws std::runtime_error if that fails, or if the last save did.
  void deliver(const Documents& documents);

 private:
  /// What the leader tells the other ranks.
  struct Briefing {
    Identity identity;
    std::vector<Record> past;
  };

  Workers gather_workers(const Agenda& agenda);
  Workers join_leader(const Agenda& agenda);

  const Options* options_;
  Console console_;
  std::size_t points_;
  Interrupt interrupt_;
  Signals signals_{interrupt_};
  Progress progress_;
  std::optional<Checkpoint> checkpoint_;
  Workers workers_;
  Runner runner_;
  bool interrupted_ = false;
};

}  // namespace fddisim::cli
