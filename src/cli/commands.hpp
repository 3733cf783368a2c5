#pragma once

#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "cli/outputs.hpp"
#include "cli/trace_options.hpp"

namespace fddisim::cli {

enum class ExitStatus {
  done = 0,
  failure = 1,
  bad_input = 2,
  /// The results were written, but a point missed its precision or a cross-check disagreed.
  unsatisfactory = 3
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
};

/// Results go to `out`; progress, warnings and errors go to `log`.
struct Console {
  std::ostream& out;
  std::ostream& log;
};

// These throw config::InputError and UsageError for bad input.
ExitStatus run(const Options& options, Console console);
ExitStatus check(const Options& options, Console console);
ExitStatus compare(const Options& options, Console console);
ExitStatus trace(const Options& options, Console console);
ExitStatus selftest(const Options& options, Console console);

}  // namespace fddisim::cli
