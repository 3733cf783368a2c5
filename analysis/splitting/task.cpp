#include "analysis/splitting/task.hpp"

#include <algorithm>

namespace fddisim {
namespace {

/// Flows share a task only if the rates of their sources differ by no more than this factor.
constexpr double most_rate_ratio = 2;

bool alike(const Flow& one, const Flow& other, const SplittingTask& task) {
  const double ratio = one.sources.front().rate() / other.sources.front().rate();
  return thresholds_of(one, task) == thresholds_of(other, task) &&
         one.rule.on_delivery == other.rule.on_delivery &&
         one.rule.in_a_row == other.rule.in_a_row && one.frame == other.frame &&
         one.access.level() == other.access.level() && ratio <= most_rate_ratio &&
         1 / ratio <= most_rate_ratio;
}

}  // namespace

std::optional<Ticks> wait_at_overflow(const Flow& flow) {
  Ticks least = never;
  for (const Source& source : flow.sources) {
    if (!source.buffered() || source.saturated || source.replay || source.bursts) {
      return {};
    }
    // A full buffer holds frames of so many earlier messages at least.
    const std::size_t messages = source.buffer / static_cast<std::size_t>(source.message);
    const Seconds span = static_cast<double>(messages) * Seconds(source.gap.min());
    least =
        std::min(least, nearest_tick(std::min<Seconds>(span, clock_range)) - source.jitter.max());
  }
  return least > Ticks{0} && least < never ? std::optional(least) : std::nullopt;
}

std::vector<double> thresholds_of(const Flow& flow, const SplittingTask& task) {
  if (task.streak) {
    return flow.has_streaks() && *task.streak < flow.deadlines.size()
               ? std::vector{in_seconds(nearest_tick((flow.rule.in_a_row - 1) *
                                                     Seconds(flow.deadlines[*task.streak])) +
                                        flow.deadlines[*task.streak])}
               : std::vector<double>{};
  }
  const std::optional<Ticks> full = wait_at_overflow(flow);
  if (task.kind == SplittingTask::Kind::overflow) {
    return flow.can_overflow() && !full
               ? std::vector{static_cast<double>(flow.sources.front().buffer - 1)}
               : std::vector<double>{};
  }
  std::vector<double> levels;
  for (const Ticks deadline : flow.has_streaks() ? std::vector<Ticks>{} : flow.deadlines) {
    levels.push_back(in_seconds(deadline));
  }
  if (full) {
    levels.push_back(in_seconds(*full));
  }
  std::ranges::sort(levels);
  return levels;
}

double highest_single_level(const QueueLayout& layout, const SplittingTask& task) {
  const Flow& flow = layout.flows[task.flows.front()];
  return task.streak ? in_seconds(flow.deadlines[*task.streak]) : thresholds_of(flow, task).back();
}

std::vector<SplittingTask> tasks_for(const QueueLayout& layout, const std::vector<bool>& flows,
                                     const SplittingTask& pattern) {
  std::vector<SplittingTask> tasks;
  const auto add = [&](SplittingTask::Kind kind, std::optional<std::size_t> streak) {
    SplittingTask fresh = pattern;
    fresh.kind = kind;
    fresh.streak = streak;
    const std::ptrdiff_t first = std::ssize(tasks);
    for (std::size_t flow = 0; flow < flows.size(); ++flow) {
      if (!flows[flow] || thresholds_of(layout.flows[flow], fresh).empty()) {
        continue;
      }
      const auto shared = std::find_if(tasks.begin() + first, tasks.end(), [&](const auto& task) {
        return alike(layout.flows[task.flows.front()], layout.flows[flow], fresh);
      });
      (shared != tasks.end() ? *shared : tasks.emplace_back(fresh)).flows.push_back(flow);
    }
    return std::ssize(tasks) > first;
  };
  add(SplittingTask::Kind::late, {});
  add(SplittingTask::Kind::overflow, {});
  for (std::size_t deadline = 0; add(SplittingTask::Kind::late, deadline);) {
    ++deadline;
  }
  return tasks;
}

}  // namespace fddisim
