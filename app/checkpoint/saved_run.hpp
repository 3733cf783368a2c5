#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "app/checkpoint/identity.hpp"
#include "app/checkpoint/results.hpp"
#include "sim/time.hpp"

namespace fddisim::app {

/// What a checkpoint of any format holds.
struct SavedRun {
  struct Finished {
    /// The name and the time of the point's Record in the journal.
    std::uint64_t name = 0;
    Seconds time{0};
    /// The point's result, as `stored_result` writes it.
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

}  // namespace fddisim::app
