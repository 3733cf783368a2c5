#pragma once

#include <string>

#include "protocols/mstp/mstp_model.hpp"
#include "support/traces.hpp"

namespace fddisim::test {

/// The three buses whose figures come from the state machines of the BACnet Stack project
/// (github.com/bacnet-stack/bacnet-stack at 1c636cb), run octet by octet in virtual time.
inline const std::string bus_a =
    "ring: {protocol: mstp, rate: 38400 bit/s, addresses: [0, 2, 3, 7, 35], usage_delay: "
    "turnaround, usage_timeout: 25 ms}\n";
inline const std::string bus_b =
    "ring: {protocol: mstp, rate: 76800 bit/s, addresses: 0-31, usage_delay: 2 ms, usage_timeout: "
    "35 ms}\n";
inline const std::string bus_c =
    "ring: {protocol: mstp, rate: 9600 bit/s, addresses: 0-9, max_manager: 12, usage_delay: 5 ms, "
    "usage_timeout: 20 ms}\n";

inline mstp::Bus bus_of(const Point& point) { return description<MstpModel>(point.ring); }

inline double in_ms(Seconds time) { return 1000 * in_seconds(time); }

}  // namespace fddisim::test
