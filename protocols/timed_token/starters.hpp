#pragma once

#include <string_view>

// The files that `init` prints for an FDDI ring.

namespace fddisim::config {

inline constexpr std::string_view fddi_starter =
    R"(# Does this FDDI ring meet its requirement? Run it with: fddisim run FILE
ring:
  protocol: timed-token    # the medium access control of FDDI
  stations: 20
  fibre: 4 km              # the length of the whole ring
  ttrt: 8 ms               # the target token rotation time

traffic:                   # a list of flows
  - name: control
    stations: 1-8
    class: sync            # is sent before asynchronous frames
    period: 10 ms          # one frame at each of these stations in this time
    frame: 128 byte
    deadline: 5 ms         # a frame that waits longer, or is lost, is a miss
  - name: data
    stations: 9-20
    load: 0.2              # random arrivals, with this share of the 100 Mbit/s
    frame: 1500 byte

faults:
  token_loss: 1.0e-9       # the chance that one pass from station to station loses the token

requirement: 1.0e-7        # the largest share of frames that may miss

# To ask more, take the # from one of these lines:
# deadline_on: delivery    # the deadline runs until the last bit has arrived
# in_a_row: 3              # only the third successive miss counts, as for a watchdog
# by_station: true         # which station suffers
# percentiles: [50, 99, 99.9]
# estimator: {precision: 0.1}    # go on to 10 %, and do not stop as soon as the verdict is sure
# find: {largest: traffic.data.load, between: [0.05, 0.9]}
# sweep: {ring.ttrt: [4 ms, 8 ms, 16 ms]}
)";

inline constexpr std::string_view find_starter =
    R"(# How much can this FDDI ring carry? Run it with: fddisim run FILE
ring:
  protocol: timed-token
  stations: 12
  fibre: 2 km
  ttrt: 8 ms

traffic:
  load: 0.3                # the search replaces this
  frame: 1500 byte

deadline: 5 ms             # a frame that waits longer is a miss
requirement: 1.0e-6        # the largest share of frames that may miss

find:
  largest: traffic.load    # any number of this file, by its dotted key
  between: [0.05, 0.9]

# Other searches, to put in its place:
# find: {largest: ring.stations, between: [2, 500]}
# find: {smallest: traffic.buffer, between: [1, 1000]}
# find: {smallest: ring.ttrt, between: [0.2 ms, 50 ms]}
# find: {largest: faults.token_loss, between: [1.0e-12, 1.0e-3]}
)";

inline constexpr std::string_view joined_starter =
    R"(# How many frames are late or lost when fibres break too? Run it with: fddisim run FILE
ring:
  protocol: timed-token
  stations: 10
  fibre: 2 km
  ttrt: 8 ms

traffic:
  load: 0.2                # random arrivals, with this share of the 100 Mbit/s
  frame: 1500 byte

deadline: 20 ms            # a frame that waits longer, or is lost, is a miss
faults:
  token_loss: 1.0e-9       # the chance that one pass from station to station loses the token

network:
  topology: dual-ring      # or dual-homing
components:
  fibre: {mtbf: 10 y}      # the mean time between failures of one fibre
repair_rate: 0.25 /h       # a repair takes four hours on average

# requirement: 1.0e-6      # the largest share of frames that may miss
)";

}  // namespace fddisim::config
