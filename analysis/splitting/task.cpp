#include "analysis/splitting/task.hpp"

#include <algorithm>

namespace fddisim {
namespace {

/// Flows share a task only if the rates of their sources differ by no more than this factor.
constexpr double most_rate_ratio = 2;

bool alike(const Flow& one, const Flow& other, SplittingTask::Kind kind) {
  const double ratio = one.sources.front().rate() / other.sources.front().rate();
  return thresholds_of(one, kind) == thresholds_of(other, kind) && one.frame == other.frame &&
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

std::vector<double> thresholds_of(const Flow& flow, SplittingTask::Kind kind) {
  const std::optional<Ticks> full = wait_at_overflow(flow);
  if (kind == SplittingTask::Kind::overflow) {
    return flow.can_overflow() && !full
               ? std::vector{static_cast<double>(flow.sources.front().buffer - 1)}
               : std::vector<double>{};
  }
  std::vector<double> levels;
  for (const Ticks deadline : flow.deadlines) {
    levels.push_back(in_seconds(deadline));
  }
  if (full) {
    levels.push_back(in_seconds(*full));
  }
  std::ranges::sort(levels);
  return levels;
}

std::vector<SplittingTask> tasks_for(const QueueLayout& layout, const std::vector<bool>& flows,
                                     const SplittingTask& pattern) {
  std::vector<SplittingTask> tasks;
  for (const auto kind : {SplittingTask::Kind::late, SplittingTask::Kind::overflow}) {
    for (std::size_t flow = 0; flow < flows.size(); ++flow) {
      if (!flows[flow] || thresholds_of(layout.flows[flow], kind).empty()) {
        continue;
      }
      const auto shared = std::ranges::find_if(tasks, [&](const SplittingTask& task) {
        return task.kind == kind &&
               alike(layout.flows[task.flows.front()], layout.flows[flow], kind);
      });
      SplittingTask& task = shared != tasks.end() ? *shared : tasks.emplace_back(pattern);
      task.kind = kind;
      task.flows.push_back(flow);
    }
  }
  return tasks;
}

}  // namespace fddisim
