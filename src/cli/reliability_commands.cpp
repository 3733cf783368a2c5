#include "cli/reliability_commands.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/reliability/run_network.hpp"
#include "cli/progress.hpp"
#include "config/network/study_reader.hpp"
#include "report/reliability/network_report.hpp"
#include "sim/vector/instruction_set.hpp"

namespace fddisim::cli {
namespace {

reliability::Study load_networks(const config::StudyFile& file, const Options& options) {
  reliability::Study study = config::read_reliability_study(file);
  std::vector<std::string> inputs = study.files;
  inputs.insert(inputs.begin(), options.file);
  options.outputs.check(inputs);
  return study;
}

}  // namespace

ExitStatus run_reliability(const config::StudyFile& file, const Options& options, Console console) {
  const reliability::Study study = load_networks(file, options);
  const Stopwatch clock;
  Workers workers(options.threads);
  Progress progress(console.log, options.quiet);
  report::NetworkReport report{study.resolved, {}, {}};
  for (std::size_t index = 0; index < study.points.size(); ++index) {
    progress.begin(fmt::format("point {} of {}", index + 1, study.points.size()));
    report.points.push_back(reliability::run_network(study.points[index], index, workers));
    for (const std::string& warning : report.points.back().warnings) {
      if (!options.outputs.shows_table()) {
        progress.warn(warning);
      }
    }
  }
  report.timing = {clock.elapsed(), workers.threads(), instruction_set_in_use()};
  options.outputs.write({report::text_of(report), report::json_of(report), report::csv_of(report)},
                        console.out);
  return std::ranges::all_of(report.points, &reliability::NetworkResult::satisfactory)
             ? ExitStatus::done
             : ExitStatus::unsatisfactory;
}

ExitStatus check_reliability(const config::StudyFile& file, const Options& options,
                             Console console) {
  const reliability::Study study = load_networks(file, options);
  options.outputs.write({report::text_of(study), report::json_of(study)}, console.out);
  return ExitStatus::done;
}

}  // namespace fddisim::cli
