#include "app/run/progress_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/wording.hpp"

namespace fddisim::app {
namespace {

/// When the task under way is likely to end.
Seconds end_of_task(const SweepStatus& status, Seconds now) {
  const auto earlier = static_cast<double>(status.number - 1);
  return std::max(now, status.progress ? status.heard + status.progress->time_left
                                       : status.begun + status.begun / std::max(earlier, 1.0));
}

std::string rough_text(Seconds time) {
  const double seconds = std::max(std::ceil(in_seconds(time)), 1.0);
  if (seconds < 100) {
    return fmt::format("{:.0f} s", seconds);
  }
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60)
                        : fmt::format("{:.1f} h", seconds / 3600);
}

std::string estimate_so_far(const Estimate& estimate) {
  if (estimate.relative_width() <= 1) {
    return fmt::format("{:.3e} +- {}", estimate.value, percent_text(estimate.relative_width()));
  }
  return std::isfinite(estimate.high) ? fmt::format("below {:.1e}", estimate.high)
                                      : "nothing seen yet";
}

}  // namespace

std::string point_name(std::size_t index, std::size_t points) {
  return fmt::format("point {} of {}", index + 1, points);
}

std::string SweepStatus::text(Seconds now) const {
  std::string line = task;
  if (progress) {
    line += ": " + estimate_so_far(progress->estimate);
  }
  if (progress || end_of_task(*this, now) > now) {
    const Seconds end =
        end_of_task(*this, now) * static_cast<double>(tasks) / static_cast<double>(number);
    line += fmt::format(", about {} left", rough_text(end - now));
  }
  return line;
}

std::string SweepStatus::bar(Seconds now) const {
  constexpr std::size_t width = 20;
  const Seconds length = end_of_task(*this, now) - begun;
  const double own = progress && length > Seconds{0} ? (now - begun) / length : 0;
  const double done = (static_cast<double>(number - 1) + own) / static_cast<double>(tasks);
  const auto filled = static_cast<std::size_t>(std::clamp(done, 0.0, 1.0) * width);
  return "[" + std::string(filled, '#') + std::string(width - filled, '-') + "]";
}

}  // namespace fddisim::app
