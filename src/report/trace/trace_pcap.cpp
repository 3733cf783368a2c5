#include <algorithm>
#include <cmath>
#include <cstdint>

#include "report/trace/trace_formats.hpp"

namespace fddisim::report {
namespace {

/// Frame control octets.
constexpr char token_control = '\x80';
constexpr char claim_control = '\xc3';
constexpr char beacon_control = '\xc2';
constexpr char async_control = '\x50';
constexpr char sync_control = '\xd0';

/// The data of a frame is made up, so little of it is kept.
constexpr std::size_t snapshot_length = 128;
constexpr std::size_t longest_record = 262'144;
constexpr std::uint64_t local_addresses = 0x02'00'00'00'00'00;
constexpr std::uint64_t all_stations = 0xff'ff'ff'ff'ff'ff;

std::string big_endian(std::uint64_t value, unsigned octets) {
  std::string out;
  while (octets-- > 0) {
    out += static_cast<char>(value >> (8 * octets));
  }
  return out;
}

/// FDDI sends each octet of an address with its highest bit first, and Wireshark turns that round.
std::string wire_address(std::uint64_t address) {
  std::uint64_t reversed = 0;
  for (unsigned bit = 0; bit < 48; ++bit) {
    reversed |= ((address >> bit) & 1U) << (bit ^ 7U);
  }
  return big_endian(reversed, 6);
}

class Capture {
 public:
  explicit Capture(const Trace& trace)
      : trace_(&trace), timed_(std::get_if<TimedTokenRing>(&trace.ring)) {
    constexpr std::uint64_t nanosecond_magic = 0xa1b23c4d;
    constexpr std::uint64_t link_type_fddi = 10;
    out_ = big_endian(nanosecond_magic, 4) + big_endian(2, 2) + big_endian(4, 2) +
           big_endian(0, 8) + big_endian(snapshot_length, 4) + big_endian(link_type_fddi, 4);
  }

  void add(const RingEvent& event) {
    using enum RingEvent::Kind;
    if (event.kind == token_repeated || event.kind == token_released ||
        event.kind == token_duplicated || event.kind == ttrt_adopted ||
        event.kind == election_won || event.kind == token_replaced) {
      // A real token has no addresses, but Wireshark would call it malformed without.
      record(event, token_control, address_of((event.station + 1) % stations_of(trace_->ring)), "");
    } else if (event.kind == claim_starts || event.kind == ballot_sent) {
      const auto units = static_cast<std::uint64_t>(event.span / std::chrono::nanoseconds(80));
      record(event, claim_control, address_of(event.station), big_endian(~units + 1, 4));
    } else if (event.kind == beacon_starts) {
      record(event, beacon_control, 0, big_endian(0, 4));
    } else if (event.kind == frame_sent) {
      add_data(event);
    }
  }

  std::string take() { return std::move(out_); }

 private:
  [[nodiscard]] std::uint64_t address_of(int station) const {
    const auto index = static_cast<std::size_t>(station);
    return timed_ != nullptr ? timed_->stations[index].address : local_addresses + index + 1;
  }

  /// The data is an LLC header with the EtherType for local experiments, and the flow's name.
  void add_data(const RingEvent& event) {
    const Flow& flow = flows_of(trace_->ring)[event.flow];
    const std::string header = big_endian(0xaa'aa'03'00'00'00'88'b5, 8);
    const auto* drrn = std::get_if<DrrnRing>(&trace_->ring);
    const Ticks overhead = timed_ != nullptr ? timed_->frame_overhead
                           : drrn != nullptr ? drrn->frame_overhead
                                             : Ticks{0};
    const auto octets =
        static_cast<std::size_t>(std::llround((event.span - overhead) / trace_->octet));
    std::string data = header + flow.name;
    data.resize(std::clamp(octets, header.size(), longest_record / 2));
    record(event,
           flow.access.synchronous ? sync_control
                                   : static_cast<char>(async_control + flow.access.priority),
           event.peer != RingEvent::nobody ? address_of(event.peer) : all_stations, data);
  }

  void record(const RingEvent& event, char control, std::uint64_t destination,
              const std::string& data) {
    const std::string frame =
        control + wire_address(destination) + wire_address(address_of(event.station)) + data;
    const auto nanoseconds = static_cast<std::uint64_t>(
        std::chrono::round<std::chrono::nanoseconds>(event.time).count());
    const std::size_t kept = std::min(frame.size(), snapshot_length);
    out_ += big_endian(nanoseconds / std::nano::den, 4) +
            big_endian(nanoseconds % std::nano::den, 4) + big_endian(kept, 4) +
            big_endian(frame.size(), 4) + frame.substr(0, kept);
  }

  const Trace* trace_;
  const TimedTokenRing* timed_;
  std::string out_;
};

}  // namespace

std::string trace_pcap(const Trace& trace) {
  Capture capture(trace);
  for (const RingEvent& event : trace.events) {
    capture.add(event);
  }
  return capture.take();
}

}  // namespace fddisim::report
