#pragma once

#include "config/data_stream.hpp"
#include "config/replay/arrival_log.hpp"
#include "config/stations.hpp"

namespace fddisim::config {

/// The arrivals of a text file with one in each row. The ring's stations and line rate bound what a
/// cell may hold. Throws InputError.
ArrivalLog read_listed_arrivals(DataStream& stream, const Stations& stations,
                                double bits_per_second);

}  // namespace fddisim::config
