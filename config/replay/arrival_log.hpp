#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "config/node.hpp"
#include "config/replay/time_text.hpp"
#include "sim/time.hpp"

namespace fddisim::config {

namespace limits {
/// The packets or lines of a replayed file.
inline constexpr std::size_t replay_records = 12'000'000;
inline constexpr std::size_t replay_sources = 100'000;
}  // namespace limits

/// The frame control and the two addresses, with which a captured FDDI frame starts. They are no
/// data: `ring.frame_overhead` counts them.
inline constexpr int fddi_header_bytes = 13;

/// The frames of a replayed file, whatever its format, before they are given to stations.
class ArrivalLog {
 public:
  struct Entry {
    /// Since `origin`.
    Ticks time;
    /// The recorded length; 0 without sizes.
    double bits;
    /// An index into `sources`.
    std::size_t source;
  };

  /// What the names of the sources are. `stations` are numbers that must be those of the ring.
  enum class Naming { none, stations, addresses };

  explicit ArrivalLog(Place own_file) : file(std::move(own_file)) {}

  /// The index of a source, which is added if it is new. The name is empty for an unknown source.
  std::size_t source_named(const std::string& name);
  /// `line` is for the error if the frames span too long a time; 0 in a capture.
  void add(Instant time, double bits, std::size_t source, int line);
  /// Throws InputError if the file has too many packets or lines.
  void limit_records(std::size_t count, std::string_view what) const;
  /// Adds a warning about the file.
  void warn(std::string_view text);

  Place file;
  /// In the file's order. A deque grows without a second copy.
  std::deque<Entry> entries;
  /// The time of the first entry, and the earliest and latest times since then.
  Instant origin = 0;
  Ticks earliest{0};
  Ticks latest{0};
  /// The times are dates or times of day, so their zero means nothing to the ring.
  bool by_clock = false;
  /// The time after which the frames come again, if the file tells.
  std::optional<Ticks> cycle;

  /// In the order of their first frames.
  std::vector<std::string> sources;
  Naming naming = Naming::none;
  /// Where the sizes are, such as "the column 'Length'"; empty if there are none.
  std::string sizes_from;
  /// The frames were captured from a network, and not made for this ring.
  bool captured = false;
  /// They are FDDI frames, so that their lengths include `fddi_header_bytes`.
  bool fddi = false;
  /// Tokens and other packets without data.
  std::size_t left_out = 0;

  /// A sentence on how the file was read.
  std::string reading;
  /// The quoted headings of columns that were not understood.
  std::vector<std::string> unknown_columns;
  std::vector<std::string> warnings;

 private:
  std::unordered_map<std::string, std::size_t> source_indices_;
};

/// A file's text in UTF-8 and without control characters, so that any output can hold it.
std::string printable_text(std::string_view text);

}  // namespace fddisim::config
