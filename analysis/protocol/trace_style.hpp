#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>
#include "models/ring_event.hpp"
#include "models/traffic.hpp"

namespace fddisim {

/// How a protocol's traces are shown. The words for each event are in its EventKind.
struct TraceStyle {
  /// An entry of the timeline's legend. `look` is one of the styles in
  /// report/trace/timeline_page.hpp.
  struct Mark {
    std::string_view look;
    std::string_view text;
  };
  /// The bytes that an event puts on the link; empty if there are none.
  using Packet = std::function<std::string(const RingEvent&)>;

  Packet packet;
  /// The link type of those packets in a pcap file. 10 is FDDI.
  std::uint32_t link_type = 10;
  std::vector<Mark> legend = {{"token", "token"},
                              {"arrival", "a frame arrives"},
                              {"async", "frame"},
                              {"fault", "fault or miss"},
                              {"outage", "outage"}};
  /// What {note} stands for in the text of an event.
  std::function<std::string(const RingEvent&)> token_note = [](const RingEvent&) { return ""; };
  /// By default, a trace of a script starts this long before its first fault.
  Ticks lead{0};
  /// The most octets of a packet that a pcap file keeps. Its data is made up, so few will do.
  std::size_t snapshot_length = 128;
  /// The token may go from any station to any other, and not only to the next.
  bool skips_stations = false;
};

/// Makes FDDI frames of the events of a ring: every token, every data frame, and the first frame of
/// each claim and beacon.
struct FddiPackets {
  int stations;
  std::vector<Flow> flows;
  /// The times on the wire of one octet, and of what a frame has besides its data.
  Seconds octet;
  Ticks overhead{0};
  /// Each station's address. If there are none, they are numbered from 02:00:00:00:00:01.
  std::vector<std::uint64_t> addresses = {};

  std::string operator()(const RingEvent& event) const;
};

/// The lowest `octets` of a number, highest first.
std::string big_endian(std::uint64_t value, unsigned octets);

}  // namespace fddisim
