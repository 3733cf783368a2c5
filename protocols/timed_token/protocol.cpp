#include "config/protocol.hpp"
#include "config/ring/faults_reader.hpp"
#include "protocols/timed_token/reader.hpp"
#include "protocols/timed_token/starters.hpp"

namespace fddisim::config {

Protocol timed_token_protocol() {
  const Takes time = Takes::quantity(dimension::duration);
  // A row has the path, the default, an example, what the key takes, and its help.
  // clang-format off
  std::vector<Key> keys = {
    {.path = "ring.ttrt", .help = "For timed-token it is each station's bid, and auto is 8 ms."},
    {"ring.t_req", "", "{3: 4 ms}", time,
     "Each station's own bid for the TTRT. The shortest wins."},
    {"ring.addresses", "auto", "{3: 08:00:2b:00:00:01}", {},
     "For each station, a number or six octets. The higher wins between equal bids. auto rises "
     "with the station."},
    {.path = "ring.fibre", .help = "For timed-token, a list or map gives the link after each "
     "station; with dual homing, it is the length of the root ring."},
    {"ring.station_latency"},
    {"ring.tvx", "2.5 ms", "2.5 ms", time,
     "The valid-transmission timer (TVX): a station that sees no valid frame or token for this "
     "long starts a claim."},
    {"ring.t_max", "165 ms", "165 ms", time,
     "A station that has claimed for this long gives up, and sends beacons."},
    {"ring.sync_allocation", "equal", "100 us", time,
     "How long a station may send synchronous frames in each visit: equal, proportional, "
     "normalized-proportional, or a duration for each station."},
    {"ring.thresholds", "", "{0: 2 ms, 1: 1 ms}", {},
     "A map from priorities to the holding time that must be left for them. The default is 0."},
    {"ring.token ring.frame_overhead ring.drop ring.concentrator_latency"},
    {"ring.bypass", "false", "true", {},
     "With true, the stations of a dual ring have optical bypasses. Any number in a row may be in "
     "use."},
    {"ring.wrap_time", "5 ms", "5 ms", time,
     "How long the ring halts to detect a failure and remove old frames, before the claim."},
    {"ring.insertion_time", "4 ms", "4 ms", time, "How long it halts when a link joins."},
    {"ring.link_setup", "100 ms", "100 ms", time,
     "How long a repaired link signals and is tested before it joins."},
    {"traffic.to traffic.class traffic.priority"},
    {mac_fault_keys},
  };
  // clang-format on
  return {.name = "timed-token",
          .keys = std::move(keys),
          .read = read_timed_token,
          .topologies = {"dual-ring", "dual-homing"},
          .explains = {"faults.recovery", "faults.return"},
          .starters = {{"ring timed-token fddi", fddi_starter},
                       {"find", find_starter},
                       {"joined", joined_starter}}};
}

}  // namespace fddisim::config
