#pragma once

#include <optional>

#include "protocols/mstp/fit/delays.hpp"
#include "protocols/mstp/fit/flows.hpp"
#include "protocols/mstp/fit/incidents.hpp"
#include "protocols/mstp/fit/line_rate.hpp"
#include "protocols/mstp/fit/stamps.hpp"

namespace fddisim::mstp::fit {

/// All that a capture tells of its bus.
struct FittedBus {
  Capture capture;
  Stamps stamps;
  Ring ring;
  LineRate rate;
  /// That of a coarse clock, or 0.
  Seconds tick;
  Exchanges exchanges;
  Delays delays;
  Traffic traffic;
  Incidents incidents;
};

/// Throws config::InputError, at `place`, if the capture is not of MS/TP, is too short, or cannot
/// have been made at the rate that is given.
FittedBus fit_bus(Capture capture, std::optional<double> bits_per_second,
                  const config::Place& place);

}  // namespace fddisim::mstp::fit
