#pragma once

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <string>
#include <string_view>

#include "app/checkpoint/checkpoint_format.hpp"
#include "config/fit.hpp"
#include "config/network/graph_file.hpp"
#include "config/network/study_reader.hpp"
#include "config/ring/experiment_file.hpp"
#include "support/mstp_script.hpp"

// Each reader of files, as a function of their bytes. It returns or throws config::InputError, and
// anything else is a bug. fuzz/ searches for such bugs, and the tests replay its kept inputs.

namespace fddisim::test::readers {

inline void experiment(const std::string& bytes) {
  // Random bytes must not choose a file to open.
  if (bytes.find("replay") != std::string::npos || bytes.find("file") != std::string::npos) {
    return;
  }
  const config::StudyFile file(bytes, "input.yaml");
  if (file.about_reliability()) {
    config::read_reliability_study(file);
  } else {
    config::read_experiment(file);
  }
}

/// A file for the readers that take only a path.
struct Scratch {
  std::string path =
      std::filesystem::temp_directory_path() / ("fddisim-input-" + std::to_string(getpid()));
  explicit Scratch(const std::string& bytes) { std::ofstream(path, std::ios::binary) << bytes; }
  ~Scratch() { unlink(path.c_str()); }
};

inline void replay(const std::string& bytes) {
  const Scratch scratch(bytes);
  config::parse_experiment(
      "{ring: {stations: 4, switchover: 5 us}, traffic: {replay: '" + scratch.path + "'}}",
      "input.yaml");
}

/// Bytes that start with "script" are those of `scripted_mstp_capture`. What `fit` prints must be a
/// valid experiment.
inline void capture(const std::string& bytes) {
  constexpr std::string_view mark = "script";
  const Scratch scratch(bytes.starts_with(mark) ? scripted_mstp_capture(bytes.substr(mark.size()))
                                                : bytes);
  const std::string fitted = config::fit_capture(scratch.path);
  try {
    config::parse_experiment(fitted, "fitted.yaml");
  } catch (const config::InputError& error) {
    throw std::logic_error(error.what() + ("\n" + fitted));
  }
}

/// Random bytes would never get past the checksum, so a spoilt first line gets replaced. It says
/// format 2 if the rest starts like a CBOR map.
inline void checkpoint(const std::string& bytes) try {
  const std::string rest = bytes.substr(bytes.find('\n') + 1);
  const bool map = !rest.empty() && static_cast<unsigned char>(rest.front()) >> 5U == 5;
  std::istringstream file(bytes.starts_with("fddisim") ? bytes : app::sealed(rest, map ? 2 : 1));
  const app::SavedRun saved = app::read_checkpoint(file);
  for (const app::SavedRun::Finished& point : saved.finished) {
    app::journal_result(
        saved.identity.contains("ring.stations") ? app::ResultKind::ring : app::ResultKind::network,
        point.result);
  }
} catch (const app::NoCheckpoint& cause) {
  throw config::InputError({std::make_shared<const std::string>("work")}, cause.what());
} catch (const FormatMismatch& cause) {
  throw config::InputError({std::make_shared<const std::string>("work")}, cause.what());
}

inline const std::map<std::string_view, void (*)(const std::string&)> by_name = {
    {"experiment", experiment},
    {"replay", replay},
    {"capture", capture},
    {"checkpoint", checkpoint},
    {"edge-list", [](const std::string& bytes) { const config::GraphFile graph(bytes, "a.csv"); }},
    {"gml", [](const std::string& bytes) { const config::GraphFile graph(bytes, "a.gml"); }},
    {"graphml",
     [](const std::string& bytes) { const config::GraphFile graph(bytes, "a.graphml"); }}};

}  // namespace fddisim::test::readers
