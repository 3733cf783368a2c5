#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cli/long_run/identity.hpp"
#include "cli/long_run/stored/results.hpp"
#include "sim/time.hpp"

namespace fddisim::cli {

/// What a checkpoint of any format holds.
struct SavedRun {
  struct Finished {
    /// These two are as in the point's Record.
    std::uint64_t name = 0;
    Seconds time{0};
    /// As `stored_result` writes it.
    Bytes result;
  };

  /// The version of fddisim that began the run.
  std::string begun_by;
  Identity identity;
  std::vector<Finished> finished = {};
  /// The records of the point under way, as `to_bytes` writes them; empty if there is none. Only
  /// a program with this `method_revision` can read them. That of format 1 is 0.
  Bytes under_way = {};
  int revision = 0;
};

}  // namespace fddisim::cli
