#pragma once

#include "config/data_stream.hpp"
#include "config/replay/arrival_log.hpp"

namespace fddisim::config {

/// The data frames of a pcap or pcapng file. Their times count from its first packet, as in
/// Wireshark. Throws InputError.
ArrivalLog read_captured_arrivals(DataStream& stream);

}  // namespace fddisim::config
