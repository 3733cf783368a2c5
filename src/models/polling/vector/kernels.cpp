#include "models/polling/vector/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/polling/vector/kernels.cpp"
#include <hwy/foreach_target.h>  // before highway.h
#include <hwy/highway.h>

#include "models/polling/vector/general_kernel-inl.hpp"
#include "models/polling/vector/plain_kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fddisim::HWY_NAMESPACE {
namespace {

template <class T>
void run_any(const LanePlan& plan, LaneState<T>& lanes, Cursor& cursor, std::int64_t end,
             Attendance attendance) {
  if (!plan.plain) {
    GeneralKernel<T>(plan, lanes).run(cursor, end);
  } else if (attendance == Attendance::all) {
    run_plain<Attendance::all>(plan, lanes, cursor, end);
  } else {
    run_plain<Attendance::some>(plan, lanes, cursor, end);
  }
}

template <class T>
void gauge_any(const LanePlan& plan, const LaneState<T>& lanes, std::size_t flow,
               std::span<Gauge> gauges) {
  Lanes<T> oldest;
  Lanes<T> backlogged;
  for (std::size_t at = 0; at < lane_count; at += register_width<T>) {
    auto age = all_lanes(T{0});
    auto count = all_lanes(T{0});
    for (std::size_t feed = 0; feed < lanes.heads.size(); ++feed) {
      const auto own = hn::Sub(load(lanes.now, at), load(lanes.heads[feed], at));
      count = add_where(hn::Gt(own, all_lanes(T{-1})), count, all_lanes(T{1}));
      age = plan.wiring->feeds[feed].flow == flow ? hn::Max(age, own) : age;
    }
    store(age, oldest, at);
    store(count, backlogged, at);
  }
  const Seconds tick = plan.tick.length();
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    gauges[lane] = {tick * static_cast<double>(oldest[lane]), static_cast<int>(backlogged[lane])};
  }
}

// Highway dispatches only to plain functions.

void gauge_narrow(const LanePlan& plan, const LaneState<std::int32_t>& lanes, std::size_t flow,
                  std::span<Gauge> gauges) {
  gauge_any(plan, lanes, flow, gauges);
}

void gauge_wide(const LanePlan& plan, const LaneState<std::int64_t>& lanes, std::size_t flow,
                std::span<Gauge> gauges) {
  gauge_any(plan, lanes, flow, gauges);
}

void run_narrow(const LanePlan& plan, LaneState<std::int32_t>& lanes, Cursor& cursor,
                std::int64_t end, Attendance attendance) {
  run_any(plan, lanes, cursor, end, attendance);
}

void run_wide(const LanePlan& plan, LaneState<std::int64_t>& lanes, Cursor& cursor,
              std::int64_t end, Attendance attendance) {
  run_any(plan, lanes, cursor, end, attendance);
}

}  // namespace
}  // namespace fddisim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fddisim {

HWY_EXPORT(run_narrow);
HWY_EXPORT(run_wide);
HWY_EXPORT(gauge_narrow);
HWY_EXPORT(gauge_wide);

void read_gauges(const LanePlan& plan, const LaneState<std::int32_t>& lanes, std::size_t flow,
                 std::span<Gauge> gauges) {
  HWY_DYNAMIC_DISPATCH(gauge_narrow)(plan, lanes, flow, gauges);
}

void read_gauges(const LanePlan& plan, const LaneState<std::int64_t>& lanes, std::size_t flow,
                 std::span<Gauge> gauges) {
  HWY_DYNAMIC_DISPATCH(gauge_wide)(plan, lanes, flow, gauges);
}

void run_steps(const LanePlan& plan, LaneState<std::int32_t>& lanes, Cursor& cursor,
               std::int64_t end, Attendance attendance) {
  HWY_DYNAMIC_DISPATCH(run_narrow)(plan, lanes, cursor, end, attendance);
}

void run_steps(const LanePlan& plan, LaneState<std::int64_t>& lanes, Cursor& cursor,
               std::int64_t end, Attendance attendance) {
  HWY_DYNAMIC_DISPATCH(run_wide)(plan, lanes, cursor, end, attendance);
}

}  // namespace fddisim
#endif
