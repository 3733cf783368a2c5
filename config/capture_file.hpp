#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "config/data_stream.hpp"

struct pcap;

namespace fddisim::config {

struct CapturedPacket {
  /// The time stamp is `seconds` since 1970, and `fraction`.
  std::int64_t seconds;
  std::chrono::nanoseconds fraction;
  /// The original length, in bytes.
  std::uint32_t length;
  /// What the capture kept of it, which may be less. Valid until the next packet is read.
  std::string_view bytes;
};

/// Whether a file that starts with these bytes is in pcap or pcapng.
bool is_capture(std::string_view start);

/// The packets of a pcap or pcapng file, in the file's order. It throws InputError if the file is
/// damaged, or mixes link types.
class CaptureFile {
 public:
  /// The stream must be unread, and outlive this.
  explicit CaptureFile(DataStream& stream);
  CaptureFile(const CaptureFile&) = delete;
  CaptureFile& operator=(const CaptureFile&) = delete;

  /// One of libpcap's DLT_ values.
  [[nodiscard]] int link_type() const;
  /// Such as "Ethernet".
  [[nodiscard]] std::string link_name() const;

  /// Empty after the last whole packet.
  std::optional<CapturedPacket> next();
  /// The number of packets that `next` has given.
  [[nodiscard]] std::size_t packets() const { return packets_; }
  /// The file ended within a packet, or within its gzip data. A caller should warn of it.
  [[nodiscard]] bool cut_off() const { return cut_off_ || stream_->cut_off(); }

 private:
  std::ptrdiff_t feed(char* buffer, std::size_t room) noexcept;

  DataStream* stream_;
  /// What the stream threw. It must not unwind through libpcap.
  std::exception_ptr failure_;
  std::unique_ptr<pcap, void (*)(pcap*)> handle_;
  std::size_t packets_ = 0;
  bool cut_off_ = false;
};

}  // namespace fddisim::config
