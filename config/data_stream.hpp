#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "config/node.hpp"

struct gzFile_s;  // NOLINT(readability-identifier-naming): zlib's name

namespace fddisim::config {

namespace limits {
/// The size of a file that is read as a stream, after unpacking.
inline constexpr std::uint64_t stream_bytes = std::uint64_t{1} << 34;
/// Beyond `freely_unpacked_bytes`, gzip may grow by this factor. Real traces grow by 3 to 30.
inline constexpr std::uint64_t gzip_growth = 200;
inline constexpr std::uint64_t freely_unpacked_bytes = 1 << 26;
inline constexpr std::size_t line_bytes = 1 << 20;
}  // namespace limits

/// The bytes of a file or a pipe, block by block, and unpacked if they are in gzip. Everything here
/// throws InputError if the file cannot be read, is damaged, or passes a limit.
class DataStream {
 public:
  explicit DataStream(const std::string& path);

  /// The next bytes, which stay unread until they are skipped. Empty only at the end.
  std::string_view peek();
  void skip(std::size_t bytes) { at_ += bytes; }

  /// The next whole lines, as `plain_text` gives them. Empty only at the end.
  std::string take_lines();

  [[nodiscard]] const Place& place() const { return place_; }
  /// The gzip data ended early. `take_lines` leaves out the line that it ended in.
  [[nodiscard]] bool cut_off() const { return cut_off_; }
  /// Whether the file can be opened again and gives the same bytes, as a pipe does not.
  [[nodiscard]] bool repeatable() const { return repeatable_; }

 private:
  void read_block();
  void limit_size(std::uint64_t bytes) const;

  Place place_;
  std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> file_;
  std::string block_;
  std::size_t at_ = 0;
  std::uint64_t unpacked_ = 0;
  bool cut_off_ = false;
  bool repeatable_ = false;
  /// What `take_lines` has read beyond the last whole line.
  std::string open_line_;
  /// The byte-order mark of the text's encoding, once that is known.
  std::optional<std::string_view> mark_;
};

}  // namespace fddisim::config
