#pragma once

#include <iosfwd>
#include <string>
#include <vector>
#include "app/run/runner.hpp"
#include "app/usage_error.hpp"

namespace fddisim::app {

/// Where a command's results go. An empty path is not written, and "-" is standard output.
struct Outputs {
  std::string json;
  std::string csv;
  std::string html;
  std::string pcap;
  /// The checkpoint's path is checked with the others, but the runner writes it.
  std::string checkpoint;

  /// Whether the table is printed, which it is unless another output takes standard output.
  [[nodiscard]] bool shows_table() const;

  /// Throws UsageError if two outputs collide or one is an input file, by whatever path, and
  /// std::runtime_error if one cannot be written. Standard output counts as an output. Call it
  /// before a run, so that the run is not lost. The experiment file is the first input.
  void check(const std::vector<std::string>& inputs) const;

  /// Writes the files, and the table unless a file takes standard output. It tries all of them
  /// before it throws std::runtime_error for any that failed.
  void write(const Documents& documents, std::ostream& out) const;
};

}  // namespace fddisim::app
