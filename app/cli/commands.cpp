#include "app/cli/commands.hpp"

#include <fmt/core.h>

#include <algorithm>

#include <filesystem>
#include "analysis/run/run_point.hpp"
#include "app/cli/progress_display.hpp"
#include "app/cli/signals.hpp"
#include "config/fit.hpp"
#include "config/protocol.hpp"
#include "config/units.hpp"
#include "report/ring/json.hpp"
#include "report/ring/terminal.hpp"
#include "report/trace/trace_formats.hpp"

namespace fddisim::app {
namespace {

/// A flag's value, to be read like one in a file.
config::Node typed_value(const std::string& flag, const std::string& text) {
  return {config::Node::Kind::scalar, {std::make_shared<const std::string>(flag)}, text};
}

std::optional<Ticks> time_of(const std::string& flag, const std::string& text, Ticks ttrt) {
  if (text.empty()) {
    return {};
  }
  const config::Node node = typed_value(flag, text);
  return config::read_span(config::Field(node, "", "faults.script.at"), config::durations(ttrt));
}

/// A bare number is in bit/s, as serial ports are set.
std::optional<double> line_rate_of(const std::string& text) {
  if (text.empty()) {
    return {};
  }
  const bool bare = text.find_first_not_of("0123456789") == std::string::npos;
  const config::Node node = typed_value("--rate", bare ? text + " bit/s" : text);
  return config::read_bits_per_second(config::Field(node, "", "ring.rate"));
}

TraceRequest trace_request(const TraceOptions& flags, const Point& traced) {
  const TraceRequest request{time_of("--from", flags.from, traced.ttrt),
                             time_of("--until", flags.until, traced.ttrt), flags.first_miss};
  if (request.from && request.until && *request.until <= *request.from) {
    throw UsageError("--until must be later than --from");
  }
  if (flags.first_miss && std::ranges::all_of(traced.ring->flows(), [](const Flow& flow) {
        return flow.deadlines.empty();
      })) {
    throw UsageError("--first-miss needs a deadline; add, for example: --set 'deadline=5 ms'");
  }
  // An overloaded ring is fine to watch, unless a station might never pass the token on.
  if (const Capacity room = traced.ring->capacity();
      !room.stable() &&
      (flags.first_miss || (room.offered >= 1 && !traced.ring->limits_visits()))) {
    throw UsageError(overload_text(room));
  }
  return request;
}

/// `refusal` is what follows the file's name in the error if it is a reliability study; empty to
/// take one.
LoadedStudy open_study(const CommandOptions& options, std::string_view refusal = "") {
  std::vector<std::string> overrides = options.overrides;
  if (options.seed) {
    overrides.push_back(fmt::format("seed={}", *options.seed));
  }
  config::StudyFile file = config::StudyFile::load(options.file, overrides);
  if (file.about_reliability() && !refusal.empty()) {
    throw UsageError(fmt::format("{} {}", options.file, refusal));
  }
  LoadedStudy study(std::move(file));
  std::vector<std::string> inputs = study.inputs;
  inputs.insert(inputs.begin(), options.file);
  options.outputs.check(inputs);
  return study;
}

/// A sweep goes on past its overloaded points, but a study with nothing else is bad input.
void refuse_if_all_overloaded(const LoadedStudy& study) {
  const auto* rings = std::get_if<Experiment>(&study.content);
  const auto room = [](const Point& point) { return point.ring->capacity(); };
  if (rings != nullptr && !rings->points.front().search &&
      std::ranges::none_of(rings->points, &Capacity::stable, room)) {
    throw UsageError(
        fmt::format("{}: {}", study.file.name(), overload_text(room(rings->points.front()))));
  }
}

/// Throws std::runtime_error if the results cannot be written, or the last checkpoint was not.
void deliver(const SweepResult& result, const CommandOptions& options, Console console,
             ProgressDisplay& display) {
  const Outputs& outputs = options.outputs;
  const bool saved = !outputs.checkpoint.empty() && !result.checkpoint_failure;
  const std::string title = std::filesystem::path(options.file).filename();
  try {
    outputs.write(result.documents(outputs.html.empty() ? std::nullopt : std::optional(title)),
                  console.out);
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(fmt::format(
        "{}{}", error.what(), saved ? "; the work is kept in " + outputs.checkpoint : ""));
  }
  if (result.checkpoint_failure) {
    throw std::runtime_error(*result.checkpoint_failure +
                             "; the results are written, but the checkpoint is an earlier one");
  }
  if (result.interrupted) {
    display.note(saved ? "interrupted; the same command goes on from here"
                       : "interrupted; with --checkpoint FILE, a run can go on later");
  }
}

Verdict worst_verdict(const report::RunReport& report) {
  Verdict worst = Verdict::meets;
  for (const PointResult& point : report.points) {
    worst = std::max(worst, point.verdict.value_or(Verdict::meets));
  }
  return worst;
}

/// Whether some point of a ring study passes a test.
bool any_point(const LoadedStudy& study, bool (*test)(const Point&)) {
  const auto* rings = std::get_if<Experiment>(&study.content);
  return rings != nullptr && std::ranges::any_of(rings->points, test);
}

ExitStatus run_and_write(const LoadedStudy& study, bool compare, const CommandOptions& options,
                         Console console) {
  refuse_if_all_overloaded(study);
  Interrupt interrupt;
  const Signals signals(interrupt);
  ProgressDisplay display(console, options.verbosity, !options.outputs.shows_table());
  SweepResult result = run_sweep(study,
                                 {options.threads, options.outputs.checkpoint, compare,
                                  options.role, options.verbosity == Verbosity::verbose},
                                 interrupt, display);
  display.end();
  if (options.role.follower == nullptr) {
    if (!options.outputs.html.empty()) {
      add_typical_miss(study, interrupt, result);
    }
    deliver(result, options, console, display);
  }
  const Verdict verdict =
      options.strict ? worst_verdict(std::get<report::RunReport>(result.report)) : Verdict::meets;
  if (verdict == Verdict::fails) {
    return ExitStatus::requirement_fails;
  }
  return result.satisfactory && verdict == Verdict::meets ? ExitStatus::done
                                                          : ExitStatus::unsatisfactory;
}

}  // namespace

ExitStatus run(const CommandOptions& options, Console console) {
  const LoadedStudy study = open_study(options);
  if (options.strict &&
      !any_point(study, [](const Point& point) { return has_requirement(point.ring->flows()); })) {
    throw UsageError(
        "--strict needs a ring with a requirement; add, for example: --set requirement=1e-9");
  }
  return run_and_write(study, false, options, console);
}

ExitStatus compare(const CommandOptions& options, Console console) {
  const LoadedStudy study =
      open_study(options, "is a reliability study, which only run and check take");
  if (any_point(study, [](const Point& point) { return point.search != nullptr; })) {
    throw UsageError("compare takes one ring, and no search; leave it out with --set find=null");
  }
  return run_and_write(study, true, options, console);
}

ExitStatus check(const CommandOptions& options, Console console) {
  const LoadedStudy study = open_study(options);
  options.outputs.write(review(study), console.out);
  refuse_if_all_overloaded(study);
  return ExitStatus::done;
}

ExitStatus trace(const CommandOptions& options, Console console) {
  const LoadedStudy study = open_study(options, "has no ring to trace; it is a reliability study");
  const auto& experiment = std::get<Experiment>(study.content);
  if (options.trace.point > experiment.points.size()) {
    throw UsageError(fmt::format("--point: the study has only {}", experiment.points.size()));
  }
  const Point& point = experiment.points[options.trace.point - 1];
  if (point.search) {
    throw UsageError(fmt::format(
        "trace shows one ring, and no search; give the value with --set find=null --set {}=VALUE",
        point.search->key));
  }
  const Trace traced = trace_point(point, trace_request(options.trace, point));
  const Outputs& outputs = options.outputs;
  const auto wanted = [&](const std::string& path, std::string (*write)(const Trace&)) {
    return path.empty() ? std::string() : write(traced);
  };
  ProgressDisplay display(console, Verbosity::quiet, !outputs.shows_table());
  for (const std::string& warning : traced.warnings) {
    display.point_warns(warning);
  }
  outputs.write({.table = outputs.shows_table() ? report::trace_text(traced) : "",
                 .json = wanted(outputs.json, report::trace_json),
                 .html = wanted(outputs.html, report::trace_html),
                 .pcap = wanted(outputs.pcap, report::trace_pcap)},
                console.out);
  return traced.complete ? ExitStatus::done : ExitStatus::unsatisfactory;
}

ExitStatus fit(const CommandOptions& options, Console console) {
  options.outputs.write({config::fit_capture(options.file, line_rate_of(options.rate))},
                        console.out);
  return ExitStatus::done;
}

ExitStatus selftest(const CommandOptions& options, Console console) {
  constexpr int thoroughness = 10;
  options.outputs.check({});
  Workers workers(options.threads);
  std::vector<SolvedCase> solved_ones;
  for (const config::Protocol& protocol : config::protocols()) {
    if (protocol.solved_cases != nullptr) {
      std::ranges::move(protocol.solved_cases(), std::back_inserter(solved_ones));
    }
  }
  ProgressDisplay display(console, options.verbosity);
  std::vector<Coverage> cases;
  for (const SolvedCase& solved : solved_ones) {
    display.begin(solved.name, solved_ones.size(), workers.time());
    cases.push_back(measure_coverage(solved, solved.runs * (options.thorough ? thoroughness : 1),
                                     options.seed.value_or(1), {workers}));
  }
  display.end();
  options.outputs.write({report::text_of(cases), report::json_of(cases)}, console.out);
  return std::ranges::all_of(cases, &Coverage::plausible) ? ExitStatus::done
                                                          : ExitStatus::unsatisfactory;
}

}  // namespace fddisim::app
