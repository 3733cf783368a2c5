#pragma once

#include <memory>

#include "sim/work/team.hpp"

namespace fddisim {

/// The number of processors that this process may use.
int available_threads();

/// A team of one process. Only a few results for each thread are alive at any time.
std::unique_ptr<Team> team_of_threads(int threads);

}  // namespace fddisim
