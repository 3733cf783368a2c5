#include "models/queues/streaks.hpp"

#include <algorithm>

#include "models/clock.hpp"

namespace fddisim {
namespace {

/// Chances that add up to 1 may fall this far short of it by rounding.
constexpr double sure_loss = 1 - 1e-12;

}  // namespace

std::optional<std::uint64_t> Streaks::Entry::missed_at(Ticks deadline) const {
  if (delay > deadline) {
    return sent_news;
  }
  return lost >= 1 ? std::optional(lost_news) : std::nullopt;
}

std::uint32_t Streaks::add_newest() {
  add_waiting();
  return first_ + static_cast<std::uint32_t>(frames_.size() - 1);
}

std::uint32_t Streaks::take_waiting() {
  while (waiting_ - first_ < frames_.size() && frames_[waiting_ - first_].safe_at != never) {
    ++waiting_;
  }
  return waiting_ - first_ < frames_.size() ? waiting_ : add_newest();
}

int Streaks::misses_before(std::size_t end, Ticks deadline, int most, FateRange starts) const {
  int misses = 0;
  bool begun_in_range = false;
  for (; misses < most && end > 0; ++misses) {
    const std::optional<std::uint64_t> missed = frames_[--end].missed_at(deadline);
    if (!missed || *missed < starts.from) {
      break;
    }
    begun_in_range = begun_in_range || *missed < starts.until;
  }
  return begun_in_range ? misses : 0;
}

/// Adds the streak that starts at the frame `first`. It belongs to the range that has its earliest
/// sure miss, or else this news.
void Streaks::add_streak(std::size_t first, std::size_t changed, double gain, std::uint64_t news,
                         const Flow& flow, Ticks deadline, FateRange starts, Gain& total) const {
  bool overflow = false;
  const std::size_t end = first + static_cast<std::size_t>(flow.rule.in_a_row);
  for (std::size_t at = first; at < end && gain > 0; ++at) {
    const Entry& frame = frames_[at];
    gain *= at == changed ? 1 : frame.miss_chance(deadline);
    if (const auto missed = frame.missed_at(deadline); missed && *missed <= news) {
      news = *missed;
      overflow = frame.overflow;
    }
  }
  total.all += gain;
  (overflow ? total.overflow : total.late) += starts.contains(news) ? gain : 0;
}

void Streaks::apply(std::uint32_t serial, const News& news, const Flow& flow, FateRange starts,
                    const Report& report) {
  const std::size_t index = serial - first_;
  const Entry before = frames_.at(index);
  Entry& frame = frames_[index];
  if (news.delay) {
    frame.delay = *news.delay;
    frame.sent_news = news.number;
  }
  if ((frame.lost += news.lost) >= sure_loss && before.lost < 1) {
    frame.lost = 1;
    frame.lost_news = news.number;
    frame.overflow = news.overflow;
  }
  frame.safe_at = before.safe_at == never || news.delay ? news.safe_at : before.safe_at;

  const int earlier = flow.rule.in_a_row - 1;
  const auto reach = static_cast<std::size_t>(earlier);
  for (std::size_t at = 0; at < flow.deadlines.size(); ++at) {
    const Ticks deadline = flow.deadlines[at];
    const double gain = frame.miss_chance(deadline) - before.miss_chance(deadline);
    Gain total;
    for (std::size_t first = index - std::min(index, reach);
         gain > 0 && first <= index && first + reach < frames_.size(); ++first) {
      add_streak(first, index, gain, news.number, flow, deadline, starts, total);
    }
    const bool lost_now = frame.lost_news == news.number && gain > 0 && !frame.overflow;
    const int misses = misses_before(index, deadline, earlier, starts);
    if ((news.delay || lost_now) && (misses > 0 || starts.contains(news.number))) {
      const Ticks own = std::min(lost_now ? never : frame.delay, deadline + Ticks{1});
      total.progress = nearest_tick(misses * Seconds(deadline)) + own;
    }
    report(at, total);
  }
}

void Streaks::forget_old(Ticks now, int in_a_row) {
  const auto reach = static_cast<std::ptrdiff_t>(in_a_row - 1);
  // No streak reaches the middle of a long run of overflows, nor across it.
  if (std::ssize(frames_) > 2 * reach &&
      std::all_of(frames_.end() - 2 * reach - 1, frames_.end(),
                  [](const Entry& frame) { return frame.overflow; })) {
    frames_.erase(frames_.end() - reach - 1);
  }
  // The frame that was sent last stays, however late its loss is noticed.
  const auto open =
      std::ranges::find_if(frames_, [&](const Entry& frame) { return frame.safe_at >= now; });
  auto last_sent = open;
  while (last_sent != frames_.begin() && (--last_sent)->overflow) {
  }
  const std::ptrdiff_t old = last_sent - frames_.begin() - reach;
  // Erasing half at a time keeps the cost for each frame constant.
  if (2 * old >= std::ssize(frames_) && old > 0) {
    const auto count = static_cast<std::uint32_t>(old);
    waiting_ = first_ + std::max(waiting_ - first_, count);
    first_ += count;
    frames_.erase(frames_.begin(), frames_.begin() + old);
  }
}

Streaks::Standing Streaks::standing(Ticks now, Ticks deadline, int in_a_row,
                                    FateRange starts) const {
  // Frames at the end that may yet miss do not break the streak.
  std::size_t end = frames_.size();
  while (end > 0 && frames_[end - 1].safe_at >= now && !frames_[end - 1].missed_at(deadline)) {
    --end;
  }
  Standing found{misses_before(end, deadline, in_a_row - 1, starts), false, end < frames_.size()};
  // Going back from the newest frame, `distance` is that to the nearest one whose fate is open.
  int distance = 0;
  for (std::size_t at = frames_.size(); at-- > 0 && !found.open;) {
    const Entry& frame = frames_[at];
    const std::optional<std::uint64_t> missed = frame.missed_at(deadline);
    if (!missed && frame.safe_at >= now) {
      distance = 0;
    } else {
      distance = frame.miss_chance(deadline) > 0 ? distance + 1 : in_a_row;
    }
    // An older frame that still waits may begin a streak with this one.
    const bool follows_open = at > 0 && frames_[at - 1].safe_at >= now;
    found.open = missed && starts.contains(*missed) && (distance < in_a_row || follows_open);
  }
  return found;
}

void Streaks::rewind(Ticks origin) {
  for (Entry& frame : frames_) {
    fddisim::rewind(frame.safe_at, origin);
  }
}

}  // namespace fddisim
