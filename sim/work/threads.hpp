#pragma once

#include <memory>

#include "sim/work/executor.hpp"

namespace fddisim {

/// The number of threads that this process can keep busy: the processors that it is bound to, but
/// no more than its share of the machine and of a CPU quota, if so many processes share those.
int available_threads(int processes = 1);

/// An executor that runs all work on threads of this process. Only a few results for each thread
/// are alive at any time.
std::unique_ptr<Executor> thread_executor(int threads);

}  // namespace fddisim
