#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>
#include "analysis/reliability/study/study.hpp"
#include "config/study_file.hpp"
#include "report/reliability/network_report.hpp"
#include "sim/cluster/follower.hpp"
#include "sim/cluster/leader.hpp"

// Runs a study's sweep, for the command line, the C++ API and the Python package.

namespace fddisim::app {

/// A study of either kind, with all its points read and checked.
struct LoadedStudy {
  /// Throws config::InputError.
  explicit LoadedStudy(config::StudyFile own_file);

  config::StudyFile file;
  std::variant<Experiment, reliability::NetworkStudy> content;
  /// The data files that it names.
  std::vector<std::string> inputs;
};

/// This process's place among the ranks. Alone, it neither leads nor follows.
struct RankRole {
  int ranks = 1;
  int ranks_on_machine = 1;
  Leader* leader = nullptr;
  Follower* follower = nullptr;
  /// What a follower has from the leader.
  std::string_view briefing = {};
};

/// Hears how a sweep is going, on the thread that runs it. Times are those since the study began,
/// with the time before a resume.
class SweepListener {
 public:
  virtual ~SweepListener() = default;

  /// `index` counts from 0.
  virtual void point_starts(std::size_t /*index*/, std::size_t /*points*/, Seconds /*now*/) {}
  virtual void round_ends(const Progress& /*progress*/, Seconds /*now*/) {}
  /// A decision of the method, with its reason.
  virtual void decided(const std::string& /*decision*/) {}
  /// A warning of the point that has just ended. Its result has it too.
  virtual void point_warns(const std::string& /*warning*/) {}
  /// News and warnings about the checkpoint.
  virtual void note(const std::string& /*news*/) {}
  virtual void warn(const std::string& /*warning*/) {}
};

/// The most threads that may be asked for.
inline constexpr int most_threads = 4096;

struct SweepOptions {
  int threads = 1;
  /// The file to save the work in, and to go on from; empty for none.
  std::string checkpoint = {};
  /// Run each point of a ring by several methods.
  bool compare = false;
  RankRole role = {};
  /// See report::Report.
  bool all_tables = true;
};

/// A command's results in each format. Those that nobody asked for may be empty.
struct Documents {
  std::string table;
  std::string json = {};
  std::string csv = {};
  std::string html = {};
  std::string pcap = {};
};

struct SweepResult {
  std::variant<report::RunReport, report::CompareReport, report::NetworkReport> report;
  /// If the run was interrupted, its last point is unfinished, and any after it are missing.
  bool interrupted = false;
  /// Every point is answered, and no cross-check disagrees.
  bool satisfactory = true;
  /// Why the last save of the checkpoint failed, if it did.
  std::optional<std::string> checkpoint_failure = {};

  /// The text, the JSON and the CSV; and the HTML report if it is given a title.
  [[nodiscard]] Documents documents(const std::optional<std::string>& html_title) const;
};

/// Runs the points of a study in order, until all are done or the interrupt is raised. It prints
/// nothing and catches no signal. Throws UsageError if the checkpoint is of no use.
SweepResult run_sweep(const LoadedStudy& study, const SweepOptions& options, Interrupt& interrupt,
                      SweepListener& listener);

/// Searches for the typical miss that the page of a ring's run shows. It changes no figure, takes a
/// second or two, and ends early if the interrupt is raised. Other results stay as they are.
void add_typical_miss(const LoadedStudy& study, Interrupt& interrupt, SweepResult& result);

/// What `check` says of a study, as text and JSON.
Documents review(const LoadedStudy& study);

}  // namespace fddisim::app
