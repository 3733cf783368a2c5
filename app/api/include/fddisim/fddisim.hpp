#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

// The whole C++ API of fddisim: load a study, run it, and read the results. It needs C++17.

#pragma GCC visibility push(default)
namespace fddisim::api {

/// Such as "0.1.0".
std::string version();

/// A study that cannot be read. The text has the place, the cause and the likely fix.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A simulated figure, with its interval at the study's confidence. The value is NaN if nothing was
/// there to measure. If no rare event was seen, it is 0, and `high` is an upper bound.
struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;
};

/// The share of a flow's frames that miss a deadline.
struct Miss {
  /// "all" stands for all flows together.
  std::string flow;
  /// Empty for all flows if each has a deadline of its own.
  std::optional<double> deadline_s;
  Estimate probability;
};

/// A figure of a reliability study. It has a formula, a simulation, or both.
struct Figure {
  std::optional<double> formula;
  /// False if there is no formula, or if it is a bound, an approximation or a published variant.
  bool exact = false;
  std::optional<Estimate> simulated;
};

/// The chance that a network has failed.
struct Unreliability {
  /// Empty if nothing wears.
  std::optional<double> time_h;
  Figure probability;
};

/// The main results at one point of a sweep. What does not apply is empty.
struct Point {
  /// The sweep's keys, and their values here as YAML.
  std::map<std::string, std::string> parameters;
  /// It has reached its precision, and no cross-check disagrees. Read the warnings even so.
  bool satisfactory = false;
  std::vector<std::string> warnings;

  /// Of a ring that is not overloaded. All flows together come first.
  std::vector<Miss> misses;
  std::optional<Estimate> mean_wait_s;
  std::optional<Estimate> utilisation;
  /// The smallest deadline that meets the study's `target`.
  std::optional<Estimate> target_deadline_s;

  /// Of a network: its name, and its figures. Networks side by side are a point each.
  std::string network;
  std::vector<Unreliability> unreliability;
  std::optional<Figure> mttf_h;
  std::optional<Figure> unavailability;
};

struct Results {
  std::vector<Point> points;
  /// All results, as `fddisim run --verbose` writes and prints them.
  std::string json;
  std::string csv;
  std::string text;
  /// The report with plots, as one page.
  std::string html;
};

/// How a run stands. It is reported as each point starts, and after each round of its work.
struct Progress {
  /// The point under way, counted from 0, and how many the study has.
  std::size_t point = 0;
  std::size_t points = 0;
  /// The point's least precise figure so far, and the seconds that the point is likely to need
  /// still. Both are empty before its first round has ended.
  std::optional<Estimate> estimate;
  std::optional<double> seconds_left;
};

/// Asks a run to stop soon, and to return what it knows. Copies share one request.
class Cancellation {
 public:
  Cancellation();
  /// May be called from any thread, from a callback of the run, or from a signal handler.
  void request() const;

 private:
  friend class Study;
  struct State;
  std::shared_ptr<State> state_;
};

/// The callbacks may be empty. They are called on the thread that runs the study.
struct RunOptions {
  /// All processors are used unless it is positive.
  int threads = 0;
  /// Draw the report, for Results::html. Its picture of a typical miss takes a second or two.
  bool html = false;
  /// A file to save the work in as it goes. If it is there, the run goes on from it. It is the same
  /// as that of `fddisim run --checkpoint`.
  std::string checkpoint = {};
  Cancellation cancellation = {};
  std::function<void(const Progress&)> on_progress = {};
  /// Gets each decision of the method with its reason, and news and warnings of the checkpoint.
  std::function<void(const std::string&)> on_log = {};
};

/// What a point of a ring says to its `requirement` and its `find`.
struct Answer {
  /// "meets", "fails" or "undecided"; empty without a requirement.
  std::string verdict;
  /// The value that was found, in base units. It is NaN if no value meets the requirement.
  std::optional<Estimate> found;
};

struct RunResults : Results {
  /// The last point is then unfinished, and any after it are missing.
  bool cancelled = false;
  /// Why the last save of the checkpoint failed; empty if it did not.
  std::string checkpoint_error;
  /// One for each point of a ring, and none for a network.
  std::vector<Answer> answers;
};

/// An experiment that has been read and checked. Copies are cheap, and threads may share them.
class Study {
 public:
  /// Each is KEY=VALUE, as for `--set`.
  using Overrides = std::vector<std::string>;

  /// Throws InputError.
  static Study load(const std::string& path, const Overrides& overrides = {});
  /// The same for YAML text. Files that it names are relative to the working directory.
  static Study parse(const std::string& yaml, const Overrides& overrides = {});

  /// Runs every point. It prints nothing, catches no signal, and writes no file but the checkpoint.
  /// Throws InputError if that is not one of this study, and std::system_error if it cannot be
  /// made.
  [[nodiscard]] RunResults run_with(const RunOptions& options) const;
  /// The same with this number of threads, and with the report.
  [[nodiscard]] Results run(int threads = 0) const;

 private:
  struct Content;
  explicit Study(std::shared_ptr<const Content> content);

  std::shared_ptr<const Content> content_;
};

}  // namespace fddisim::api
#pragma GCC visibility pop
