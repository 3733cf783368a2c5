#include "protocols/polling/vector/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "protocols/polling/vector/kernels.cpp"
#include <hwy/foreach_target.h>  // before highway.h
#include <hwy/highway.h>

#include "protocols/polling/vector/general_kernel-inl.hpp"
#include "protocols/polling/vector/plain_kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fddisim::HWY_NAMESPACE {
namespace {

template <Attendance attendance, class T>
void run_either(const LanePlan& plan, LaneState<T>& lanes, Cursor& cursor, std::int64_t end) {
  if (plan.plain) {
    run_plain<attendance>(plan, lanes, cursor, end);
  } else {
    GeneralKernel<attendance, T>(plan, lanes).run(cursor, end);
  }
}

template <class T>
void run_any(const LanePlan& plan, LaneState<T>& lanes, Cursor& cursor, std::int64_t end,
             Attendance attendance) {
  if (attendance == Attendance::all) {
    run_either<Attendance::all>(plan, lanes, cursor, end);
  } else {
    run_either<Attendance::some>(plan, lanes, cursor, end);
  }
}

// Highway dispatches only to plain functions.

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
