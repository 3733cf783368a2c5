// The kernel for any polling ring. Included once for each instruction set.

#if defined(FDDISIM_GENERAL_KERNEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDDISIM_GENERAL_KERNEL_INL
#undef FDDISIM_GENERAL_KERNEL_INL
#else
#define FDDISIM_GENERAL_KERNEL_INL
#endif

#include "models/polling/vector/lane_ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fddisim::HWY_NAMESPACE {

/// A visit takes rounds. In each, every lane that may send one more frame does, and the others
/// stand still. The visit ends when no lane sends.
template <class T>
class GeneralKernel {
 public:
  GeneralKernel(const LanePlan& plan, LaneState<T>& lanes) : plan_(&plan), lanes_(&lanes) {}

  void run(Cursor& cursor, std::int64_t end) {
    const std::vector<Wiring::Station>& stations = plan_->wiring->stations;
    for (; cursor.step < end; ++cursor.step) {
      const Wiring::Station& station = stations[cursor.station];
      mark_absent(static_cast<T>(cursor.step));
      if (station.service.gate && cursor.round == 0) {
        lanes_->gate = lanes_->now;
      }
      do {
        if (cursor.headroom < plan_->longest_step) {
          return;
        }
        cursor.headroom -= plan_->longest_step;
      } while (send_round(station) && ++cursor.round < station.service.limit);
      switch_over();
      cursor.round = 0;
      cursor.station = cursor.station + 1 == stations.size() ? 0 : cursor.station + 1;
    }
  }

 private:
  using Times = hn::ScalableTag<T>;
  using Real = typename LaneState<T>::Real;
  using Reals = hn::ScalableTag<Real>;
  static constexpr std::size_t width = register_width<T>;

  HWY_INLINE void mark_absent(T step) {
    for (std::size_t at = 0; at < lane_count; at += width) {
      store(absent(*lanes_, at, all_lanes(step)), absent_, at);
    }
  }

  /// Tells whether any lane sent a frame.
  HWY_INLINE bool send_round(const Wiring::Station& station) {
    if (station.first_feed == station.end_feed || !find_oldest(station)) {
      return false;
    }
    for (std::size_t feed = station.first_feed; feed < station.end_feed; ++feed) {
      send(station, feed);
    }
    return true;
  }

  /// Sets `wait_` and `turn_` to each lane's oldest frame, and tells whether any may be sent.
  HWY_INLINE bool find_oldest(const Wiring::Station& station) {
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
      const auto idle = hn::Or(hn::VecFromMask(Times{}, hn::Lt(wait, needed)), load(absent_, at));
      store(wait, wait_, at);
      store(hn::Or(turn, idle), turn_, at);
      none = hn::And(none, idle);
    }
    return !hn::AllTrue(Times{}, hn::MaskFromVec(none));
  }

  /// Sends a frame in the lanes where it is this feed's turn.
  HWY_INLINE void send(const Wiring::Station& station, std::size_t feed) {
    LaneState<T>& lanes = *lanes_;
    const auto& [source, flow_index] = plan_->wiring->feeds[feed];
    const LanePlan::FlowPlan& flow = plan_->flows[flow_index];
    DrawPool<T>& frame_pool = lanes.pools[flow.frame_pool];
    DrawPool<T>& gap_pool = lanes.pools[plan_->feeds[feed].gap];
    const T* durations = frame_pool.borrow();
    const T* gaps = gap_pool.borrow();
    Lanes<T>& heads = lanes.heads[feed];
    Lanes<T>& frames = lanes.counts[plan_->wiring->columns.frames(flow_index)];
    Lanes<Real>& waits = lanes.waits[flow_index];
    const bool saturated = source.saturated;
    const auto uncounted = all_lanes(static_cast<Real>(flow.uncounted_wait));
    const auto weight = all_lanes(static_cast<Real>(station.wait_weight));
    const auto threshold = all_lanes(LaneState<T>::threshold(flow.first_threshold));

    auto longest = all_lanes(T{-1});
    for (std::size_t at = 0; at < lane_count; at += width) {
      const auto sends = sending(feed, at);
      const auto duration = deal(Times{}, sends, durations);
      const auto now = hn::Add(load(lanes.now, at), duration);
      const auto head = load(heads, at);
      const auto wait = load(wait_, at);
      const auto waited = hn::IfThenElseZero(hn::RebindMask(Reals{}, sends),
                                             hn::Add(hn::ConvertTo(Reals{}, wait), uncounted));
      store(now, lanes.now, at);
      store(
          saturated ? hn::IfThenElse(sends, now, head) : hn::Add(head, deal(Times{}, sends, gaps)),
          heads, at);
      store(hn::Add(load(lanes.busy, at), duration), lanes.busy, at);
      store(add_where(sends, load(frames, at), all_lanes(T{1})), frames, at);
      store(hn::Add(load(waits, at), waited), waits, at);
      store(hn::MulAdd(waited, weight, load(lanes.weighted_wait, at)), lanes.weighted_wait, at);
      longest = hn::IfThenElse(sends, hn::Max(longest, wait), longest);
    }
    frame_pool.give_back(durations);
    gap_pool.give_back(gaps);

    if (source.jittered()) {
      renew_jitter(feed);
    }
    if (!hn::AllFalse(Times{}, hn::Gt(longest, threshold))) {
      for (std::size_t at = 0; at < lane_count; at += width) {
        const auto wait = hn::IfThenElse(sending(feed, at), load(wait_, at), all_lanes(T{-1}));
        count_misses(*plan_, lanes, flow_index, at, wait);
      }
    }
  }

  /// The new head still carries the jitter of the frame just sent.
  void renew_jitter(std::size_t feed) {
    LaneState<T>& lanes = *lanes_;
    DrawPool<T>& pool = lanes.pools[plan_->feeds[feed].jitter];
    const T* draws = pool.borrow();
    for (std::size_t at = 0; at < lane_count; at += width) {
      const auto sends = sending(feed, at);
      const auto before = load(lanes.jitters[feed], at);
      const auto after = hn::IfThenElse(sends, deal(Times{}, sends, draws), before);
      store(after, lanes.jitters[feed], at);
      store(hn::Add(load(lanes.heads[feed], at), hn::Sub(after, before)), lanes.heads[feed], at);
    }
    pool.give_back(draws);
  }

  /// Nearly all lanes take part, so each gets a draw and the absent ones drop theirs.
  HWY_INLINE void switch_over() {
    LaneState<T>& lanes = *lanes_;
    DrawPool<T>& pool = lanes.pools[plan_->switchover_pool];
    const T* const draws = pool.borrow();
    for (std::size_t at = 0; at < lane_count; at += width) {
      const auto duration = hn::AndNot(load(absent_, at), hn::LoadU(Times{}, draws + at));
      store(hn::Add(load(lanes.now, at), duration), lanes.now, at);
    }
    pool.give_back(draws + lane_count);
  }

  [[nodiscard]] HWY_INLINE hn::Mask<Times> sending(std::size_t feed, std::size_t at) const {
    return hn::Eq(load(turn_, at), all_lanes(static_cast<T>(feed)));
  }

  /// -1 in the lanes that sit out this step.
  Lanes<T> absent_;
  Lanes<T> wait_;
  /// The feed that sends in this round, or -1.
  Lanes<T> turn_;
  const LanePlan* plan_;
  LaneState<T>* lanes_;
};

}  // namespace fddisim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
