// The kernel for plain rings (see LanePlan::plain), with clocks and sums in registers. Included
// once for each instruction set.

#if defined(FDDISIM_PLAIN_KERNEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDDISIM_PLAIN_KERNEL_INL
#undef FDDISIM_PLAIN_KERNEL_INL
#else
#define FDDISIM_PLAIN_KERNEL_INL
#endif

#include <algorithm>
#include <array>
#include <utility>

#include "protocols/polling/vector/lane_ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fddisim::HWY_NAMESPACE {

/// Waits are summed as integers for at most `most_steps_in_a_sum` steps. A step with a wait above
/// `longest_summed_wait` is taken out, so a sum stays within 2^30.
inline constexpr std::int64_t most_steps_in_a_sum = 256;
inline constexpr std::int64_t longest_summed_wait = std::int64_t{1} << 22;

/// Counts the misses of a step, and moves its waits from the integer sums to the floating ones.
template <class T>
HWY_NOINLINE void take_out_step(const LanePlan& plan, LaneState<T>& lanes, const Lanes<T>& before,
                                Lanes<T>& after) {
  Lanes<T> waits;
  for (std::size_t at = 0; at < lane_count; at += register_width<T>) {
    const auto wait = hn::Sub(load(after, at), load(before, at));
    store(wait, waits, at);
    store(hn::Sub(load(after, at), of_senders(wait)), after, at);
    add_to(lanes.waits[0], at, of_senders(wait));
  }
  count_misses(plan, lanes, 0, waits);
}

/// Runs until step `end`, or until the pool of gaps is nearly empty.
template <Attendance attendance, class T>
HWY_INLINE void run_plain_on_one_pool(const LanePlan& plan, LaneState<T>& lanes, Cursor& cursor,
                                      std::int64_t end) {
  using Times = hn::ScalableTag<T>;
  constexpr std::size_t width = register_width<T>;
  constexpr std::size_t registers = lane_count / width;

  DrawPool<T>& pool = lanes.pools[plan.feeds[0].gap];
  const T* gaps = pool.borrow();
  const T* const last_gaps = pool.last_full_row();
  const auto idle_pass = all_lanes(static_cast<T>(plan.fixed_switchover));
  const auto busy_pass = all_lanes(static_cast<T>(plan.fixed_switchover + plan.plain_frame));
  const auto usual_wait =
      all_lanes(static_cast<T>(std::min(plan.flows[0].first_threshold, longest_summed_wait)));
  Lanes<T>* const first_heads = lanes.heads.data();
  Lanes<T>* const end_heads = first_heads + lanes.heads.size();
  Lanes<T>* heads = first_heads + cursor.station;

  std::array<hn::Vec<Times>, registers> now{};
  for (std::size_t index = 0; index < registers; ++index) {
    now[index] = load(lanes.now, index * width);
  }
  // The sums of the waits before and after a step, in turns, so that they also tell the step's own
  // waits. A lane that sends nothing adds -1.
  std::array<Lanes<T>, 2> sums{};
  Lanes<T>* before = &sums.front();
  Lanes<T>* after = &sums.back();

  std::int64_t step = cursor.step;
  for (; step < end && gaps <= last_gaps; ++step) {
    auto longest = all_lanes(T{-1});
    HWY_UNROLL(8)
    for (std::size_t index = 0; index < registers; ++index) {
      const std::size_t at = index * width;
      const auto head = load(*heads, at);
      const auto away = attendance == Attendance::all
                            ? hn::Zero(Times{})
                            : absent(lanes, at, all_lanes(static_cast<T>(step)));
      const auto age = hn::Sub(now[index], head);
      const auto wait = attendance == Attendance::all ? age : hn::Or(age, away);
      const NotNegative<Times> sends(wait);
      const auto pass = sends.choose(busy_pass, idle_pass);
      now[index] =
          hn::Add(now[index], attendance == Attendance::all ? pass : hn::AndNot(away, pass));
      store(hn::Add(head, sends.deal(gaps)), *heads, at);
      store(hn::Add(load(*before, at), hn::Max(wait, all_lanes(T{-1}))), *after, at);
      longest = index == 0 ? wait : hn::Max(longest, wait);
    }
    // Long waits are rare, so one test for all lanes is cheaper than looking at each.
    if (HWY_UNLIKELY(!hn::AllFalse(Times{}, hn::Gt(longest, usual_wait)))) {
      take_out_step(plan, lanes, *before, *after);
    }
    std::swap(before, after);
    heads = heads + 1 == end_heads ? first_heads : heads + 1;
  }

  for (std::size_t index = 0; index < registers; ++index) {
    store(now[index], lanes.now, index * width);
    add_to(lanes.waits[0], index * width,
           hn::Add(load(*before, index * width), all_lanes(static_cast<T>(step - cursor.step))));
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
    run_plain_on_one_pool<attendance>(plan, lanes, cursor,
                                      std::min(last, cursor.step + most_steps_in_a_sum));
  }
}

}  // namespace fddisim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
