#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "models/polling/vector/lane_state.hpp"
#include "models/ring.hpp"

namespace fddisim {

/// Whether any lane sits out some of the steps to be run.
enum class Attendance { all, some };

/// Runs steps until `cursor.step` is `end`, or until the headroom is too small for another frame.
///
/// For a plain ring it keeps only `now`, `heads`, the waits and the misses: the rest follows from
/// the time that passed.
void run_steps(const LanePlan& plan, LaneState<std::int32_t>& lanes, Cursor& cursor,
               std::int64_t end, Attendance attendance);
void run_steps(const LanePlan& plan, LaneState<std::int64_t>& lanes, Cursor& cursor,
               std::int64_t end, Attendance attendance);

/// Sets a gauge for each lane.
void read_gauges(const LanePlan& plan, const LaneState<std::int32_t>& lanes, std::size_t flow,
                 std::span<Gauge> gauges);
void read_gauges(const LanePlan& plan, const LaneState<std::int64_t>& lanes, std::size_t flow,
                 std::span<Gauge> gauges);

}  // namespace fddisim
