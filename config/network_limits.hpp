#pragma once

#include <cstddef>

/// Limits on a reliability study, in the spirit of config/limits.hpp.
namespace fddisim::config::limits {

/// Stations or nodes, unless a topology has a limit of its own below.
inline constexpr std::size_t network_nodes = 100'000;
inline constexpr std::size_t links = 200'000;
/// The size of a GraphML file: its lines, tags and attributes together, and its <key> elements.
inline constexpr std::size_t xml_parts = 6'000'000;
inline constexpr std::size_t xml_keys = 1000;
/// The columns of an edge list, or the different names of attributes in a graph file.
inline constexpr std::size_t attribute_names = 10'000;
inline constexpr std::size_t concentrator_pairs = 1000;
inline constexpr std::size_t flbh_nodes = 10'000;
inline constexpr std::size_t bypass_nodes = 2000;
inline constexpr std::size_t stages = 200;
inline constexpr std::size_t listed_paths = 10'000;
inline constexpr std::size_t modules = 200'000;

inline constexpr std::size_t times = 1000;
/// Components with figures of their own, terminals and times, over all points.
inline constexpr std::size_t network_study_size = 10'000'000;

/// The range of a mean time between failures or to repair. The upper limit also applies to a
/// mission time.
inline constexpr double least_hours = 1e-9;
inline constexpr double most_hours = 1e24;

}  // namespace fddisim::config::limits
