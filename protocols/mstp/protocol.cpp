#include "config/protocol.hpp"

#include "protocols/mstp/description/bus.hpp"
#include "protocols/mstp/fit/fitter.hpp"
#include "protocols/mstp/reader.hpp"

namespace fddisim::config {

constexpr std::string_view mstp_starter =
    R"(# How long do reads take on a BACnet MS/TP trunk, and how often does one fail?
# Run it with: fddisim run FILE. To start from a capture of your own bus, use: fddisim fit CAPTURE
ring:
  protocol: mstp
  rate: 38400 bit/s
  addresses: [0, 1-12, 20] # the managers; flows and faults name a node by its address
  max_manager: 127         # this and the keys below: one value, or a map such as {0: 10}
  max_info_frames: {0: 10} # frames in one visit of the token; the other nodes have 1
  usage_delay: 2 ms        # how long a node takes to use the token
  usage_timeout: 25 ms     # how long it waits for the next one to do so
  reply_delay: 10 ms       # from the end of a request to the start of its reply

traffic:
  stations: 0              # the router reads each of the others once in 5 s
  period: 5 s
  message: 13
  frame: 23 byte           # the whole request on the wire
  reply: 29 byte           # without this, the frames are one-way data

deadline: [1 s, 12 s]      # until the end of the reply; after 12 s, the read has failed

faults:
  bit_error_rate: 1.0e-7

# What does one dead controller cost? Write this instead:
# faults: {dead: 7}
)";

Protocol mstp_protocol() {
  const Takes time = Takes::quantity(dimension::duration);
  const Takes address = Takes::whole(0, mstp::wire::highest_manager);
  const auto each = [](std::string_view help) {
    return std::string(help) +
           " One value, a list with one for each node, or a map from addresses to values.";
  };
  // A row has the path, the default, an example, what the key takes, and its help.
  // clang-format off
  std::vector<Key> keys = {
    {"ring.stations", "", "", {}, "For mstp, it stands for so many addresses from 0 on."},
    {"ring.addresses", "", "[0, 2, 5-9]", {},
     "The managers, by their addresses from 0 to 127. Flows and faults name a node by its address."},
    {"ring.subordinates", "", "[130, 131]", {},
     "Nodes that only answer requests, by their addresses from 0 to 254."},
    {"ring.max_manager", "127", "127", address, each("The highest address that a manager polls.")},
    {"ring.max_master", "", "127", address, "The older name of max_manager."},
    {"ring.max_info_frames", "1", "10", Takes::whole(1, 255),
     each("The most frames of data that a manager sends in one visit of the token.")},
    {"ring.usage_delay", "auto", "2 ms", time,
     each("The silence before a node uses the token, sends its next frame or answers a poll. The "
          "word turnaround is the least allowed, 40 bit times. auto is 2 ms, or the turnaround if "
          "that is longer.")},
    {"ring.usage_timeout", "35 ms", "25 ms", time,
     each("How long a manager really waits for a token to be used, or for a poll to be answered.")},
    {"ring.reply_delay", "10 ms", "10 ms", time,
     each("The time from the end of a request until a node has its reply ready, or a distribution "
          "of such times.")},
    {"ring.postpone_after", "250 ms", "250 ms", time,
     each("If a reply is not ready by then, a manager postpones it until it has the token.")},
    {"ring.reply_timeout", "255 ms", "255 ms", time,
     each("How long a manager waits for a reply before it passes the token on.")},
    {"ring.apdu_timeout", "3 s", "3 s", time,
     each("How long after queueing a request the application queues it again.")},
    {"ring.apdu_retries", "3", "3", Takes::whole(0, 100),
     each("How often it does so before the read fails.")},
    {"ring.rate", "38400 bit/s", "", {}, "For mstp, the default is 38400 bit/s, and a byte takes 10 bits."},
    {"traffic.to", "", "", {}, "On mstp, frames go to them in turn, and one-way data to all is broadcast."},
    {"traffic.frame", "", "", {}, "For mstp, it is the whole frame on the wire."},
    {"traffic.reply", "", "29 byte", Takes::quantity(dimension::size),
     "Makes the flow's frames requests. It is the size of a reply on the wire, or a distribution of "
     "sizes. Deadlines then run until the end of the reply."},
    {"faults.bit_error_rate faults.holder_death faults.script"},
    {"faults.downtime", "10 s", "", {}, "For mstp, the default is 10 s."},
    {"faults.node_mtbf", "", "1 y", Takes::quantity(dimension::lifetime),
     "The mean time between the failures of each node. It then stays off for the downtime."},
    {"faults.dead", "", "[7]", {}, "Nodes that are off throughout."},
    {"faults.duplicate_address", "", "[7]", {}, "Nodes whose address a second node has too."},
    {"faults.script.fault", "", "", Takes::one_of("join slow duplicate-address power-up"),
     "Only mstp has join, slow, duplicate-address and power-up. Of the others, it has token-loss, "
     "holder-death, frame-error, fail and repair."},
    {"faults.script.usage_delay", "", "40 ms", time, "The usage delay of a node while it is slow."},
  };
  // clang-format on
  return {.name = "mstp",
          .keys = std::move(keys),
          .read = mstp::read_bus,
          .starters = {{"mstp bacnet", mstp_starter}},
          .fitter = mstp::capture_fitter()};
}

}  // namespace fddisim::config
