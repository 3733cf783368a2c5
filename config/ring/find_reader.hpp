#pragma once

#include "analysis/study/experiment.hpp"
#include "config/study_file.hpp"

namespace fddisim::config {

/// Reads a point whose settings have `find`. `read` turns settings without it into a point.
/// Throws InputError.
Point read_point_with_search(const StudyFile::Settings& settings, Point (*read)(const Node&));

}  // namespace fddisim::config
