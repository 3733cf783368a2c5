#include "cli/long_run/stored/format_2.hpp"

#include "cli/long_run/stored/cbor.hpp"
#include "cli/long_run/stored/named_fields.hpp"

namespace fddisim::cli::stored {
namespace {

Json binary_of(const Bytes& bytes) { return Json::binary({bytes.begin(), bytes.end()}); }

Bytes bytes_in(const Json& json) { return {json.get_binary().begin(), json.get_binary().end()}; }

}  // namespace

Bytes write_format_2(const SavedRun& saved) {
  Json finished = Json::array();
  for (const auto& [name, time, result] : saved.finished) {
    finished.push_back({{"name", name}, {"time", time.count()}, {"result", binary_of(result)}});
  }
  return cbor_of({{"begun_by", saved.begun_by},
                  {"identity", saved.identity},
                  {"finished", std::move(finished)},
                  {"under_way", binary_of(saved.under_way)},
                  {"method_revision", saved.revision}});
}

SavedRun read_format_2(const Bytes& bytes) try {
  const Json file = parse_cbor(bytes);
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
  throw Misfit();
}

}  // namespace fddisim::cli::stored
