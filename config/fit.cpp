#include "config/fit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "config/capture_file.hpp"
#include "config/protocol.hpp"

namespace fddisim::config {

std::string fit_capture(const std::string& path, std::optional<double> bits_per_second) {
  DataStream stream(path);
  if (!is_capture(stream.peek())) {
    throw InputError(stream.place(),
                     "this is not a capture; fit reads pcap and pcapng files, also in gzip");
  }
  CaptureFile capture(stream);
  std::vector<std::string_view> subjects;
  for (const Protocol& protocol : protocols()) {
    const CaptureFitter& fitter = protocol.fitter;
    if (std::ranges::count(fitter.link_types, capture.link_type()) > 0) {
      return fitter.fit(capture, {stream.place(), bits_per_second});
    }
    if (fitter.fit != nullptr) {
      subjects.push_back(fitter.subject);
    }
  }
  throw InputError(
      stream.place(),
      fmt::format("this is a capture of {}, but {}; to play its frames on a ring, name it in "
                  "traffic.replay",
                  capture.link_name(),
                  subjects.empty()
                      ? "no protocol of this build can be fitted"
                      : fmt::format("fit reads only {}", fmt::join(subjects, " and "))));
}

}  // namespace fddisim::config
