// The kernel for any polling ring. Included once for each instruction set.

#if defined(FDDISIM_GENERAL_KERNEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDDISIM_GENERAL_KERNEL_INL
#undef FDDISIM_GENERAL_KERNEL_INL
#else
#define FDDISIM_GENERAL_KERNEL_INL
#endif

#include <span>

#include "protocols/polling/vector/lane_ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fddisim::HWY_NAMESPACE {

/// A visit takes rounds. In each, every lane that may send one more frame does, and the others
/// stand still. The visit ends when no lane can send.
template <Attendance attendance, class T>
class GeneralKernel {
 public:
  GeneralKernel(const LanePlan& plan, LaneState<T>& lanes) : plan_(&plan), lanes_(&lanes) {}

  void run(Cursor& shared, std::int64_t end) {
    const std::span<const PollingLayout::Station> stations = plan_->layout->stations;
    Cursor cursor = shared;
    for (; cursor.step < end; ++cursor.step) {
      if constexpr (attendance == Attendance::some) {
        mark_absent(static_cast<T>(cursor.step));
      }
      if (!visit(stations[cursor.station], cursor)) {
        break;
      }
      cursor.station = cursor.station + 1 == stations.size() ? 0 : cursor.station + 1;
    }
    shared = cursor;
  }

 private:
  using Times = hn::ScalableTag<T>;
  using Vector = hn::Vec<Times>;
  using Real = typename LaneState<T>::Real;
  static constexpr std::size_t width = register_width<T>;

  /// The only round of a visit includes its switch-over, if that is constant.
  enum class Round { only, one_of_many };

  /// What the frames of one feed draw from and add to. Stores may alias anything, so a loop that
  /// looked these up itself would do so for each register.
  struct Sender {
    HWY_INLINE Sender(const LanePlan::FeedPlan& plan, std::size_t feed, LaneState<T>& all)
        : heads(all.heads[feed]),
          frames(all.frames[plan.account]),
          waits(all.waits[plan.account]),
          frame_pool(all.pools[plan.frame]),
          gap_pool(all.pools[plan.gap]),
          durations(frame_pool.borrow()),
          gaps(gap_pool.borrow()) {}

    /// Tallies a frame in each of these lanes, and returns its duration.
    HWY_INLINE Vector send(const NotNegative<Times>& sends, Vector wait, std::size_t at) {
      store(sends.count(load(frames, at)), frames, at);
      add_to(waits, at, of_senders(wait));
      return sends.deal(durations);
    }

    HWY_INLINE void finish() {
      frame_pool.give_back(durations);
      gap_pool.give_back(gaps);
    }

    Lanes<T>& heads;
    Lanes<T>& frames;
    Lanes<Real>& waits;
    DrawPool<T>& frame_pool;
    DrawPool<T>& gap_pool;
    const T* durations;
    const T* gaps;
  };

  HWY_INLINE void mark_absent(T step) {
    for (std::size_t at = 0; at < lane_count; at += width) {
      store(absent(*lanes_, at, all_lanes(step)), absent_, at);
    }
  }

  /// Negative in the lanes that sit out this step.
  [[nodiscard]] HWY_INLINE Vector unless_absent(Vector value, std::size_t at) const {
    return attendance == Attendance::all ? value : hn::Or(value, load(absent_, at));
  }

  /// Zero in the lanes that sit out this step.
  [[nodiscard]] HWY_INLINE Vector where_present(Vector value, std::size_t at) const {
    return attendance == Attendance::all ? value : hn::AndNot(load(absent_, at), value);
  }

  /// Runs a visit and its switch-over. Returns false if the headroom ran out first.
  HWY_INLINE bool visit(const PollingLayout::Station& station, Cursor& cursor) {
    const bool simple =
        station.first_feed < station.end_feed && plan_->feeds[station.first_feed].simple;
    if (station.service.gate && cursor.round == 0) {
      lanes_->gate = lanes_->now;
    }
    do {
      if (cursor.headroom < plan_->longest_step) {
        return false;
      }
      cursor.headroom -= plan_->longest_step;
      if (simple && station.service.limit == 1) {
        send_simply<Round::only>(station);
        if (plan_->fixed_switchover == 0) {
          switch_over();
        }
        return true;
      }
    } while ((simple ? send_simply<Round::one_of_many>(station) : send_round(station)) &&
             ++cursor.round < station.service.limit);
    switch_over();
    cursor.round = 0;
    return true;
  }

  /// A round at a station with one simple feed, in one sweep over the lanes. Tells whether any lane
  /// has a further frame to send.
  template <Round round>
  HWY_INLINE bool send_simply(const PollingLayout::Station& station) {
    LaneState<T>& lanes = *lanes_;
    const LanePlan::FeedPlan& feed = plan_->feeds[station.first_feed];
    Sender sender(feed, station.first_feed, lanes);
    const Vector switchover = all_lanes(static_cast<T>(plan_->fixed_switchover));
    // The latest arrival that may be sent.
    const Lanes<T>& cutoff = station.service.gate ? lanes.gate : lanes.now;

    Vector longest = all_lanes(T{-1});
    Vector all_done = all_lanes(T{-1});
    HWY_UNROLL(8)
    for (std::size_t at = 0; at < lane_count; at += width) {
      Vector now = load(lanes.now, at);
      Vector head = load(sender.heads, at);
      const Vector age =
          unless_absent(hn::Sub(round == Round::only ? now : load(cutoff, at), head), at);
      const NotNegative<Times> sends(age);
      const Vector wait = round == Round::only ? age : sends.choose(hn::Sub(now, head), age);
      head = hn::Add(head, sends.deal(sender.gaps));
      now = hn::Add(now, sender.send(sends, wait, at));
      if constexpr (round == Round::only) {
        now = hn::Add(now, where_present(switchover, at));
      }
      store(now, lanes.now, at);
      store(head, sender.heads, at);
      store(wait, sent_wait_, at);
      longest = hn::Max(longest, wait);
      if constexpr (round != Round::only) {
        all_done = hn::And(all_done, unless_absent(hn::Sub(load(cutoff, at), head), at));
      }
    }
    sender.finish();
    count_any_misses(feed, longest);
    return !hn::AllFalse(Times{}, hn::Gt(all_done, all_lanes(T{-1})));
  }

  /// Counts the deadline misses among the frames in `sent_wait_`.
  HWY_INLINE void count_any_misses(const LanePlan::FeedPlan& feed, Vector longest) {
    const Vector threshold = all_lanes(LaneState<T>::threshold(feed.first_threshold));
    if (HWY_UNLIKELY(!hn::AllFalse(Times{}, hn::Gt(longest, threshold)))) {
      count_misses(*plan_, *lanes_, plan_->accounts[feed.account].flow, sent_wait_);
    }
  }

  /// A round at any station. Tells whether any lane sent a frame.
  HWY_INLINE bool send_round(const PollingLayout::Station& station) {
    if (station.first_feed == station.end_feed || !find_oldest(station)) {
      return false;
    }
    for (std::size_t feed = station.first_feed; feed < station.end_feed; ++feed) {
      send(feed);
    }
    return true;
  }

  /// Sets `wait_` and `turn_` to each lane's oldest frame, and tells whether any may be sent.
  HWY_INLINE bool find_oldest(const PollingLayout::Station& station) {
    const LaneState<T>& lanes = *lanes_;
    const Lanes<T>* const heads = lanes.heads.data();
    const std::size_t first_feed = station.first_feed;
    const std::size_t end_feed = station.end_feed;
    const bool gated = station.service.gate;
    auto none = all_lanes(T{-1});
    for (std::size_t at = 0; at < lane_count; at += width) {
      const auto now = load(lanes.now, at);
      auto wait = hn::Sub(now, load(heads[first_feed], at));
      auto turn = all_lanes(static_cast<T>(first_feed));
      for (std::size_t feed = first_feed + 1; feed < end_feed; ++feed) {
        const auto other = hn::Sub(now, load(heads[feed], at));
        turn = hn::IfThenElse(hn::Gt(other, wait), all_lanes(static_cast<T>(feed)), turn);
        wait = hn::Max(wait, other);
      }
      const auto needed = gated ? hn::Sub(now, load(lanes.gate, at)) : hn::Zero(Times{});
      const auto idle = unless_absent(hn::VecFromMask(Times{}, hn::Lt(wait, needed)), at);
      store(wait, wait_, at);
      store(hn::Or(turn, idle), turn_, at);
      none = hn::And(none, idle);
    }
    return !hn::AllTrue(Times{}, hn::MaskFromVec(none));
  }

  /// Sends a frame in the lanes where it is this feed's turn.
  HWY_INLINE void send(std::size_t feed) {
    LaneState<T>& lanes = *lanes_;
    const Source& source = plan_->layout->feeds[feed].source;
    const bool saturated = source.saturated;
    Sender sender(plan_->feeds[feed], feed, lanes);
    Vector longest = all_lanes(T{-1});
    for (std::size_t at = 0; at < lane_count; at += width) {
      const Vector wait = hn::IfThenElse(hn::Eq(load(turn_, at), all_lanes(static_cast<T>(feed))),
                                         load(wait_, at), all_lanes(T{-1}));
      const NotNegative<Times> sends(wait);
      const Vector now = hn::Add(load(lanes.now, at), sender.send(sends, wait, at));
      const Vector head = load(sender.heads, at);
      store(now, lanes.now, at);
      store(saturated ? sends.choose(now, head) : hn::Add(head, sends.deal(sender.gaps)),
            sender.heads, at);
      store(wait, sent_wait_, at);
      longest = hn::Max(longest, wait);
    }
    sender.finish();
    if (source.jittered()) {
      renew_jitter(feed);
    }
    count_any_misses(plan_->feeds[feed], longest);
  }

  /// The new head still carries the jitter of the frame just sent.
  void renew_jitter(std::size_t feed) {
    LaneState<T>& lanes = *lanes_;
    DrawPool<T>& pool = lanes.pools[plan_->feeds[feed].jitter];
    const T* draws = pool.borrow();
    for (std::size_t at = 0; at < lane_count; at += width) {
      const NotNegative<Times> sends(load(sent_wait_, at));
      const auto before = load(lanes.jitters[feed], at);
      const auto after = sends.choose(sends.deal(draws), before);
      store(after, lanes.jitters[feed], at);
      store(hn::Add(load(lanes.heads[feed], at), hn::Sub(after, before)), lanes.heads[feed], at);
    }
    pool.give_back(draws);
  }

  HWY_INLINE void switch_over() {
    LaneState<T>& lanes = *lanes_;
    if (plan_->fixed_switchover > 0) {
      const Vector duration = all_lanes(static_cast<T>(plan_->fixed_switchover));
      for (std::size_t at = 0; at < lane_count; at += width) {
        store(hn::Add(load(lanes.now, at), where_present(duration, at)), lanes.now, at);
      }
      return;
    }
    // Nearly all lanes take part, so each gets a draw and the absent ones drop theirs.
    DrawPool<T>& pool = lanes.pools[plan_->switchover_pool];
    const T* const draws = pool.borrow();
    for (std::size_t at = 0; at < lane_count; at += width) {
      const auto duration = where_present(hn::LoadU(Times{}, draws + at), at);
      store(hn::Add(load(lanes.now, at), duration), lanes.now, at);
      store(hn::Add(load(lanes.switching, at), duration), lanes.switching, at);
    }
    pool.give_back(draws + lane_count);
  }

  /// -1 in the lanes that sit out this step.
  Lanes<T> absent_;
  /// The wait of each lane's oldest frame, and the feed that sends it in this round, or -1.
  Lanes<T> wait_;
  Lanes<T> turn_;
  /// The waits of the frames that a feed has just sent; negative in the other lanes.
  Lanes<T> sent_wait_;
  const LanePlan* plan_;
  LaneState<T>* lanes_;
};

}  // namespace fddisim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
