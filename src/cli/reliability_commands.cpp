#include "cli/reliability_commands.hpp"

#include "analysis/reliability/run_network.hpp"
#include "cli/long_run/run_study.hpp"
#include "config/network/study_reader.hpp"
#include "report/reliability/network_report.hpp"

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
  return run_study({"run", ResultKind::network, file, study.files, study.points.size()}, options,
                   console, [&](std::size_t index, const Runner& runner) {
                     return run_network(study.points[index], index, runner.workers,
                                        runner.on_round);
                   });
}

ExitStatus check_reliability(const config::StudyFile& file, const Options& options,
                             Console console) {
  const reliability::Study study = load_networks(file, options);
  options.outputs.write({report::text_of(study), report::json_of(study)}, console.out);
  return ExitStatus::done;
}

}  // namespace fddisim::cli
