#pragma once

#include "config/capture_fitter.hpp"

namespace fddisim::mstp {

/// What `fddisim fit` does with a capture of MS/TP.
config::CaptureFitter capture_fitter();

}  // namespace fddisim::mstp
