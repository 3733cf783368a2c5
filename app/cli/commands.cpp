#include "app/cli/commands.hpp"

#include <fmt/format.h>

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

/// A bare number is in bit/s, as serial ports are set.
std::optional<double> line_rate_of(const std::string& text) {
  if (text.empty()) {
    return {};
  }
  const bool bare = text.find_first_not_of("0123456789") == std::string::npos;
  const config::Place place{std::make_shared<const std::string>("--rate")};
  const config::Node node{config::Node::Kind::scalar, place, bare ? text + " bit/s" : text};
  return config::read_bits_per_second(config::Field(node, "", "ring.rate"));
}

LoadedStudy open_study(const CommandOptions& options, Purpose purpose) {
  std::vector<std::string> overrides = options.overrides;
  if (options.seed) {
    overrides.push_back(fmt::format("seed={}", *options.seed));
  }
  LoadedStudy study = load_for(purpose, config::StudyFile::load(options.file, overrides));
  std::vector<std::string> inputs = study.inputs;
  inputs.insert(inputs.begin(), options.file);
  options.outputs.check(inputs);
  return study;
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
  const LoadedStudy study = open_study(options, Purpose::run);
  if (options.strict &&
      !any_point(study, [](const Point& point) { return has_requirement(point.ring->flows()); })) {
    throw UsageError(
        "--strict needs a ring with a requirement; add, for example: --set requirement=1e-9");
  }
  return run_and_write(study, false, options, console);
}

ExitStatus compare(const CommandOptions& options, Console console) {
  return run_and_write(open_study(options, Purpose::compare), true, options, console);
}

ExitStatus check(const CommandOptions& options, Console console) {
  const LoadedStudy study = open_study(options, Purpose::check);
  options.outputs.write(review(study), console.out);
  refuse_if_all_overloaded(study);
  return ExitStatus::done;
}

ExitStatus trace(const CommandOptions& options, Console console) {
  const LoadedStudy study = open_study(options, Purpose::trace);
  Interrupt unraised;
  const Trace traced = trace_study(study, options.trace, unraised);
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
