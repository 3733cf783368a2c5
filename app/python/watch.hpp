#pragma once

#include <cstddef>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "app/run/progress_text.hpp"
#include "app/run/runner.hpp"

namespace fddisim::python {

/// What a thread that waits knows of a run on another thread, and its way to stop it. The run only
/// leaves news here, so it never needs the interpreter's lock.
class Watch final : public app::SweepListener {
 public:
  struct Line {
    /// The name of a level in Python's `logging`.
    std::string level;
    std::string text;
  };

  struct Reading {
    app::SweepStatus status;
    /// The time since the study began.
    Seconds now;
  };

  Interrupt& interrupt() { return interrupt_; }

  /// Empty until the first point starts.
  std::optional<Reading> reading() const {
    const std::scoped_lock lock(mutex_);
    return status_.number == 0
               ? std::nullopt
               : std::optional(Reading{status_, status_.heard + since_news_.elapsed()});
  }

  /// The lines that have been logged since the last call.
  std::vector<Line> take_log() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(log_, {});
  }

  void point_starts(std::size_t index, std::size_t points, Seconds now) override {
    const std::scoped_lock lock(mutex_);
    status_ = {app::point_name(index, points), index + 1, points, now, now};
    since_news_ = {};
  }

  void round_ends(const Progress& progress, Seconds now) override {
    const std::scoped_lock lock(mutex_);
    status_.progress = progress;
    status_.heard = now;
    since_news_ = {};
  }

  void decided(const std::string& decision) override { log("DEBUG", decision); }
  void note(const std::string& news) override { log("INFO", news); }
  void warn(const std::string& warning) override { log("WARNING", warning); }

 private:
  void log(const char* level, const std::string& text) {
    const std::scoped_lock lock(mutex_);
    log_.push_back({level, status_.task.empty() ? text : status_.task + ": " + text});
  }

  Interrupt interrupt_;
  mutable std::mutex mutex_;
  app::SweepStatus status_;
  Stopwatch since_news_;
  std::vector<Line> log_;
};

}  // namespace fddisim::python
