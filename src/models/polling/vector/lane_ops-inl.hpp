// What both kernels do to a register of rings. Included once for each instruction set.

#if defined(FDDISIM_LANE_OPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDDISIM_LANE_OPS_INL
#undef FDDISIM_LANE_OPS_INL
#else
#define FDDISIM_LANE_OPS_INL
#endif

#include <hwy/highway.h>

#include "models/polling/vector/kernels.hpp"
#include "sim/vector/ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fddisim::HWY_NAMESPACE {

template <class T>
inline constexpr std::size_t register_width = hn::MaxLanes(hn::ScalableTag<T>{});

/// The register that starts at lane `at`.
template <class T>
HWY_INLINE auto load(const Lanes<T>& lanes, std::size_t at) {
  return hn::Load(hn::ScalableTag<T>{}, lanes.data() + at);
}

template <class T, class V>
HWY_INLINE void store(V value, Lanes<T>& lanes, std::size_t at) {
  hn::Store(value, hn::ScalableTag<T>{}, lanes.data() + at);
}

template <class T>
HWY_INLINE auto all_lanes(T value) {
  return hn::Set(hn::ScalableTag<T>{}, value);
}

/// -1 in the lanes that sit out `step`, and 0 in the others.
template <class T, class V>
HWY_INLINE auto absent(const LaneState<T>& lanes, std::size_t at, V step) {
  const auto last = hn::Sub(load(lanes.stop, at), all_lanes(T{1}));
  const auto signs = hn::Or(hn::Sub(step, load(lanes.first, at)), hn::Sub(last, step));
  return hn::BroadcastSignBit(signs);
}

/// Counts the deadlines of a flow that a register of waits misses. A lane that sends nothing must
/// have a negative wait.
template <class T, class V>
HWY_INLINE void count_misses(const LanePlan& plan, LaneState<T>& lanes, std::size_t flow,
                             std::size_t at, V wait) {
  Lanes<T>* misses = &lanes.counts[plan.wiring->columns.misses(flow, 0)];
  for (const std::int64_t threshold : plan.flows[flow].thresholds) {
    const auto late = hn::Gt(wait, all_lanes(LaneState<T>::threshold(threshold)));
    store(add_where(late, load(*misses, at), all_lanes(T{1})), *misses, at);
    ++misses;
  }
}

}  // namespace fddisim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
