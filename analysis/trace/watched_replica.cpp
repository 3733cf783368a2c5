#include "analysis/trace/watched_replica.hpp"

#include <algorithm>
#include <utility>

namespace fddisim {
namespace {

/// A copy remembers at least so many events, and at most twice as many.
constexpr std::size_t events_remembered = 50'000;

}  // namespace

struct WatchedReplica::Link {
  Link(std::shared_ptr<Link> before, std::vector<RingEvent> own)
      : earlier(std::move(before)), events(std::move(own)) {}
  Link(const Link&) = delete;
  Link& operator=(const Link&) = delete;
  /// Frees a long list in a loop, as recursion would overflow the stack.
  ~Link() {
    while (earlier.use_count() == 1) {
      earlier = std::exchange(earlier->earlier, nullptr);
    }
  }

  std::shared_ptr<Link> earlier;
  std::vector<RingEvent> events;
};

WatchedReplica::WatchedReplica(std::unique_ptr<Replica> ring, const QueueLayout& layout,
                               Recorder& recorder)
    : ring_(std::move(ring)),
      layout_(&layout),
      recorder_(&recorder),
      memory_{nullptr, 0, Tally(layout.columns.count(), 1)} {}

std::vector<RingEvent> WatchedReplica::past() const {
  std::vector<RingEvent> events;
  events.reserve(memory_.events);
  for (const Link* link = memory_.latest.get(); link != nullptr; link = link->earlier.get()) {
    events.insert(events.end(), link->events.rbegin(), link->events.rend());
  }
  std::ranges::reverse(events);
  return events;
}

RingEnd WatchedReplica::end() const {
  return {layout_, queues(), memory_.tally, now(), memory_.age - now()};
}

std::unique_ptr<WatchedReplica> WatchedReplica::twin() const {
  auto copy = std::make_unique<WatchedReplica>(ring_->clone(), *layout_, *recorder_);
  copy->memory_ = memory_;
  return copy;
}

void WatchedReplica::assign(const Replica& other) {
  const auto& original = dynamic_cast<const WatchedReplica&>(other);
  ring_->assign(*original.ring_);
  memory_ = original.memory_;
}

RunLength WatchedReplica::run(Ticks span, Passes most, TallyRow /*row*/, Probe* probe) {
  ring_->watch(recorder_->on ? &recorder_->observer : nullptr);
  const RunLength progress = ring_->run(span, most, TallyRow(memory_.tally, 0), probe);
  memory_.age += progress.time;
  recorder_->last = this;
  recorder_->news.clear();
  recorder_->read = false;
  record();
  return progress;
}

void WatchedReplica::lose_token(Probability rarity) {
  ring_->lose_token(rarity);
  record();
}

// New phases make the past that of another ring.
void WatchedReplica::forget_phases() {
  ring_->forget_phases();
  memory_.latest = nullptr;
  memory_.events = 0;
}

void WatchedReplica::admit_all() {
  ring_->admit_all();
  record();
}

void WatchedReplica::record() {
  std::vector<RingEvent>& heard = recorder_->heard;
  if (heard.empty()) {
    return;
  }
  const Ticks lag = memory_.age - now();
  for (RingEvent& event : heard) {
    event.time += lag;
  }
  memory_.latest = std::make_shared<Link>(std::move(memory_.latest), heard);
  memory_.events += heard.size();
  recorder_->news.insert(recorder_->news.end(), heard.begin(), heard.end());
  if (const std::size_t kept = std::max(events_remembered, recorder_->news.size());
      memory_.events > 2 * kept) {
    const std::vector<RingEvent> all = past();
    memory_.latest = std::make_shared<Link>(
        nullptr, std::vector(all.end() - static_cast<std::ptrdiff_t>(kept), all.end()));
    memory_.events = kept;
  }
  heard.clear();
}

}  // namespace fddisim
