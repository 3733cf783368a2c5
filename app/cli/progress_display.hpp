#pragma once

#include <condition_variable>
#include <cstddef>
#include <memory>
#include <mutex>
#include <string>
#include <thread>

#include <spdlog/logger.h>
#include "app/cli/console.hpp"
#include "app/run/progress_text.hpp"
#include "app/run/runner.hpp"
#include "sim/stopwatch.hpp"

namespace fddisim::app {

/// Tells how a study is getting on: by a bar on a terminal, and otherwise by lines that come ever
/// more seldom. Quick work passes in silence. Times are those since the study began.
class ProgressDisplay final : public SweepListener {
 public:
  /// The warnings of points are logged only if no table will show them.
  ProgressDisplay(Console console, Verbosity verbosity, bool logs_point_warnings = false);
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay() override { end(); }

  /// Names the task that is starting, such as "point 2 of 9".
  void begin(std::string task, std::size_t tasks, Seconds now);
  /// Takes the bar away for good, so that results can be printed.
  void end();

  void point_starts(std::size_t index, std::size_t points, Seconds now) override;
  void round_ends(const Progress& progress, Seconds now) override;
  void decided(const std::string& decision) override { log(spdlog::level::debug, decision); }
  void point_warns(const std::string& warning) override;
  void note(const std::string& news) override { log(spdlog::level::info, news); }
  void warn(const std::string& warning) override {
    log(spdlog::level::warn, "warning: " + warning);
  }

 private:
  /// Logs a line. Warnings and decisions start with the name of the task.
  void log(spdlog::level::level_enum level, const std::string& text);
  void keep_showing();
  void erase_bar();

  Console console_;
  bool logs_point_warnings_;
  std::shared_ptr<spdlog::logger> logger_;

  std::mutex mutex_;
  std::condition_variable on_end_;
  bool ended_ = false;
  bool bar_shown_ = false;
  SweepStatus status_;
  Stopwatch since_news_;
  std::thread ticker_;
};

}  // namespace fddisim::app
