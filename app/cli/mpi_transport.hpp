#pragma once

#include <memory>

#include "sim/cluster/transport.hpp"

namespace fddisim::app {

/// Connects to the other ranks, if a launcher such as mpirun has started several. Otherwise it
/// returns null, and MPI is never started. Throws UsageError if this build has no MPI.
std::unique_ptr<Transport> connect_to_ranks();

}  // namespace fddisim::app
