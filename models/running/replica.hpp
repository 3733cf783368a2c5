#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <utility>

#include "models/queues/queues.hpp"
#include "models/ring.hpp"

// A single ring that is run by the clock, looked at, and copied: the interface that splitting uses.

namespace fddisim {

/// How far a ring has run.
struct RunLength {
  Passes passes = 0;
  Ticks time{0};
};

/// Where the token can next be used. It rests only on what has been observed, and serves only to
/// steer splitting.
struct TokenPlace {
  int station = 0;
  /// When that station can start a frame. After a fault it is a guess.
  Ticks due{0};
  /// The ring has not yet got over a fault.
  bool recovering = false;
};

/// What a queue may send when the token next is there.
struct Allowance {
  double frames = std::numeric_limits<double>::infinity();
  /// Frames may start for this long.
  Ticks time = never;
  /// Only frames that have arrived by then; `never` if they may arrive during the visit.
  Ticks gate = never;
};

/// What a ring foresees for some flows beyond its queues and its token: requests that wait for a
/// reply or a repeat, and stations that are out of the ring. It serves only to steer splitting.
struct Outlook {
  /// The longest delay to expect, and the longest that a frame has had so far; 0 if there is none.
  Ticks expected{0};
  Ticks reached{0};
  /// The most attempts that one request has lost.
  int lost_attempts = 0;
};

/// A ring of any protocol on the event engine. It loses tokens only when it is told to.
class Replica {
 public:
  template <Ring R>
  static std::unique_ptr<Replica> of(R ring);

  Replica() = default;
  Replica(const Replica&) = delete;
  Replica& operator=(const Replica&) = delete;
  virtual ~Replica() = default;

  /// `clone` and `assign` make an exact copy, with the same future. `other` must be of the same
  /// kind.
  [[nodiscard]] virtual std::unique_ptr<Replica> clone() const = 0;
  virtual void assign(const Replica& other) = 0;

  /// Runs for `span`, even into the middle of a frame, or to the end of the `most`-th pass if that
  /// comes first. `probe` may be null.
  virtual RunLength run(Ticks span, Passes most, TallyRow row, Probe* probe) = 0;
  /// See the concept Ring for `lose_token` and `redraw_future`. A token may be lost only after a
  /// run that ended with its last pass.
  virtual void lose_token(Probability rarity) = 0;
  virtual void redraw_future(StreamKey key) = 0;
  /// Moves a source's next arrival into the coming span; see Arrivals::hasten.
  virtual double hasten(std::size_t feed, Ticks span) = 0;
  /// Sets the clock to 0, and gives each source with a random phase a new one.
  virtual void forget_phases() = 0;
  /// Fills all finite buffers up to now, into the records of the last run.
  virtual void admit_all() = 0;
  /// `observer` must outlive the ring and its copies, or be null.
  virtual void watch(const Observer* observer) = 0;

  [[nodiscard]] virtual Ticks now() const = 0;
  [[nodiscard]] virtual const Queues& queues() const = 0;
  [[nodiscard]] virtual TokenPlace token() const = 0;
  /// What a queue may send if its station can use the token at time `at`.
  [[nodiscard]] virtual Allowance allowance(std::size_t queue, int station, Ticks at) const = 0;
  /// In these two, `flows` tells which are meant. A ring that has nothing to add needs neither.
  [[nodiscard]] virtual Outlook outlook(const std::vector<bool>& flows) const = 0;
  /// A guess of which pass from now takes the token to a source of those flows; 0 for none.
  [[nodiscard]] virtual Passes passes_to_visit(const std::vector<bool>& flows) const = 0;

 private:
  template <class R>
  class Holder;
};

template <class R>
class Replica::Holder final : public Replica {
 public:
  explicit Holder(R ring) : ring_(std::move(ring)) {}

  [[nodiscard]] std::unique_ptr<Replica> clone() const override {
    return std::make_unique<Holder>(ring_);
  }
  void assign(const Replica& other) override { ring_ = static_cast<const Holder&>(other).ring_; }
  RunLength run(Ticks span, Passes most, TallyRow row, Probe* probe) override {
    return ring_.run(span, most, row, probe);
  }
  void lose_token(Probability rarity) override { ring_.lose_token(rarity); }
  void redraw_future(StreamKey key) override { ring_.redraw_future(key); }
  double hasten(std::size_t feed, Ticks span) override { return ring_.hasten(feed, span); }
  void forget_phases() override { ring_.forget_phases(); }
  void admit_all() override { ring_.admit_all(); }
  void watch(const Observer* observer) override { ring_.watch(observer); }
  [[nodiscard]] Ticks now() const override { return ring_.observed_until(); }
  [[nodiscard]] const Queues& queues() const override { return ring_.queues(); }
  [[nodiscard]] TokenPlace token() const override { return ring_.token(); }
  [[nodiscard]] Allowance allowance(std::size_t queue, int station, Ticks at) const override {
    return ring_.allowance(queue, station, at);
  }
  [[nodiscard]] Outlook outlook([[maybe_unused]] const std::vector<bool>& flows) const override {
    if constexpr (requires { ring_.outlook(flows); }) {
      return ring_.outlook(flows);
    } else {
      return {};
    }
  }
  [[nodiscard]] Passes passes_to_visit(
      [[maybe_unused]] const std::vector<bool>& flows) const override {
    if constexpr (requires { ring_.passes_to_visit(flows); }) {
      return ring_.passes_to_visit(flows);
    } else {
      return 0;
    }
  }

 private:
  R ring_;
};

template <Ring R>
std::unique_ptr<Replica> Replica::of(R ring) {
  return std::make_unique<Holder<R>>(std::move(ring));
}

}  // namespace fddisim
