#include "app/cli/progress_display.hpp"

#include <spdlog/sinks/ostream_sink.h>

#include <algorithm>
#include <ostream>
#include <utility>

namespace fddisim::app {
namespace {

constexpr std::string_view erase_line = "\r\033[K";
// A line that wrapped on a narrow terminal could not be drawn again.
constexpr std::string_view stop_wrapping = "\033[?7l";
constexpr std::string_view wrap_again = "\033[?7h";

}  // namespace

ProgressDisplay::ProgressDisplay(Console console, Verbosity verbosity, bool logs_point_warnings)
    : console_(console),
      logs_point_warnings_(logs_point_warnings),
      logger_(std::make_shared<spdlog::logger>(
          "fddisim", std::make_shared<spdlog::sinks::ostream_sink_st>(console.log, true))) {
  logger_->set_pattern("[%T] %v");
  constexpr std::array levels = {spdlog::level::warn, spdlog::level::info, spdlog::level::debug};
  logger_->set_level(levels.at(static_cast<std::size_t>(verbosity)));
  if (verbosity != Verbosity::quiet) {
    ticker_ = std::thread([this] { keep_showing(); });
  }
}

void ProgressDisplay::begin(std::string task, std::size_t tasks, Seconds now) {
  const std::scoped_lock lock(mutex_);
  status_ = {std::move(task), status_.number + 1, tasks, now, now};
  since_news_ = {};
}

void ProgressDisplay::point_starts(std::size_t index, std::size_t points, Seconds now) {
  begin(point_name(index, points), points, now);
}

void ProgressDisplay::round_ends(const Progress& progress, Seconds now) {
  const std::scoped_lock lock(mutex_);
  status_.progress = progress;
  status_.heard = now;
  since_news_ = {};
}

void ProgressDisplay::end() {
  {
    const std::scoped_lock lock(mutex_);
    ended_ = true;
    erase_bar();
  }
  on_end_.notify_one();
  if (ticker_.joinable()) {
    ticker_.join();
  }
}

void ProgressDisplay::point_warns(const std::string& warning) {
  if (logs_point_warnings_) {
    warn(warning);
  }
}

void ProgressDisplay::log(spdlog::level::level_enum level, const std::string& text) {
  const std::scoped_lock lock(mutex_);
  if (logger_->should_log(level)) {
    erase_bar();
    logger_->log(level, status_.task.empty() || level == spdlog::level::info
                            ? text
                            : status_.task + ": " + text);
  }
}

void ProgressDisplay::keep_showing() {
  const Stopwatch age;
  // A bar is redrawn in place, but lines stay in the log, so they thin out as the run ages.
  constexpr Seconds redraw{0.25};
  const auto pause = [&] {
    return console_.terminal ? redraw : std::clamp(age.elapsed() / 5, Seconds{2}, Seconds{600});
  };
  std::unique_lock lock(mutex_);
  while (!on_end_.wait_for(lock, pause(), [&] { return ended_; })) {
    if (status_.number == 0) {
      continue;
    }
    const Seconds now = status_.heard + since_news_.elapsed();
    if (console_.terminal) {
      console_.log << fmt::format("{}{}{} {}{}", erase_line, stop_wrapping, status_.bar(now),
                                  status_.text(now), wrap_again)
                   << std::flush;
      bar_shown_ = true;
    } else {
      logger_->info(status_.text(now));
    }
  }
}

void ProgressDisplay::erase_bar() {
  if (std::exchange(bar_shown_, false)) {
    console_.log << erase_line << std::flush;
  }
}

}  // namespace fddisim::app
