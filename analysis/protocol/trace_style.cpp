#include "analysis/protocol/trace_style.hpp"

#include <algorithm>
#include <cmath>

namespace fddisim {

namespace {

/// Frame control octets.
constexpr int token_control = 0x80;
constexpr int claim_control = 0xc3;
constexpr int beacon_control = 0xc2;
constexpr int async_control = 0x50;
constexpr int sync_control = 0xd0;

/// The data of a frame is made up, so a longer one is cut to this many octets.
constexpr std::size_t longest_data = 131'072;
constexpr std::uint64_t local_addresses = 0x02'00'00'00'00'00;
constexpr std::uint64_t all_stations = 0xff'ff'ff'ff'ff'ff;

/// FDDI sends each octet of an address with its highest bit first, and Wireshark turns that round.
std::string wire_address(std::uint64_t address) {
  std::uint64_t reversed = 0;
  for (unsigned bit = 0; bit < 48; ++bit) {
    reversed |= ((address >> bit) & 1U) << (bit ^ 7U);
  }
  return big_endian(reversed, 6);
}

/// An LLC header with the EtherType for local experiments, and then the flow's name.
std::string data_of(const Flow& flow, double octets) {
  const std::string header = big_endian(0xaa'aa'03'00'00'00'88'b5, 8);
  std::string data = header + flow.name;
  data.resize(
      std::clamp(static_cast<std::size_t>(std::llround(octets)), header.size(), longest_data));
  return data;
}

}  // namespace

std::string big_endian(std::uint64_t value, unsigned octets) {
  std::string out;
  while (octets-- > 0) {
    out += static_cast<char>(value >> (8 * octets));
  }
  return out;
}

std::string FddiPackets::operator()(const RingEvent& event) const {
  const auto address_of = [&](int station) {
    const auto index = static_cast<std::size_t>(station);
    return addresses.empty() ? local_addresses + index + 1 : addresses[index];
  };
  const auto frame = [&](int control, std::uint64_t destination, const std::string& data) {
    return static_cast<char>(control) + wire_address(destination) +
           wire_address(address_of(event.station)) + data;
  };
  switch (event.kind.get().sends) {
    case EventKind::Sends::token:
      // A real token has no addresses, but Wireshark would call it malformed without.
      return frame(token_control, address_of((event.station + 1) % stations), "");
    case EventKind::Sends::claim: {
      // The bid is in units of 80 ns, as a two's complement.
      const auto units = static_cast<std::uint64_t>(event.span / std::chrono::nanoseconds(80));
      return frame(claim_control, address_of(event.station), big_endian(~units + 1, 4));
    }
    case EventKind::Sends::beacon:
      return frame(beacon_control, 0, big_endian(0, 4));
    case EventKind::Sends::data: {
      const Flow& flow = flows[event.flow];
      return frame(flow.access.synchronous ? sync_control : async_control + flow.access.priority,
                   event.peer != RingEvent::nobody ? address_of(event.peer) : all_stations,
                   data_of(flow, (event.span - overhead) / octet));
    }
    default:
      return "";
  }
}

}  // namespace fddisim
