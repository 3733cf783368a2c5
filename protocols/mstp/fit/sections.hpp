#pragma once

#include <string>
#include <string_view>

#include "protocols/mstp/fit/fitted_bus.hpp"

/// The parts of a fitted experiment file, in their order. A part with nothing to say is empty.
namespace fddisim::mstp::fit {

/// A comment on the capture, on what was wrong with it, and on what it cannot show.
std::string preface(const FittedBus& bus, std::string_view file_name);
std::string ring_section(const FittedBus& bus);
std::string traffic_section(const FittedBus& bus);
std::string faults_section(const FittedBus& bus);
std::string estimator_section(const FittedBus& bus);

}  // namespace fddisim::mstp::fit
