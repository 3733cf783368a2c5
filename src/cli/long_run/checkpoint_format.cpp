#include "cli/long_run/checkpoint_format.hpp"

#include <fmt/core.h>

#include <sstream>

namespace fddisim::cli {
namespace {

constexpr std::string_view magic = "fddisim checkpoint ";

struct FirstLine {
  std::size_t size = 0;
  std::uint32_t checksum = 0;
};

FirstLine read_first_line(std::istream& file) {
  std::string start(magic.size(), '\0');
  start.resize(static_cast<std::size_t>(file.read(start.data(), std::ssize(start)).gcount()));
  if (!magic.starts_with(start)) {
    throw NoCheckpoint("it is not a checkpoint of fddisim");
  }
  int version = 0;
  if (file >> version && version != checkpoint_format) {
    throw NoCheckpoint(fmt::format("it has format {}, and this fddisim reads format {}", version,
                                   checkpoint_format));
  }
  FirstLine line;
  if (!(file >> line.size >> line.checksum) || file.get() != '\n') {
    throw NoCheckpoint(start.empty() ? "it is empty"
                       : file.eof()  ? "it is cut off"
                                     : "it is damaged");
  }
  return line;
}

}  // namespace

std::string sealed(const Bytes& rest) {
  return fmt::format("{}{} {} {}\n", magic, checkpoint_format, rest.size(), checksum_of(rest)) +
         rest;
}

SavedRun read_checkpoint(std::istream& file) {
  const FirstLine line = read_first_line(file);
  std::ostringstream buffer;
  buffer << file.rdbuf();
  const std::string rest = buffer.str();
  if (rest.size() < line.size) {
    throw NoCheckpoint(fmt::format("it is cut off, and lacks {} bytes", line.size - rest.size()));
  }
  if (rest.size() > line.size || checksum_of(rest) != line.checksum) {
    throw NoCheckpoint("it is damaged");
  }
  try {
    return from_bytes<SavedRun>(rest);
  } catch (const Misfit&) {
    throw NoCheckpoint("it is damaged");
  }
}

}  // namespace fddisim::cli
