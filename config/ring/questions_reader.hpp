#pragma once

#include <vector>

#include "analysis/study/experiment.hpp"
#include "config/field.hpp"

namespace fddisim::config {

/// Reads what counts as a miss and what is asked about misses: `deadline_on`, `in_a_row`,
/// `requirement`, `by_station`, `target` and `percentiles`. `fields` has the section of each flow,
/// and the flows have their deadlines already.
void read_questions(const Field& root, const std::vector<Field>& fields, std::vector<Flow>& flows,
                    Point& point);

}  // namespace fddisim::config
