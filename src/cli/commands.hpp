#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/console.hpp"
#include "cli/outputs.hpp"
#include "cli/trace_options.hpp"

namespace fddisim {
class Follower;
class Leader;
}  // namespace fddisim

namespace fddisim::cli {

enum class ExitStatus {
  done = 0,
  failure = 1,
  bad_input = 2,
  /// The results were written, but the run was interrupted, a point missed its precision or a
  /// cross-check disagreed.
  unsatisfactory = 3
};

/// This process's place among the ranks. Alone, it neither leads nor follows.
struct Role {
  int ranks = 1;
  int ranks_on_machine = 1;
  Leader* leader = nullptr;
  Follower* follower = nullptr;
  /// What a follower has from the leader.
  std::string_view briefing = {};
};

struct Options {
  std::string file;
  /// KEY=VALUE.
  std::vector<std::string> overrides;
  std::optional<std::uint64_t> seed;
  int threads = 1;
  bool quiet = false;
  Outputs outputs;
  /// For `selftest`: many more seeds for each case.
  bool thorough = false;
  TraceOptions trace;
  /// For `generate`.
  std::string document;
  Role role;
};

// These throw config::InputError and UsageError for bad input.
ExitStatus run(const Options& options, Console console);
ExitStatus check(const Options& options, Console console);
ExitStatus compare(const Options& options, Console console);
ExitStatus trace(const Options& options, Console console);
ExitStatus selftest(const Options& options, Console console);

}  // namespace fddisim::cli
