// What both kernels do to a register of rings. Included once for each instruction set.

#if defined(FDDISIM_LANE_OPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDDISIM_LANE_OPS_INL
#undef FDDISIM_LANE_OPS_INL
#else
#define FDDISIM_LANE_OPS_INL
#endif

#include <hwy/highway.h>

#include "protocols/polling/vector/kernels.hpp"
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

/// Counts the deadlines of a flow that these waits miss. A lane that sends nothing must have a
/// negative wait.
template <class T>
HWY_INLINE void count_misses(const LanePlan& plan, LaneState<T>& lanes, std::size_t flow,
                             const Lanes<T>& waits) {
  Lanes<T>* misses = lanes.counts.data() + plan.layout->columns.misses(flow, 0);
  for (const std::int64_t threshold : plan.flows[flow].thresholds) {
    const auto limit = all_lanes(LaneState<T>::threshold(threshold));
    for (std::size_t at = 0; at < lane_count; at += register_width<T>) {
      const auto late = hn::VecFromMask(hn::ScalableTag<T>{}, hn::Gt(load(waits, at), limit));
      store(hn::Sub(load(*misses, at), late), *misses, at);
    }
    ++misses;
  }
}

/// A register of waits, with 0 in the lanes that send nothing.
template <class V>
HWY_INLINE V of_senders(V wait) {
  return hn::Max(wait, hn::Zero(hn::DFromV<V>{}));
}

template <class Real, class V>
HWY_INLINE void add_to(Lanes<Real>& sums, std::size_t at, V ticks) {
  store(hn::Add(load(sums, at), hn::ConvertTo(hn::ScalableTag<Real>{}, ticks)), sums, at);
}

}  // namespace fddisim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
