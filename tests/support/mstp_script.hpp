#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "protocols/mstp/wire/coding.hpp"
#include "protocols/mstp/wire/frame.hpp"
#include "support/made_captures.hpp"

namespace fddisim::test {

/// A capture of MS/TP with right checksums from any bytes, six for each frame: its type, source,
/// destination, length and invoke id, and the time since the frame before. Random changes to a
/// capture itself would mostly just damage its frames.
inline std::string scripted_mstp_capture(std::string_view script) {
  std::vector<CaptureRecord> records;
  std::chrono::nanoseconds time{};
  for (; script.size() >= 6; script.remove_prefix(6)) {
    const auto field = [&](std::size_t at) { return mstp::octet_at(script, at); };
    // From a quarter of a second backwards to 14 s, in steps that are finest near 0.
    const int step = field(5) - 48;
    time += std::chrono::microseconds(step * step * step * 8 / 5);
    std::string frame =
        mstp::encode({static_cast<mstp::FrameType>(field(0) % 8), field(1), field(2),
                      field(3) * (field(3) > 200 ? 6 : 1), (field(0) & 8) != 0, field(4)});
    if (field(0) >= 240) {
      frame.back() = static_cast<char>(~frame.back());
    }
    records.push_back({time, frame});
  }
  return pcap_of(records, mstp::wire::link_type);
}

}  // namespace fddisim::test
