#pragma once

#include <functional>
#include <optional>
#include <string>

namespace fddisim::app {

/// What a launcher, such as mpirun or srun, has told a process that may be one of several tasks.
struct Launch {
  /// The variable that shows it, as NAME=VALUE.
  std::string evidence;
  /// False if the launcher does not say how many tasks there are, and this may be the only one.
  bool surely_several = true;
  /// Whether the launcher offers MPI a way to find the other tasks.
  bool offers_mpi = true;
};

/// Gives the value of an environment variable, or null.
using Environment = std::function<const char*(const char*)>;

/// Nothing for a process that is alone: one that no launcher has started, a launcher's only task,
/// or one with FDDISIM_ALONE=1.
std::optional<Launch> find_launch(const Environment& environment);

}  // namespace fddisim::app
