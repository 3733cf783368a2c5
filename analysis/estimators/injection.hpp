#pragma once

#include "analysis/estimators/findings.hpp"
#include "analysis/sampling/job.hpp"

namespace fddisim {

/// Injection Simulation, after van Moorsel, Haverkort and Niemegeers, "A Method for Analysing the
/// Performance Aspects of the Fault-Tolerance Mechanisms in FDDI".
///
/// One stream of batches has a loss forced at the start of each, and the other has none. They are
/// weighted by the share of passes that follow a loss, and the effort is split between them in the
/// ratio that makes the variance least. A second loss within a batch is ignored, and a warning
/// tells where that matters.
///
/// The job needs its warm-up, and a ring that can lose its token.
Findings run_injection(Job& job);

}  // namespace fddisim
