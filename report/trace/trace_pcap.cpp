#include <algorithm>
#include "report/trace/trace_formats.hpp"

namespace fddisim::report {

std::string trace_pcap(const Trace& trace) {
  constexpr std::uint64_t nanosecond_magic = 0xa1b23c4d;
  const std::size_t snapshot_length = trace.style.snapshot_length;
  // The header of pcap 2.4: magic, version, 8 unused octets, snapshot length and link type.
  std::string out = big_endian(nanosecond_magic, 4) + big_endian(2, 2) + big_endian(4, 2) +
                    big_endian(0, 8) + big_endian(snapshot_length, 4) +
                    big_endian(trace.style.link_type, 4);
  for (const RingEvent& event : trace.packets.empty() ? trace.events : trace.packets) {
    if (const std::string packet = trace.style.packet(event); !packet.empty()) {
      const auto nanoseconds = static_cast<std::uint64_t>(
          std::chrono::round<std::chrono::nanoseconds>(event.time).count());
      const std::size_t kept = std::min(packet.size(), snapshot_length);
      out += big_endian(nanoseconds / std::nano::den, 4) +
             big_endian(nanoseconds % std::nano::den, 4) + big_endian(kept, 4) +
             big_endian(packet.size(), 4) + packet.substr(0, kept);
    }
  }
  return out;
}

}  // namespace fddisim::report
