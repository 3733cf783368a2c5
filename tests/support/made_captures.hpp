#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

namespace fddisim::test {

struct CaptureRecord {
  std::chrono::nanoseconds time;
  std::string bytes;
  /// So many more bytes were on the line than the capture kept.
  std::uint32_t not_kept = 0;
};

/// A little-endian pcap file with stamps in nanoseconds. Time 0 is a date in 2020.
inline std::string pcap_of(const std::vector<CaptureRecord>& records, int link_type) {
  std::string file;
  const auto put = [&](std::initializer_list<std::int64_t> words) {
    for (const std::int64_t word : words) {
      for (int shift = 0; shift < 32; shift += 8) {
        file += static_cast<char>(word >> shift);
      }
    }
  };
  put({0xa1b23c4d, 0x40002, 0, 0, 65535, link_type});
  for (const CaptureRecord& record : records) {
    const std::int64_t stamp = (record.time + std::chrono::seconds(1'600'000'000)).count();
    put({stamp / 1'000'000'000, stamp % 1'000'000'000, std::ssize(record.bytes),
         std::ssize(record.bytes) + record.not_kept});
    file += record.bytes;
  }
  return file;
}

}  // namespace fddisim::test
