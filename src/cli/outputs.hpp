#pragma once

#include <iosfwd>
#include <stdexcept>
#include <string>
#include <vector>

namespace fddisim::cli {

/// A command line that cannot be carried out as it stands.
class UsageError : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A command's results in each format. Those that nobody asked for may be empty.
struct Documents {
  std::string table;
  std::string json = {};
  std::string csv = {};
  std::string html = {};
  std::string pcap = {};
};

/// Where a command's results go. An empty path is not written, and "-" is standard output.
struct Outputs {
  std::string json;
  std::string csv;
  std::string html;
  std::string pcap;
  /// It is checked with the others, and written by the session.
  std::string checkpoint;

  /// No file takes standard output.
  [[nodiscard]] bool shows_table() const;

  /// Throws UsageError if two outputs collide or one is an input file, and std::runtime_error if
  /// one cannot be written. Call it before a run, so that the run is not lost. The experiment
  /// file is the first input.
  void check(const std::vector<std::string>& inputs) const;

  /// Writes the files, and the table unless a file takes standard output. It tries all of them
  /// before it throws std::runtime_error for any that failed.
  void write(const Documents& documents, std::ostream& out) const;
};

}  // namespace fddisim::cli
