#pragma once

#include <memory>
#include <vector>

#include "analysis/trace/excerpt.hpp"

namespace fddisim {

/// A ring for splitting that remembers its latest events. A watched ring takes no short cuts and
/// may draw other random numbers, so a copy's past cannot be run again: it is recorded as it
/// happens, in a list whose older parts the copies share.
class WatchedReplica final : public Replica {
 public:
  /// What all copies of a ring have in common. It must outlive them.
  struct Recorder {
    Recorder() = default;
    Recorder(const Recorder&) = delete;
    Recorder& operator=(const Recorder&) = delete;
    ~Recorder() = default;

    /// While it is false, rings run unwatched.
    bool on = false;
    /// The copy that ran last, and the events of that run.
    const WatchedReplica* last = nullptr;
    std::vector<RingEvent> news;
    /// For a reader to set. Each run resets it.
    bool read = false;

    /// The events that are not yet in any copy's list, on its ring's own clock.
    std::vector<RingEvent> heard;
    Observer observer = [this](const RingEvent& event) { heard.push_back(event); };
  };

  WatchedReplica(std::unique_ptr<Replica> ring, const QueueLayout& layout, Recorder& recorder);

  /// Its latest events. Their times count from when the first of its ancestors was made.
  [[nodiscard]] std::vector<RingEvent> past() const;
  [[nodiscard]] RingEnd end() const;
  [[nodiscard]] std::unique_ptr<WatchedReplica> twin() const;

  [[nodiscard]] std::unique_ptr<Replica> clone() const override { return twin(); }
  void assign(const Replica& other) override;
  /// It tallies into totals of its own, and leaves `row` alone.
  RunLength run(Ticks span, Passes most, TallyRow row, Probe* probe) override;
  void lose_token(Probability rarity) override;
  void forget_phases() override;
  void admit_all() override;

  void redraw_future(StreamKey key) override { ring_->redraw_future(key); }
  double hasten(std::size_t feed, Ticks span) override { return ring_->hasten(feed, span); }
  void watch(const Observer* observer) override { ring_->watch(observer); }
  [[nodiscard]] Ticks now() const override { return ring_->now(); }
  [[nodiscard]] const Queues& queues() const override { return ring_->queues(); }
  [[nodiscard]] TokenPlace token() const override { return ring_->token(); }
  [[nodiscard]] Allowance allowance(std::size_t queue, int station, Ticks at) const override {
    return ring_->allowance(queue, station, at);
  }
  [[nodiscard]] Outlook outlook(const std::vector<bool>& flows) const override {
    return ring_->outlook(flows);
  }
  [[nodiscard]] Passes passes_to_visit(const std::vector<bool>& flows) const override {
    return ring_->passes_to_visit(flows);
  }

 private:
  struct Link;
  /// All that a copy takes from its original besides the ring.
  struct Memory {
    std::shared_ptr<Link> latest;
    /// The events in that list.
    std::size_t events = 0;
    Tally tally;
    /// The time that it has run, which unlike the ring's clock is never set back.
    Ticks age{0};
  };

  void record();

  std::unique_ptr<Replica> ring_;
  const QueueLayout* layout_;
  Recorder* recorder_;
  Memory memory_;
};

}  // namespace fddisim
