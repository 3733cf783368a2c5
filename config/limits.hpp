#pragma once

#include <chrono>
#include <cstddef>

#include "sim/time.hpp"

/// Limits on input. They lie well above real use, and keep time, memory and integers in range.
namespace fddisim::config::limits {

inline constexpr std::size_t file_bytes = 1 << 20;
/// The size of a data file that an experiment names.
inline constexpr std::size_t data_file_bytes = 1 << 26;
inline constexpr std::size_t csv_lines = 2'000'000;
inline constexpr std::size_t csv_cells = 8'000'000;
inline constexpr std::size_t nesting = 32;
inline constexpr std::size_t values = 500'000;

inline constexpr int stations = 10'000;
inline constexpr int service = 1'000'000;
inline constexpr std::size_t flows = 1000;
/// Flows times their stations.
inline constexpr std::size_t sources = 100'000;
/// The deadlines of all flows together.
inline constexpr std::size_t deadlines = 2000;
/// Those deadlines, times their stations, with by_station.
inline constexpr std::size_t station_deadlines = 20'000;
inline constexpr int in_a_row = 100;
inline constexpr std::size_t percentiles = 20;
/// The frames in a message, and in a buffer.
inline constexpr std::size_t frames_at_once = 1'000'000;
inline constexpr std::size_t scripted_faults = 1000;
inline constexpr std::size_t extrapolations = 100;
inline constexpr std::size_t points = 10'000;
/// Sources and stations, over all points.
inline constexpr std::size_t study_size = 2'000'000;

/// The range of any simulated duration. The lower limit applies to a distribution's mean.
inline constexpr Seconds shortest_time = std::chrono::nanoseconds(1);
inline constexpr Seconds longest_time = std::chrono::hours(1);
/// The mean gap between the Poisson arrivals at a station.
inline constexpr Seconds longest_gap = std::chrono::hours(6);
/// The cycle of a replay.
inline constexpr Seconds longest_replay = std::chrono::hours(48);

}  // namespace fddisim::config::limits
