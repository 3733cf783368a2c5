#pragma once

#include <memory>

#include "sim/work/executor.hpp"

namespace fddisim {

/// The number of processors that this process may use.
int available_threads();

/// An executor that runs all work on threads of this process. Only a few results for each thread
/// are alive at any time.
std::unique_ptr<Executor> thread_executor(int threads);

}  // namespace fddisim
