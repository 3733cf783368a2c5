#include "cli/commands.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/progress.hpp"
#include "cli/reliability_commands.hpp"
#include "config/experiment_file.hpp"
#include "report/csv.hpp"
#include "report/json.hpp"
#include "report/terminal.hpp"
#include "report/trace/trace_formats.hpp"
#include "sim/vector/instruction_set.hpp"

namespace fddisim::cli {
namespace {

config::StudyFile open_study(const Options& options) {
  std::vector<std::string> overrides = options.overrides;
  if (options.seed) {
    overrides.push_back(fmt::format("seed={}", *options.seed));
  }
  return config::StudyFile::load(options.file, overrides);
}

Experiment load(const config::StudyFile& file, const Options& options) {
  if (file.about_reliability()) {
    throw UsageError(options.file + " is a reliability study, which only run and check take");
  }
  Experiment experiment = config::read_experiment(file);
  std::vector<std::string> inputs{options.file};
  for (const Point& point : experiment.points) {
    inputs.insert(inputs.end(), point.inputs.begin(), point.inputs.end());
  }
  options.outputs.check(inputs);
  return experiment;
}

/// A sweep goes on past its overloaded points, but a study with nothing else is bad input.
void refuse_if_all_overloaded(const Experiment& experiment, const std::string& file) {
  const auto room = [](const Point& point) { return capacity_of(point.ring); };
  if (std::ranges::none_of(experiment.points, &Capacity::stable, room)) {
    throw UsageError(fmt::format("{}: {}", file, overload_text(room(experiment.points.front()))));
  }
}

std::vector<const PointResult*> results_in(const PointResult& result) { return {&result}; }

std::vector<const PointResult*> results_in(const Comparison& comparison) {
  std::vector<const PointResult*> results;
  for (const ComparedRun& run : comparison.runs) {
    results.push_back(&run.result);
  }
  return results;
}

template <class Result>
ExitStatus study(const config::StudyFile& file, const Options& options, Console console,
                 Result (*run_one)(const Point&, std::size_t, const Runner&)) {
  const Experiment experiment = load(file, options);
  refuse_if_all_overloaded(experiment, options.file);
  const bool table_shown = options.outputs.shows_table();

  const Stopwatch clock;
  Workers workers(options.threads);
  Progress progress(console.log, options.quiet);
  const Runner runner{workers, [&](const Headway& now) { progress.update(now.estimate); }};
  report::Report<Result> report{experiment.resolved, {}, {}};
  bool satisfactory = true;
  for (std::size_t index = 0; index < experiment.points.size(); ++index) {
    progress.begin(fmt::format("point {} of {}", index + 1, experiment.points.size()));
    report.points.push_back(run_one(experiment.points[index], index, runner));
    for (const PointResult* result : results_in(report.points.back())) {
      satisfactory = satisfactory && result->satisfactory();
      for (const std::string& warning : result->warnings) {
        if (!table_shown) {
          progress.warn(warning);
        }
      }
    }
  }
  report.timing = {clock.elapsed(), workers.threads(), instruction_set_in_use()};
  options.outputs.write({report::text_of(report), report::json_of(report), report::csv_of(report)},
                        console.out);
  return satisfactory ? ExitStatus::done : ExitStatus::unsatisfactory;
}

}  // namespace

ExitStatus run(const Options& options, Console console) {
  const config::StudyFile file = open_study(options);
  return file.about_reliability() ? run_reliability(file, options, console)
                                  : study(file, options, console, run_point);
}

ExitStatus compare(const Options& options, Console console) {
  return study(open_study(options), options, console, compare_methods);
}

ExitStatus check(const Options& options, Console console) {
  const config::StudyFile file = open_study(options);
  if (file.about_reliability()) {
    return check_reliability(file, options, console);
  }
  const Experiment experiment = load(file, options);
  options.outputs.write({report::text_of(experiment), report::json_of(experiment)}, console.out);
  refuse_if_all_overloaded(experiment, options.file);
  return ExitStatus::done;
}

ExitStatus trace(const Options& options, Console console) {
  const config::StudyFile file = open_study(options);
  if (file.about_reliability()) {
    throw UsageError(
        fmt::format("{} has no ring to trace; it is a reliability study", options.file));
  }
  const Experiment experiment = load(file, options);
  if (options.trace.point > experiment.points.size()) {
    throw UsageError(fmt::format("--point: the study has only {}", experiment.points.size()));
  }
  const Point& point = experiment.points[options.trace.point - 1];
  const Trace traced = trace_point(point, options.trace.request_for(point));
  const Outputs& outputs = options.outputs;
  const auto wanted = [&](const std::string& path, std::string (*write)(const Trace&)) {
    return path.empty() ? std::string() : write(traced);
  };
  Progress progress(console.log, options.quiet);
  for (const std::string& warning :
       outputs.shows_table() ? std::vector<std::string>{} : traced.warnings) {
    progress.warn(warning);
  }
  outputs.write({.table = outputs.shows_table() ? report::trace_text(traced) : "",
                 .json = wanted(outputs.json, report::trace_json),
                 .html = wanted(outputs.html, report::trace_html),
                 .pcap = wanted(outputs.pcap, report::trace_pcap)},
                console.out);
  return traced.complete ? ExitStatus::done : ExitStatus::unsatisfactory;
}

ExitStatus selftest(const Options& options, Console console) {
  constexpr int thoroughness = 10;
  options.outputs.check({});
  Workers workers(options.threads);
  Progress progress(console.log, options.quiet);
  std::vector<Coverage> cases;
  for (const SolvedCase& solved : solved_cases()) {
    progress.begin(solved.name);
    cases.push_back(measure_coverage(solved, solved.runs * (options.thorough ? thoroughness : 1),
                                     options.seed.value_or(1), {workers}));
  }
  options.outputs.write({report::text_of(cases), report::json_of(cases)}, console.out);
  return std::ranges::all_of(cases, &Coverage::plausible) ? ExitStatus::done
                                                          : ExitStatus::unsatisfactory;
}

}  // namespace fddisim::cli
