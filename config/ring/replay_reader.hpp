#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analysis/study/experiment.hpp"
#include "config/field.hpp"
#include "config/ring/medium.hpp"

namespace fddisim::config {

/// The arrivals that a flow replays from a file.
struct Recording {
  std::string path;
  /// The replay of each station; null where it has none.
  std::vector<std::shared_ptr<const Replay>> replays;
  /// The times on the wire of the frames, if the file has their sizes.
  std::optional<Distribution> lengths;
};

/// Reads the file that a flow's `replay` names, beside the file of the experiment. It tells the
/// point how the file was understood, and of what it had to assume.
Recording read_recording(const Field& flow, const std::string& experiment, const Medium& medium,
                         Point& point);

}  // namespace fddisim::config
