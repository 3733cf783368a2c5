#include "config/capture_file.hpp"

#include <fmt/format.h>
#include <pcap/pcap.h>
#include <stdio_ext.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <new>

namespace fddisim::config {

bool is_capture(std::string_view start) {
  // pcap in microseconds, in nanoseconds and in Kuznetzov's form, and pcapng. Either byte order.
  constexpr auto magics = std::to_array<std::string_view>(
      {"\xa1\xb2\xc3\xd4", "\xa1\xb2\x3c\x4d", "\xa1\xb2\xcd\x34", "\n\r\r\n"});
  const std::string_view first = start.substr(0, 4);
  return std::ranges::any_of(magics, [&](std::string_view magic) {
    return first == magic || std::equal(first.rbegin(), first.rend(), magic.begin(), magic.end());
  });
}

CaptureFile::CaptureFile(DataStream& stream) : stream_(&stream), handle_(nullptr, pcap_close) {
  cookie_io_functions_t functions{};
  functions.read = [](void* self, char* buffer, std::size_t room) -> ssize_t {
    return static_cast<CaptureFile*>(self)->feed(buffer, room);
  };
  FILE* file = fopencookie(this, "r", functions);
  if (file == nullptr) {
    throw std::bad_alloc();
  }
  __fsetlocking(file, FSETLOCKING_BYCALLER);
  std::array<char, PCAP_ERRBUF_SIZE> cause{};
  handle_.reset(
      pcap_fopen_offline_with_tstamp_precision(file, PCAP_TSTAMP_PRECISION_NANO, cause.data()));
  if (handle_) {
    return;
  }
  static_cast<void>(std::fclose(file));
  if (failure_) {
    std::rethrow_exception(failure_);
  }
  throw InputError(stream.place(),
                   fmt::format("the capture's header cannot be read ({}); save it again from "
                               "Wireshark",
                               cause.data()));
}

std::ptrdiff_t CaptureFile::feed(char* buffer, std::size_t room) noexcept {
  try {
    const std::size_t count = stream_->peek().copy(buffer, room);
    stream_->skip(count);
    return static_cast<std::ptrdiff_t>(count);
  } catch (...) {
    failure_ = std::current_exception();
    return -1;
  }
}

int CaptureFile::link_type() const { return pcap_datalink(handle_.get()); }

std::string CaptureFile::link_name() const {
  const char* name = pcap_datalink_val_to_description(link_type());
  return name != nullptr ? name : fmt::format("link type {}", link_type());
}

std::optional<CapturedPacket> CaptureFile::next() {
  pcap_pkthdr* header = nullptr;
  const unsigned char* bytes = nullptr;
  const int status = pcap_next_ex(handle_.get(), &header, &bytes);
  if (failure_) {
    std::rethrow_exception(failure_);
  }
  if (status == 1) {
    ++packets_;
    return CapturedPacket{header->ts.tv_sec,
                          std::chrono::nanoseconds(header->ts.tv_usec),
                          header->len,
                          {reinterpret_cast<const char*>(bytes), header->caplen}};
  }
  if (status == PCAP_ERROR && std::feof(pcap_file(handle_.get())) == 0) {
    throw InputError(
        stream_->place(),
        fmt::format("packet {} cannot be read ({}); save the packets of one interface with "
                    "Wireshark or 'editcap -F nsecpcap'",
                    packets_ + 1, pcap_geterr(handle_.get())));
  }
  cut_off_ = cut_off_ || status == PCAP_ERROR;
  return {};
}

}  // namespace fddisim::config
