#include "config/experiment_file.hpp"

#include <fmt/core.h>

#include <utility>

#include "config/limits.hpp"
#include "config/point_reader.hpp"

namespace fddisim::config {
namespace {

std::size_t size_of(const Point& point) {
  std::size_t size = point.ring.service.size();
  for (const Flow& flow : point.ring.flows) {
    size += flow.sources.size();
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
