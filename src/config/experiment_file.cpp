#include "config/experiment_file.hpp"

#include <fmt/core.h>

#include <utility>

#include "config/limits.hpp"
#include "config/point_reader.hpp"

namespace fddisim::config {
namespace {

std::size_t size_of(const Point& point) {
  // A source takes about the memory of this many replayed frames.
  constexpr std::size_t frames_of_a_source = 8;
  auto size = static_cast<std::size_t>(stations_of(point.ring));
  for (const Flow& flow : flows_of(point.ring)) {
    const Replay* counted = nullptr;
    for (const Source& source : flow.sources) {
      const bool fresh = std::exchange(counted, source.replay.get()) != source.replay.get();
      size += 1 + (fresh ? source.replay->frames.size() / frames_of_a_source : 0);
    }
  }
  return size;
}

}  // namespace

Experiment read_experiment(const StudyFile& file) {
  Experiment experiment{file.resolved(), {}};
  std::size_t size = 0;
  for (std::size_t index = 0; index < file.points(); ++index) {
    StudyFile::Settings settings = file.point(index);
    Point& point = experiment.points.emplace_back(read_point(settings.root));
    point.parameters = std::move(settings.parameters);
    if ((size += size_of(point)) > limits::study_size) {
      file.refuse_sweep(
          fmt::format("the points of the sweep have more than {} stations and sources together; "
                      "split the study",
                      limits::study_size));
    }
  }
  return experiment;
}

Experiment load_experiment(const std::string& path, const std::vector<std::string>& overrides) {
  return read_experiment(StudyFile::load(path, overrides));
}

Experiment parse_experiment(const std::string& content, const std::string& name,
                            const std::vector<std::string>& overrides) {
  return read_experiment(StudyFile(content, name, overrides));
}

}  // namespace fddisim::config
