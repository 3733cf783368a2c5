#include "cli/progress.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/ostream_sink.h>

#include <utility>

#include "analysis/wording.hpp"

namespace fddisim::cli {

Progress::Progress(std::ostream& log, bool quiet)
    : logger_(std::make_shared<spdlog::logger>(
          "fddisim", std::make_shared<spdlog::sinks::ostream_sink_st>(log, true))) {
  logger_->set_pattern("[%T] %v");
  logger_->set_level(quiet ? spdlog::level::warn : spdlog::level::info);
}

void Progress::begin(std::string task) {
  task_ = std::move(task);
  if (due()) {
    logger_->info("{}", task_);
  }
}

void Progress::update(const Estimate& estimate) {
  if (!due()) {
    return;
  }
  if (estimate.value > 0) {
    logger_->info("{}: {:.3e} +- {}", task_, estimate.value,
                  percent_text(estimate.relative_width()));
  } else {
    logger_->info("{}: nothing seen yet, below {:.1e}", task_, estimate.high);
  }
}

void Progress::warn(const std::string& warning) {
  logger_->warn("{}: warning: {}", task_, warning);
}

bool Progress::due() {
  constexpr Seconds pause{2};
  if (since_last_line_.elapsed() < pause) {
    return false;
  }
  since_last_line_ = {};
  return true;
}

}  // namespace fddisim::cli
