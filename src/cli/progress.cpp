#include "cli/progress.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/ostream_sink.h>

#include <algorithm>
#include <ostream>
#include <utility>

namespace fddisim::cli {
namespace {

constexpr std::string_view erase_line = "\r\033[K";
// A line that wrapped on a narrow terminal could not be drawn again.
constexpr std::string_view stop_wrapping = "\033[?7l";
constexpr std::string_view wrap_again = "\033[?7h";

}  // namespace

Progress::Progress(Console console, bool quiet, std::size_t tasks)
    : console_(console),
      logger_(std::make_shared<spdlog::logger>(
          "fddisim", std::make_shared<spdlog::sinks::ostream_sink_st>(console.log, true))) {
  logger_->set_pattern("[%T] %v");
  logger_->set_level(quiet ? spdlog::level::warn : spdlog::level::info);
  outlook_.tasks = tasks;
  if (!quiet) {
    shower_ = std::thread([this] { keep_showing(); });
  }
}

void Progress::begin(std::string task, Seconds now) {
  const std::scoped_lock lock(mutex_);
  outlook_ = {std::move(task), outlook_.number + 1, outlook_.tasks, now, now};
  since_news_ = {};
}

void Progress::update(const Headway& headway, Seconds now) {
  const std::scoped_lock lock(mutex_);
  outlook_.headway = headway;
  outlook_.heard = now;
  since_news_ = {};
}

void Progress::end() {
  {
    const std::scoped_lock lock(mutex_);
    ended_ = true;
    erase_bar();
  }
  on_end_.notify_one();
  if (shower_.joinable()) {
    shower_.join();
  }
}

void Progress::note(const std::string& news) {
  const std::scoped_lock lock(mutex_);
  erase_bar();
  logger_->info(news);
}

void Progress::warn(const std::string& warning) {
  const std::scoped_lock lock(mutex_);
  erase_bar();
  logger_->warn(outlook_.task + (outlook_.task.empty() ? "" : ": ") + "warning: " + warning);
}

void Progress::keep_showing() {
  const Stopwatch age;
  const auto pause = [&] {
    return console_.terminal ? Seconds{0.25}
                             : std::clamp(age.elapsed() / 5, Seconds{2}, Seconds{600});
  };
  std::unique_lock lock(mutex_);
  while (!on_end_.wait_for(lock, pause(), [&] { return ended_; })) {
    if (outlook_.number == 0) {
      continue;
    }
    const Seconds now = outlook_.heard + since_news_.elapsed();
    if (console_.terminal) {
      console_.log << fmt::format("{}{}{} {}{}", erase_line, stop_wrapping, outlook_.bar(now),
                                  outlook_.text(now), wrap_again)
                   << std::flush;
      bar_shown_ = true;
    } else {
      logger_->info(outlook_.text(now));
    }
  }
}

void Progress::erase_bar() {
  if (std::exchange(bar_shown_, false)) {
    console_.log << erase_line << std::flush;
  }
}

}  // namespace fddisim::cli
