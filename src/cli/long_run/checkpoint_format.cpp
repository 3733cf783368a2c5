#include "cli/long_run/checkpoint_format.hpp"

#include <fmt/core.h>

#include <sstream>

#include "cli/long_run/stored/format_1.hpp"
#include "cli/long_run/stored/format_2.hpp"
#include "config/node.hpp"

namespace fddisim::cli {
namespace {

constexpr std::string_view magic = "fddisim checkpoint ";

struct FirstLine {
  int format = 0;
  std::size_t size = 0;
  std::uint32_t checksum = 0;
};

FirstLine read_first_line(std::istream& file) {
  std::string start(magic.size(), '\0');
  start.resize(static_cast<std::size_t>(file.read(start.data(), std::ssize(start)).gcount()));
  if (!magic.starts_with(start)) {
    throw NoCheckpoint("it is not a checkpoint of fddisim");
  }
  FirstLine line;
  if (file >> line.format && (line.format < 1 || line.format > checkpoint_format)) {
    throw NoCheckpoint(fmt::format("it has format {}, and this fddisim reads formats 1 to {}",
                                   line.format, checkpoint_format));
  }
  if (!(file >> line.size >> line.checksum) || file.get() != '\n') {
    throw NoCheckpoint(start.empty() ? "it is empty"
                       : file.eof()  ? "it is cut off"
                                     : "it is damaged");
  }
  return line;
}

}  // namespace

std::string sealed(const Bytes& rest, int format) {
  return fmt::format("{}{} {} {}\n", magic, format, rest.size(), checksum_of(rest)) + rest;
}

std::string checkpoint_of(const SavedRun& saved) { return sealed(stored::write_format_2(saved)); }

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
    if (line.format == 2) {
      return stored::read_format_2(rest);
    }
    SavedRun saved = stored::read_format_1(rest);
    saved.identity = without_defaults(saved.identity);
    return saved;
  } catch (const config::InputError&) {
    throw NoCheckpoint("it is damaged");
  } catch (const Misfit&) {
    throw NoCheckpoint("it is damaged");
  }
}

}  // namespace fddisim::cli
