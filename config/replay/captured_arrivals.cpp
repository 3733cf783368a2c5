#include "config/replay/captured_arrivals.hpp"

#include <arpa/inet.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <pcap/dlt.h>

#include <algorithm>
#include <array>
#include <vector>

#include "config/capture_file.hpp"

namespace fddisim::config {
namespace {

constexpr std::size_t link_address_bytes = 6;

/// Empty if the capture did not keep all of these bytes.
std::string_view packet_part(std::string_view packet, std::size_t from, std::size_t count) {
  return from + count <= packet.size() ? packet.substr(from, count) : std::string_view();
}

/// 0 beyond the end.
unsigned packet_octet(std::string_view packet, std::size_t at) {
  return at < packet.size() ? static_cast<unsigned char>(packet[at]) : 0U;
}

/// The source of the IP header at an offset.
std::string_view ip_source(std::string_view packet, std::size_t at) {
  const unsigned version = packet_octet(packet, at) >> 4U;
  if (version == 4) {
    return packet_part(packet, at + 12, 4);
  }
  return version == 6 ? packet_part(packet, at + 8, 16) : std::string_view();
}

/// Linux's cooked header has the length of its address just before it. A tunnel has none.
std::string_view cooked_source(std::string_view packet, std::size_t address, std::size_t header) {
  return packet_octet(packet, address - 1) == link_address_bytes
             ? packet_part(packet, address, link_address_bytes)
             : ip_source(packet, header);
}

/// Finds the bytes of a packet's source address; empty if it has none.
using SourceFinder = std::string_view (*)(std::string_view);

/// Null for a link type that is not read.
SourceFinder source_finder(int link_type) {
  switch (link_type) {
    case DLT_EN10MB:
      return [](std::string_view packet) { return packet_part(packet, 6, link_address_bytes); };
    case DLT_FDDI:
      return [](std::string_view packet) { return packet_part(packet, 7, link_address_bytes); };
    case DLT_LINUX_SLL:
      return [](std::string_view packet) { return cooked_source(packet, 6, 16); };
    case DLT_LINUX_SLL2:
      return [](std::string_view packet) { return cooked_source(packet, 12, 20); };
    case DLT_RAW:
    case DLT_IPV4:
    case DLT_IPV6:
      return [](std::string_view packet) { return ip_source(packet, 0); };
    case DLT_NULL:
    case DLT_LOOP:
      return [](std::string_view packet) { return ip_source(packet, 4); };
    default:
      return nullptr;
  }
}

/// An address as Wireshark shows it. That turns round the bits of each octet of FDDI's.
std::string address_text(const std::string& address, bool fddi) {
  if (address.size() == 4 || address.size() == 16) {
    std::array<char, INET6_ADDRSTRLEN> text{};
    return inet_ntop(address.size() == 4 ? AF_INET : AF_INET6, address.data(), text.data(),
                     text.size());
  }
  std::vector<unsigned> octets(address.size());
  for (std::size_t index = 0; index < octets.size(); ++index) {
    for (unsigned bit = 0; bit < 8; ++bit) {
      octets[index] |= ((packet_octet(address, index) >> bit) & 1U) << (fddi ? 7 - bit : bit);
    }
  }
  return fmt::format("{:02x}", fmt::join(octets, ":"));
}

/// In FDDI's frame control, these two bits are 0 in tokens and in the ring's own frames.
bool carries_fddi_data(const CapturedPacket& packet) {
  return (packet_octet(packet.bytes, 0) & 0x30U) != 0 && packet.length > fddi_header_bytes;
}

}  // namespace

ArrivalLog read_captured_arrivals(DataStream& stream) {
  CaptureFile capture(stream);
  ArrivalLog log(stream.place());
  const SourceFinder source_of = source_finder(capture.link_type());
  if (source_of == nullptr) {
    throw InputError(
        log.file,
        fmt::format("this is a capture of {}, but only Ethernet, FDDI, Linux cooked, loopback and "
                    "raw IP are replayed; export its data frames with 'tshark -r FILE -Y FILTER -T "
                    "fields -E header=y -e frame.time_relative -e _ws.col.Source -e frame.len'",
                    capture.link_name()));
  }
  log.naming = ArrivalLog::Naming::addresses;
  log.sizes_from = "the capture";
  log.captured = true;
  log.fddi = capture.link_type() == DLT_FDDI;
  log.reading = fmt::format("a capture of {}", capture.link_name());
  Instant first = 0;
  std::string address;
  while (const std::optional<CapturedPacket> packet = capture.next()) {
    log.limit_records(capture.packets(), "packets");
    const Instant time =
        packet->seconds * instant_second + Instant{packet->fraction.count()} * 1000;
    first = capture.packets() == 1 ? time : first;
    if (packet->length == 0 || (log.fddi && !carries_fddi_data(*packet))) {
      ++log.left_out;
      continue;
    }
    address = source_of(packet->bytes);
    log.add(time - first, 8.0 * packet->length, log.source_named(address), 0);
  }
  for (std::string& source : log.sources) {
    source = address_text(source, log.fddi);
  }
  if (log.entries.empty()) {
    throw InputError(log.file, "the capture has no whole frame with data; capture for longer");
  }
  if (capture.cut_off()) {
    log.warn(
        fmt::format("the capture is cut off after packet {}, and only its whole packets are "
                    "replayed; if there should be more, copy the file again",
                    capture.packets()));
  }
  return log;
}

}  // namespace fddisim::config
