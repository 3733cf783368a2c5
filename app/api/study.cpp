#include <fddisim/fddisim.hpp>
#include <filesystem>
#include <utility>
#include <variant>

#include "app/run/runner.hpp"
#include "app/usage_error.hpp"
#include "report/value_text.hpp"
#include "report/version.hpp"
#include "sim/work/threads.hpp"

namespace fddisim::api {
namespace {

template <class Open>
app::LoadedStudy read_study(const Open& open) try {
  return app::LoadedStudy(open());
} catch (const config::InputError& error) {
  throw InputError(error.what());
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
  for (const MissResult& miss : outcome.misses) {
    point.misses.push_back(
        {miss.flow, miss.deadline ? std::optional(in_seconds(*miss.deadline)) : std::nullopt,
         shown(miss.finding.estimate)});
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

template <class Result>
std::vector<Point> points_of(const report::Report<Result>& all) {
  std::vector<Point> points;
  for (const Result& result : all.points) {
    Point& point = points.emplace_back();
    for (const auto& [key, value] : result.parameters) {
      point.parameters[key] = report::inline_yaml(value);
    }
    point.satisfactory = result.satisfactory();
    point.warnings = result.warnings;
    add_figures(result, point);
  }
  return points;
}

std::vector<Answer> answers_of(const report::RunReport* rings) {
  std::vector<Answer> answers;
  for (std::size_t index = 0; rings != nullptr && index < rings->points.size(); ++index) {
    const PointResult& point = rings->points[index];
    answers.push_back({std::string(point.verdict ? name_of(*point.verdict) : ""),
                       point.found ? std::optional(shown(point.found->value)) : std::nullopt});
  }
  return answers;
}

/// Passes the runner's news on to the callbacks.
class Callbacks final : public app::SweepListener {
 public:
  explicit Callbacks(const RunOptions& options) : options_(&options) {}

  void point_starts(std::size_t index, std::size_t points, Seconds /*now*/) override {
    report({index, points, {}, {}});
  }
  void round_ends(const fddisim::Progress& own, Seconds /*now*/) override {
    report({last_.point, last_.points, shown(own.estimate), in_seconds(own.time_left)});
  }
  void decided(const std::string& decision) override { note(decision); }
  void warn(const std::string& warning) override { note("warning: " + warning); }
  void note(const std::string& news) override {
    if (options_->on_log) {
      options_->on_log(news);
    }
  }

 private:
  void report(const Progress& progress) {
    last_ = progress;
    if (options_->on_progress) {
      options_->on_progress(progress);
    }
  }

  const RunOptions* options_;
  Progress last_;
};

RunResults run_study(const app::LoadedStudy& study, const std::string& name,
                     const RunOptions& options, Interrupt& interrupt, bool show_miss) try {
  Callbacks callbacks(options);
  app::SweepResult result = run_sweep(
      study, {options.threads > 0 ? options.threads : available_threads(), options.checkpoint},
      interrupt, callbacks);
  if (show_miss) {
    add_typical_miss(study, interrupt, result);
  }
  app::Documents written = result.documents(options.html ? std::optional(name) : std::nullopt);
  const auto* rings = std::get_if<report::RunReport>(&result.report);
  return {{rings != nullptr ? points_of(*rings)
                            : points_of(std::get<report::NetworkReport>(result.report)),
           std::move(written.json), std::move(written.csv), std::move(written.table),
           std::move(written.html)},
          result.interrupted,
          result.checkpoint_failure.value_or(""),
          answers_of(rings)};
} catch (const app::UsageError& error) {
  throw InputError(error.what());
}

}  // namespace

struct Study::Content {
  app::LoadedStudy study;
  /// The title of its report.
  std::string name;
};

std::string version() { return report::program_version(); }

struct Cancellation::State : Interrupt {};

Cancellation::Cancellation() : state_(std::make_shared<State>()) {}

void Cancellation::request() const { state_->raise(); }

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

RunResults Study::run_with(const RunOptions& options) const {
  return run_study(content_->study, content_->name, options, *options.cancellation.state_,
                   options.html);
}

Results Study::run(int threads) const {
  RunOptions options;
  options.threads = threads;
  options.html = true;
  // Nobody has asked for the page that these results always have, so it costs no search.
  return run_study(content_->study, content_->name, options, *options.cancellation.state_, false);
}

}  // namespace fddisim::api
