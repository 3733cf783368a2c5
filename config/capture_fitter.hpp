#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "config/node.hpp"

namespace fddisim::config {

class CaptureFile;

struct FitRequest {
  /// The capture's file.
  Place place;
  /// The line rate, if the user gave it.
  std::optional<double> bits_per_second;
};

/// How a protocol turns a capture of a real ring into an experiment.
struct CaptureFitter {
  /// What it reads, in words that follow "a capture of".
  std::string_view subject;
  /// libpcap's DLT_ values.
  std::vector<int> link_types;
  /// Returns a commented experiment file that runs as it is. Throws InputError.
  std::string (*fit)(CaptureFile& capture, const FitRequest& request) = nullptr;
};

}  // namespace fddisim::config
