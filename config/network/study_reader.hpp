#pragma once

#include "analysis/reliability/study/study.hpp"
#include "config/study_file.hpp"

namespace fddisim::config {

/// Reads and checks every network at every point of a reliability study. Throws InputError.
reliability::NetworkStudy read_reliability_study(const StudyFile& file);

}  // namespace fddisim::config
