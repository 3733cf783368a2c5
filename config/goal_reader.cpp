#include "config/goal_reader.hpp"

#include "config/units.hpp"

namespace fddisim::config {

Settings read_goal(const Field& section) {
  Settings settings;
  if (const Field precision = section["precision"]; !precision.is("auto")) {
    settings.precision = precision.number_in_range();
  }
  settings.confidence = Probability(section["confidence"].number_in_range());
  settings.max_time = read_duration(section["max_time"], {});
  if (settings.max_time <= Seconds{0}) {
    section["max_time"].expected("a duration above 0");
  }
  return settings;
}

}  // namespace fddisim::config
