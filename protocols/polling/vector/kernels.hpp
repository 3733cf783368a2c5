#pragma once

#include <cstdint>

#include "protocols/polling/vector/lane_state.hpp"

namespace fddisim {

/// Whether any lane sits out some of the steps to be run.
enum class Attendance { all, some };

/// Runs steps until `cursor.step` is `end`, or until the headroom is too small for another frame.
///
/// For a plain ring it keeps only `now`, `heads`, the waits and the misses: the frames follow from
/// the time that passed.
void run_steps(const LanePlan& plan, LaneState<std::int32_t>& lanes, Cursor& cursor,
               std::int64_t end, Attendance attendance);
void run_steps(const LanePlan& plan, LaneState<std::int64_t>& lanes, Cursor& cursor,
               std::int64_t end, Attendance attendance);

}  // namespace fddisim
