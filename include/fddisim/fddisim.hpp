#pragma once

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
  /// All results, as `fddisim run` writes and prints them.
  std::string json;
  std::string csv;
  std::string text;
  /// The report with plots, as one page.
  std::string html;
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

  /// Runs every point, on all processors unless `threads` is positive. It prints nothing, writes no
  /// file and catches no signal.
  [[nodiscard]] Results run(int threads = 0) const;

 private:
  struct Content;
  explicit Study(std::shared_ptr<const Content> content);

  std::shared_ptr<const Content> content_;
};

}  // namespace fddisim::api
#pragma GCC visibility pop
