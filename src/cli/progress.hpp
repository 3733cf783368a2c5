#pragma once

#include <condition_variable>
#include <cstddef>
#include <memory>
#include <mutex>
#include <string>
#include <thread>

#include "cli/console.hpp"
#include "cli/progress_text.hpp"
#include "sim/stopwatch.hpp"

namespace spdlog {
class logger;
}

namespace fddisim::cli {

/// Tells how a study is getting on: by a bar on a terminal, and otherwise by lines that come ever
/// more seldom. Quick work passes in silence. Times are those since the study began.
class Progress {
 public:
  Progress(Console console, bool quiet, std::size_t tasks = 1);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { end(); }

  /// Names the task that is starting, such as "point 2 of 9".
  void begin(std::string task, Seconds now);
  void update(const Headway& headway, Seconds now);
  /// Takes the bar away for good, so that results can be printed.
  void end();

  void note(const std::string& news);
  /// Not held back by `quiet`.
  void warn(const std::string& warning);

 private:
  void keep_showing();
  void erase_bar();

  Console console_;
  std::shared_ptr<spdlog::logger> logger_;

  std::mutex mutex_;
  std::condition_variable on_end_;
  bool ended_ = false;
  bool bar_shown_ = false;
  Outlook outlook_;
  Stopwatch since_news_;
  std::thread shower_;
};

}  // namespace fddisim::cli
