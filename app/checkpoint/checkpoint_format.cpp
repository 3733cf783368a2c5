#include "app/checkpoint/checkpoint_format.hpp"

#include <fmt/format.h>

#include <sstream>

#include "app/checkpoint/cbor.hpp"
#include "app/checkpoint/format_1.hpp"
#include "app/checkpoint/named_fields.hpp"
#include "config/node.hpp"

namespace fddisim::app {
namespace {

constexpr std::string_view magic = "fddisim checkpoint ";

using stored::decode;
using stored::Json;

Json binary_of(const Bytes& bytes) { return Json::binary({bytes.begin(), bytes.end()}); }

Bytes bytes_in(const Json& json) { return {json.get_binary().begin(), json.get_binary().end()}; }

/// Format 2 is a SavedRun as one CBOR map, with named fields.
Bytes write_format_2(const SavedRun& saved) {
  Json finished = Json::array();
  for (const auto& [name, time, result] : saved.finished) {
    finished.push_back({{"name", name}, {"time", time.count()}, {"result", binary_of(result)}});
  }
  return stored::cbor_of({{"begun_by", saved.begun_by},
                          {"identity", saved.identity},
                          {"finished", std::move(finished)},
                          {"under_way", binary_of(saved.under_way)},
                          {"method_revision", saved.revision}});
}

SavedRun read_format_2(const Bytes& bytes) try {
  const Json file = stored::parse_cbor(bytes);
  SavedRun saved{.begun_by = file.at("begun_by"),
                 .identity = file.at("identity").get<Identity>(),
                 .under_way = bytes_in(file.at("under_way")),
                 .revision = decode<int>(file.at("method_revision"))};
  for (const Json& point : file.at("finished")) {
    saved.finished.push_back({decode<std::uint64_t>(point.at("name")),
                              decode<Seconds>(point.at("time")), bytes_in(point.at("result"))});
  }
  return saved;
} catch (const Json::exception&) {
  throw FormatMismatch();
}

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

std::string checkpoint_of(const SavedRun& saved) { return sealed(write_format_2(saved)); }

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
      return read_format_2(rest);
    }
    SavedRun saved = stored::read_format_1(rest);
    saved.identity = without_defaults(saved.identity);
    return saved;
  } catch (const config::InputError&) {
    throw NoCheckpoint("it is damaged");
  } catch (const FormatMismatch&) {
    throw NoCheckpoint("it is damaged");
  }
}

}  // namespace fddisim::app
