#pragma once

#include <iosfwd>
#include <memory>
#include <string>

#include "analysis/statistics/ratio.hpp"
#include "sim/stopwatch.hpp"

namespace spdlog {
class logger;
}

namespace fddisim::cli {

/// Tells how a study is getting on. Quick work passes in silence.
class Progress {
 public:
  Progress(std::ostream& log, bool quiet);

  /// Names the work that is starting, such as "point 2 of 9".
  void begin(std::string task);
  /// The task's least precise estimate so far.
  void update(const Estimate& estimate);
  /// Not held back by `quiet`.
  void warn(const std::string& warning);

 private:
  bool due();

  std::shared_ptr<spdlog::logger> logger_;
  std::string task_;
  Stopwatch since_last_line_;
};

}  // namespace fddisim::cli
