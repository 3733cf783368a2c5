#pragma once

#include <memory>

#include "sim/cluster/transport.hpp"

namespace fddisim::app {

/// Connects to the other ranks, if a launcher such as mpirun has started several. Otherwise it
/// returns null, and MPI is never started. Throws UsageError if there are several tasks that
/// cannot be joined into one job.
std::unique_ptr<Transport> connect_to_ranks();

}  // namespace fddisim::app
