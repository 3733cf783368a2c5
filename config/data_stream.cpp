#include "config/data_stream.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "config/text_file.hpp"

namespace fddisim::config {
namespace {

constexpr unsigned stream_block_bytes = 1 << 16;
constexpr std::string_view little_endian_mark = "\xff\xfe";
constexpr std::string_view big_endian_mark = "\xfe\xff";
constexpr std::string_view narrow_mark = "\xef\xbb\xbf";

InputError unreadable_stream(const Place& file) {
  return {file, fmt::format("cannot read the file ({}); check its name",
                            std::generic_category().message(errno))};
}

/// The byte-order mark of a text's encoding. Without one, UTF-16 shows in the zero half of the
/// first letter.
std::string_view mark_for(std::string_view start) {
  if (start.starts_with(little_endian_mark) || (start.size() > 1 && start[1] == '\0')) {
    return little_endian_mark;
  }
  return start.starts_with(big_endian_mark) || start.starts_with('\0') ? big_endian_mark
                                                                       : narrow_mark;
}

/// The length of the whole lines in a text. A carriage return ends a line only if no line feed can
/// belong to it.
std::size_t whole_lines_in(std::string_view text, std::string_view mark) {
  const std::size_t width = mark == narrow_mark ? 1 : 2;
  const std::size_t low = mark == big_endian_mark ? 1 : 0;
  char following = '\r';
  for (std::size_t end = text.size() - text.size() % width; end > 0; end -= width) {
    const bool ascii = width == 1 || text[end - 1 - low] == '\0';
    const char letter = ascii ? text[end - width + low] : '?';
    if (letter == '\n' || (letter == '\r' && following != '\r')) {
      return end;
    }
    following = letter;
  }
  return 0;
}

}  // namespace

DataStream::DataStream(const std::string& path)
    : place_{std::make_shared<const std::string>(path)},
      file_(gzopen(path.c_str(), "rbe"), gzclose) {
  if (!file_) {
    throw unreadable_stream(place_);
  }
  gzbuffer(file_.get(), stream_block_bytes / 2);
  std::error_code no_regular_file;
  const std::uintmax_t size = std::filesystem::file_size(path, no_regular_file);
  repeatable_ = !no_regular_file;
  limit_size(repeatable_ ? size : 0);
}

void DataStream::limit_size(std::uint64_t bytes) const {
  if (bytes > limits::stream_bytes) {
    throw InputError(place_, fmt::format("the file holds more than {} GiB; use a part of it",
                                         limits::stream_bytes >> 30U));
  }
}

void DataStream::read_block() {
  block_.resize(stream_block_bytes);
  const int count = gzread(file_.get(), block_.data(), stream_block_bytes);
  block_.resize(static_cast<std::size_t>(std::max(count, 0)));
  at_ = 0;
  int error = Z_OK;
  gzerror(file_.get(), &error);
  if (error == Z_ERRNO) {
    throw unreadable_stream(place_);
  }
  if (error != Z_OK && error != Z_BUF_ERROR) {
    throw InputError(place_, "the gzip data is damaged; fetch or pack the file again");
  }
  cut_off_ = cut_off_ || error == Z_BUF_ERROR;
  limit_size(unpacked_ += block_.size());
  // A pipe has no offset, and only the limit on its size.
  if (unpacked_ > limits::freely_unpacked_bytes && repeatable_ &&
      unpacked_ / limits::gzip_growth > static_cast<std::uint64_t>(gzoffset(file_.get()))) {
    throw InputError(place_, fmt::format("the file unpacks to more than {} times its size; if it "
                                         "is the right one, unpack it with gunzip",
                                         limits::gzip_growth));
  }
}

std::string_view DataStream::peek() {
  if (at_ == block_.size()) {
    read_block();
  }
  return std::string_view(block_).substr(at_);
}

std::string DataStream::take_lines() {
  if (!mark_) {
    mark_ = mark_for(peek());
    skip(peek().starts_with(*mark_) ? mark_->size() : 0);
  }
  std::size_t length = 0;
  while (length == 0 && !peek().empty()) {
    if (open_line_.size() > limits::line_bytes) {
      throw InputError(place_, fmt::format("a line is longer than {} bytes; is it the right file?",
                                           limits::line_bytes));
    }
    open_line_ += peek();
    at_ = block_.size();
    length = whole_lines_in(open_line_, *mark_);
  }
  if (length == 0 && (open_line_.empty() || cut_off_)) {
    return {};
  }
  length = length > 0 ? length : open_line_.size();
  std::string lines = std::string(*mark_).append(open_line_, 0, length);
  open_line_.erase(0, length);
  return plain_text(std::move(lines), place_);
}

}  // namespace fddisim::config
