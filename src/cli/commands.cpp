#include "cli/commands.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/long_run/run_study.hpp"
#include "cli/reliability_commands.hpp"
#include "config/experiment_file.hpp"
#include "report/csv.hpp"
#include "report/json.hpp"
#include "report/terminal.hpp"
#include "report/trace/trace_formats.hpp"

namespace fddisim::cli {
namespace {

config::StudyFile open_study(const Options& options) {
  std::vector<std::string> overrides = options.overrides;
  if (options.seed) {
    overrides.push_back(fmt::format("seed={}", *options.seed));
  }
  return config::StudyFile::load(options.file, overrides);
}

std::vector<std::string> files_of(const Experiment& experiment) {
  std::vector<std::string> files;
  for (const Point& point : experiment.points) {
    files.insert(files.end(), point.inputs.begin(), point.inputs.end());
  }
  return files;
}

Experiment load(const config::StudyFile& file, const Options& options) {
  if (file.about_reliability()) {
    throw UsageError(options.file + " is a reliability study, which only run and check take");
  }
  Experiment experiment = config::read_experiment(file);
  std::vector<std::string> inputs = files_of(experiment);
  inputs.insert(inputs.begin(), options.file);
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

template <class Result>
ExitStatus study(std::string_view command, const config::StudyFile& file, const Options& options,
                 Console console, Result (*run_one)(const Point&, std::size_t, const Runner&)) {
  const Experiment experiment = load(file, options);
  refuse_if_all_overloaded(experiment, options.file);
  return run_study(
      {command, ResultKind::ring, file, files_of(experiment), experiment.points.size()}, options,
      console, [&](std::size_t index, const Runner& runner) {
        return run_one(experiment.points[index], index, runner);
      });
}

}  // namespace

ExitStatus run(const Options& options, Console console) {
  const config::StudyFile file = open_study(options);
  return file.about_reliability() ? run_reliability(file, options, console)
                                  : study("run", file, options, console, run_point);
}

ExitStatus compare(const Options& options, Console console) {
  return study("compare", open_study(options), options, console, compare_methods);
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
  Progress progress(console, true);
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
  const std::vector<SolvedCase> solved_ones = solved_cases();
  Progress progress(console, options.quiet, solved_ones.size());
  std::vector<Coverage> cases;
  for (const SolvedCase& solved : solved_ones) {
    progress.begin(solved.name, workers.time());
    cases.push_back(measure_coverage(solved, solved.runs * (options.thorough ? thoroughness : 1),
                                     options.seed.value_or(1), {workers}));
  }
  progress.end();
  options.outputs.write({report::text_of(cases), report::json_of(cases)}, console.out);
  return std::ranges::all_of(cases, &Coverage::plausible) ? ExitStatus::done
                                                          : ExitStatus::unsatisfactory;
}

}  // namespace fddisim::cli
