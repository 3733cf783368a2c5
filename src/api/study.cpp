#include <fddisim/fddisim.hpp>
#include <filesystem>
#include <utility>
#include <variant>

#include "analysis/reliability/run_network.hpp"
#include "config/experiment_file.hpp"
#include "config/network/study_reader.hpp"
#include "report/csv.hpp"
#include "report/html.hpp"
#include "report/json.hpp"
#include "report/reliability/network_report.hpp"
#include "report/terminal.hpp"
#include "report/value_text.hpp"
#include "sim/vector/instruction_set.hpp"
#include "sim/work/threads.hpp"

namespace fddisim::api {
namespace {

using AnyStudy = std::variant<Experiment, reliability::Study>;

template <class Open>
AnyStudy read_study(const Open& open) try {
  const config::StudyFile file = open();
  return file.about_reliability() ? AnyStudy(config::read_reliability_study(file))
                                  : AnyStudy(config::read_experiment(file));
} catch (const config::InputError& error) {
  throw InputError(error.what());
}

PointResult result_at(const fddisim::Point& point, std::size_t index, Workers& workers) {
  return run_point(point, index, {workers});
}

reliability::NetworkResult result_at(const reliability::NetworkPoint& point, std::size_t index,
                                     Workers& workers) {
  return run_network(point, index, workers);
}

Estimate shown(const fddisim::Estimate& estimate) {
  return {estimate.value, estimate.low, estimate.high};
}

Figure shown(const reliability::Figure& figure) {
  return {figure.analytic, figure.analytic && figure.standing == reliability::Standing::exact,
          figure.simulated ? std::optional(shown(figure.simulated->estimate)) : std::nullopt};
}

void add_figures(const PointResult& result, Point& point) {
  if (!result.outcome) {
    return;
  }
  const Outcome& outcome = *result.outcome;
  for (const auto& [flow, deadline, finding, blame] : outcome.misses) {
    point.misses.push_back({flow, deadline ? std::optional(in_seconds(*deadline)) : std::nullopt,
                            shown(finding.estimate)});
  }
  point.mean_wait_s = shown(outcome.mean_wait.estimate);
  point.utilisation = shown(outcome.utilisation);
  if (outcome.target) {
    point.target_deadline_s = shown(outcome.target->deadline);
  }
}

void add_figures(const reliability::NetworkResult& result, Point& point) {
  point.network = result.name;
  for (const reliability::Moment& moment : result.moments) {
    point.unreliability.push_back({moment.time ? std::optional(moment.time->count()) : std::nullopt,
                                   shown(moment.unreliability)});
  }
  if (result.mttf) {
    point.mttf_h = shown(*result.mttf);
  }
  if (result.unavailability) {
    point.unavailability = shown(*result.unavailability);
  }
}

template <class OneStudy>
Results results_of(const OneStudy& study, const std::string& name, Workers& workers) {
  report::Report<decltype(result_at(study.points.front(), 0, workers))> all{study.resolved, {}, {}};
  std::vector<Point> points;
  for (std::size_t index = 0; index < study.points.size(); ++index) {
    const auto& result = all.points.emplace_back(result_at(study.points[index], index, workers));
    Point& point = points.emplace_back();
    for (const auto& [key, value] : result.parameters) {
      point.parameters[key] = report::inline_yaml(value);
    }
    point.satisfactory = result.satisfactory();
    point.warnings = result.warnings;
    add_figures(result, point);
  }
  all.timing = {workers.time(), workers.threads(), instruction_set_in_use()};
  return {std::move(points), json_of(all), csv_of(all), text_of(all), html_of(all, name)};
}

}  // namespace

struct Study::Content {
  AnyStudy study;
  /// The title of its report.
  std::string name;
};

std::string version() { return FDDISIM_VERSION; }

Study::Study(std::shared_ptr<const Content> content) : content_(std::move(content)) {}

Study Study::load(const std::string& path, const Overrides& overrides) {
  return Study(std::make_shared<Content>(
      Content{read_study([&] { return config::StudyFile::load(path, overrides); }),
              std::filesystem::path(path).filename()}));
}

Study Study::parse(const std::string& yaml, const Overrides& overrides) {
  const std::string name = "study";
  return Study(std::make_shared<Content>(
      Content{read_study([&] { return config::StudyFile(yaml, name, overrides); }), name}));
}

Results Study::run(int threads) const {
  Workers workers(threads > 0 ? threads : available_threads());
  return std::visit([&](const auto& study) { return results_of(study, content_->name, workers); },
                    content_->study);
}

}  // namespace fddisim::api
