#pragma once

#include "analysis/sampling/job.hpp"

namespace fddisim {

/// Sets the job's warm-up from a pilot run.
///
/// A block of rings runs from empty queues through eight slices of equal length. While a ring's
/// waits in one slice still resemble those in the next, as they do when queues are filling or slow
/// to change, the run goes on to twice the length. The warm-up is half of the final length. If the
/// pilot uses up a quarter of the job's time first, the job is marked as not warm.
///
/// A warm-up that the job has already is taken to have proved too short; the new one is much
/// longer.
void find_warmup(Job& job);

/// Sets the job's warm-up from the ring's scales alone: four relaxation times. It is for a run that
/// will warn of a bias whatever a pilot would find.
void guess_warmup(Job& job);

}  // namespace fddisim
