#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "app/cli/console.hpp"
#include "app/cli/outputs.hpp"
#include "app/run/requests.hpp"

namespace fddisim::app {

enum class ExitStatus {
  done = 0,
  failure = 1,
  bad_input = 2,
  /// The results were written, but the run was interrupted, a point missed its precision or a
  /// cross-check disagreed.
  unsatisfactory = 3,
  /// Only with --strict.
  requirement_fails = 4
};

struct CommandOptions {
  std::string file;
  /// The arguments of --set, each KEY=VALUE.
  std::vector<std::string> overrides;
  std::optional<std::uint64_t> seed;
  int threads = 1;
  Verbosity verbosity = Verbosity::normal;
  Outputs outputs;
  /// For `run`: the verdict decides the exit status.
  bool strict = false;
  /// For `selftest`: many more seeds for each case.
  bool thorough = false;
  TraceOptions trace;
  /// For `fit`: the line rate, as it was typed.
  std::string rate;
  /// For `generate` and `init`.
  std::string document;
  RankRole role;
};

// The subcommands. They throw config::InputError and UsageError for bad input.
ExitStatus run(const CommandOptions& options, Console console);
ExitStatus check(const CommandOptions& options, Console console);
ExitStatus compare(const CommandOptions& options, Console console);
ExitStatus trace(const CommandOptions& options, Console console);
ExitStatus fit(const CommandOptions& options, Console console);
ExitStatus selftest(const CommandOptions& options, Console console);

}  // namespace fddisim::app
