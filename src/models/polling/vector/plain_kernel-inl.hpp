// The kernel for rings of the published kind, with clocks and sums in registers. Included once for
// each instruction set.

#if defined(FDDISIM_PLAIN_KERNEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDDISIM_PLAIN_KERNEL_INL
#undef FDDISIM_PLAIN_KERNEL_INL
#else
#define FDDISIM_PLAIN_KERNEL_INL
#endif

#include <algorithm>
#include <array>

#include "models/polling/vector/lane_ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fddisim::HWY_NAMESPACE {

/// Runs until step `end`, or until the pool of gaps is nearly empty.
template <Attendance attendance, class T>
HWY_INLINE void run_plain_on_one_pool(const LanePlan& plan, LaneState<T>& lanes, Cursor& cursor,
                                      std::int64_t end) {
  using Times = hn::ScalableTag<T>;
  using Reals = hn::ScalableTag<typename LaneState<T>::Real>;
  constexpr std::size_t width = register_width<T>;
  constexpr std::size_t registers = lane_count / width;

  DrawPool<T>& pool = lanes.pools[plan.feeds[0].gap];
  const T* gaps = pool.borrow();
  const T* const last_gaps = pool.last_full_row();
  const auto frame = all_lanes(static_cast<T>(plan.plain_frame));
  const auto switchover = all_lanes(static_cast<T>(plan.plain_switchover));
  const auto threshold = all_lanes(LaneState<T>::threshold(plan.flows[0].first_threshold));
  Lanes<T>* const first_heads = lanes.heads.data();
  Lanes<T>* const end_heads = first_heads + lanes.heads.size();
  Lanes<T>* heads = first_heads + cursor.station;

  std::array<hn::Vec<Times>, registers> now{};
  std::array<hn::Vec<Reals>, registers> waited{};
  for (std::size_t index = 0; index < registers; ++index) {
    now[index] = load(lanes.now, index * width);
    waited[index] = load(lanes.waits[0], index * width);
  }

  std::int64_t step = cursor.step;
  for (; step < end && gaps <= last_gaps; ++step) {
    std::array<hn::Vec<Times>, registers> wait{};
    HWY_UNROLL(8)
    for (std::size_t index = 0; index < registers; ++index) {
      const auto head = load(*heads, index * width);
      wait[index] = hn::Sub(now[index], head);
      if constexpr (attendance == Attendance::all) {
        now[index] = hn::Add(now[index], switchover);
      } else {
        const auto away = absent(lanes, index * width, all_lanes(static_cast<T>(step)));
        wait[index] = hn::Or(wait[index], away);
        now[index] = hn::Add(now[index], hn::AndNot(away, switchover));
      }
      const auto sends = hn::Gt(wait[index], all_lanes(T{-1}));
      now[index] = add_where(sends, now[index], frame);
      store(hn::Add(head, deal(Times{}, sends, gaps)), *heads, index * width);
      waited[index] = add_where(hn::RebindMask(Reals{}, sends), waited[index],
                                hn::ConvertTo(Reals{}, wait[index]));
    }

    // Misses are rare, so one test for all lanes is cheaper than counting them in each.
    auto longest = wait[0];
    for (std::size_t index = 1; index < registers; ++index) {
      longest = hn::Max(longest, wait[index]);
    }
    if (HWY_UNLIKELY(!hn::AllFalse(Times{}, hn::Gt(longest, threshold)))) {
      HWY_UNROLL(8)
      for (std::size_t index = 0; index < registers; ++index) {
        count_misses(plan, lanes, 0, index * width, wait[index]);
      }
    }
    heads = heads + 1 == end_heads ? first_heads : heads + 1;
  }

  for (std::size_t index = 0; index < registers; ++index) {
    store(now[index], lanes.now, index * width);
    store(waited[index], lanes.waits[0], index * width);
  }
  pool.give_back(gaps);
  cursor.step = step;
  cursor.station = static_cast<std::size_t>(heads - first_heads);
}

template <Attendance attendance, class T>
void run_plain(const LanePlan& plan, LaneState<T>& lanes, Cursor& cursor, std::int64_t end) {
  const std::int64_t steps = std::min(end - cursor.step, cursor.headroom / plan.longest_step);
  const std::int64_t last = cursor.step + steps;
  cursor.headroom -= steps * plan.longest_step;
  while (cursor.step < last) {
    run_plain_on_one_pool<attendance>(plan, lanes, cursor, last);
  }
}

}  // namespace fddisim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
