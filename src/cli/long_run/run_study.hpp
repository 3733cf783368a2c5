#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cli/long_run/session.hpp"
#include "report/html.hpp"

namespace fddisim::cli {

/// The parts of a point's result that have `warnings` and may be `satisfactory()`.
template <class Result>
std::vector<Result*> parts_of(Result& result) {
  return {&result};
}

inline std::vector<PointResult*> parts_of(Comparison& comparison) {
  std::vector<PointResult*> results;
  for (ComparedRun& run : comparison.runs) {
    results.push_back(&run.result);
  }
  return results;
}

/// Runs a study of any kind by `run_one(index, runner)`, and writes its report.
template <class RunOne>
ExitStatus run_study(const Agenda& agenda, const Options& options, Console console,
                     const RunOne& run_one) {
  Session session(agenda, options, console);
  report::Report<decltype(run_one(0, session.runner()))> report{agenda.file.resolved(), {}, {}};
  bool satisfactory = true;
  report.timing = session.run_points([&](std::size_t index) {
    std::vector<std::vector<std::string>*> warnings;
    for (auto* part : parts_of(report.points.emplace_back(run_one(index, session.runner())))) {
      satisfactory = satisfactory && part->satisfactory();
      warnings.push_back(&part->warnings);
    }
    return warnings;
  });
  report.interrupted = session.interrupted();
  if (options.role.follower == nullptr) {
    const std::string name = std::filesystem::path(options.file).filename();
    session.deliver({text_of(report), json_of(report), csv_of(report),
                     options.outputs.html.empty() ? "" : html_of(report, name)});
  }
  return satisfactory && !report.interrupted ? ExitStatus::done : ExitStatus::unsatisfactory;
}

}  // namespace fddisim::cli
