#include "app/run/runner.hpp"

#include <fmt/format.h>
#include "analysis/reliability/study/run_network.hpp"
#include "analysis/trace/typical_miss.hpp"
#include "analysis/wording.hpp"
#include "app/checkpoint/checkpoint.hpp"
#include "app/usage_error.hpp"
#include "config/network/study_reader.hpp"
#include "config/ring/experiment_file.hpp"
#include "config/scales.hpp"
#include "report/page/html.hpp"
#include "report/ring/csv.hpp"
#include "report/ring/json.hpp"
#include "report/ring/terminal.hpp"
#include "report/version.hpp"
#include "sim/vector/instruction_set.hpp"
#include "sim/work/threads.hpp"

namespace fddisim::app {

namespace {

std::optional<network::Topology> topology_of(const reliability::NetworkPoint& point) {
  return point.network.topology;
}

std::optional<network::Topology> topology_of(const Point& point) {
  return point.ring->has_failing_hardware() ? std::optional(point.ring->hardware()->topology)
                                            : std::nullopt;
}

Ticks ttrt_of(const reliability::NetworkPoint& /*point*/) { return Ticks{0}; }

Ticks ttrt_of(const Point& point) { return point.ttrt; }

/// The swept keys that have a number written as text, such as 5 ms or 50 %.
template <class Points>
std::vector<report::SweptNumbers> swept_numbers_of(const Points& points) {
  std::vector<report::SweptNumbers> all;
  for (std::size_t axis = 0; axis < points.front().parameters.size(); ++axis) {
    report::SweptNumbers swept{points.front().parameters[axis].key, {}, {}};
    bool any_text = false;
    for (const auto& point : points) {
      const Value& value = point.parameters[axis].value;
      const auto base = config::in_base_units(swept.key, value, ttrt_of(point));
      swept.numbers.push_back(base ? std::optional(base->number) : std::nullopt);
      if (base && std::holds_alternative<std::string>(value.content)) {
        any_text = true;
        swept.unit = base->unit;
      }
    }
    if (any_text) {
      all.push_back(std::move(swept));
    }
  }
  return all;
}

std::string interrupt_text(std::size_t points_left) {
  std::string text = "the run was interrupted during this point";
  if (points_left == 0) {
    return text;
  }
  return fmt::format("{}, and {} more {} missing", text, points_left,
                     points_left == 1 ? "is" : "are");
}

/// The parts of a point's result that have `warnings` and may be `satisfactory()`.
template <class Result>
std::vector<Result*> parts_of(Result& result) {
  return {&result};
}

std::vector<PointResult*> parts_of(Comparison& comparison) {
  std::vector<PointResult*> results;
  results.reserve(comparison.runs.size());
  for (ComparedRun& run : comparison.runs) {
    results.push_back(&run.result);
  }
  return results;
}

/// One process's run of a study: its threads, its place among the ranks, and its checkpoint.
class SweepRun {
 public:
  SweepRun(const LoadedStudy& study, const SweepOptions& options, Interrupt& interrupt,
           SweepListener& listener)
      : study_(&study),
        options_(&options),
        listener_(&listener),
        workers_(options.role.follower != nullptr ? join_leader(interrupt)
                                                  : gather_workers(interrupt)) {}

  /// `run_one(point, index, context)` gives the result of a point.
  template <class Points, class RunOne>
  SweepResult run(const Points& points, const RunOne& run_one) try {
    const RunContext context{
        workers_,
        {[&](const Progress& progress) { listener_->round_ends(progress, workers_.time()); },
         [&](const std::string& decision) { listener_->decided(decision); }}};
    report::Report<decltype(run_one(points.front(), 0, context))> report{
        study_->file.resolved(), {}, {}};
    bool satisfactory = true;
    for (std::size_t index = 0; index < points.size() && !report.interrupted; ++index) {
      listener_->point_starts(index, points.size(), workers_.time());
      const auto parts =
          parts_of(report.points.emplace_back(run_one(points[index], index, context)));
      report.topologies.push_back(topology_of(points[index]));
      if ((report.interrupted = workers_.interrupted())) {
        parts.back()->warnings.push_back(interrupt_text(points.size() - index - 1));
      }
      for (const auto* part : parts) {
        satisfactory = satisfactory && part->satisfactory() && !report.interrupted;
        std::ranges::for_each(part->warnings,
                              [&](const auto& warning) { listener_->point_warns(warning); });
      }
    }
    workers_.finish();
    report.swept_numbers = swept_numbers_of(points);
    report.all_tables = options_->all_tables;
    report.timing = {workers_.time(), workers_.threads(), instruction_set_in_use(),
                     options_->role.ranks};
    return {std::move(report), workers_.interrupted(), satisfactory,
            checkpoint_ ? checkpoint_->failure() : std::nullopt};
  } catch (const FormatMismatch&) {
    if (checkpoint_) {
      checkpoint_->refuse("another build of fddisim wrote it");
    }
    throw;
  }

 private:
  /// What the leader tells the other ranks.
  struct Briefing {
    Identity identity;
    std::vector<Record> past;
  };

  [[nodiscard]] Identity identity() const {
    return identity_of(options_->compare ? "compare" : "run", study_->file.without_defaults(),
                       study_->inputs);
  }

  /// A checkpoint outlasts a version, but ranks must take the very same steps.
  static Identity with_version(Identity of_run) {
    of_run.emplace("the version of fddisim", report::program_version());
    return of_run;
  }

  Workers gather_workers(Interrupt& interrupt) {
    const std::string& path = options_->checkpoint;
    Leader* leader = options_->role.leader;
    const Identity own = !path.empty() || leader != nullptr ? identity() : Identity();
    Briefing briefing{with_version(own), {}};
    if (!path.empty()) {
      checkpoint_.emplace(path, own,
                          study_->file.about_reliability() ? ResultKind::network : ResultKind::ring,
                          [this](const std::string& warning) { listener_->warn(warning); });
      briefing.past = checkpoint_->open();
    }
    if (!briefing.past.empty()) {
      listener_->note(fmt::format("going on from {}, after {}", path,
                                  duration_text(briefing.past.back().time, 3)));
    }
    std::unique_ptr<Executor> executor =
        leader != nullptr ? leader->gather(to_bytes(briefing), options_->threads, interrupt)
                          : thread_executor(options_->threads);
    return {std::move(executor), interrupt,
            Journal(std::move(briefing.past), checkpoint_ ? &*checkpoint_ : nullptr)};
  }

  Workers join_leader(Interrupt& interrupt) const {
    auto briefing = from_bytes<Briefing>(options_->role.briefing);
    if (const auto cause = difference(with_version(identity()), briefing.identity)) {
      throw UsageError("its study is not that of rank 0: " + *cause);
    }
    return {options_->role.follower->join(options_->threads, interrupt), interrupt,
            Journal(std::move(briefing.past))};
  }

  const LoadedStudy* study_;
  const SweepOptions* options_;
  SweepListener* listener_;
  std::optional<Checkpoint> checkpoint_;
  Workers workers_;
};

}  // namespace

LoadedStudy::LoadedStudy(config::StudyFile own_file) : file(std::move(own_file)) {
  if (file.about_reliability()) {
    inputs = content.emplace<reliability::NetworkStudy>(config::read_reliability_study(file)).files;
    return;
  }
  for (const Point& point : content.emplace<Experiment>(config::read_experiment(file)).points) {
    inputs.insert(inputs.end(), point.inputs.begin(), point.inputs.end());
  }
}

SweepResult run_sweep(const LoadedStudy& study, const SweepOptions& options, Interrupt& interrupt,
                      SweepListener& listener) {
  SweepRun sweep(study, options, interrupt, listener);
  if (const auto* rings = std::get_if<Experiment>(&study.content)) {
    return options.compare ? sweep.run(rings->points, compare_methods)
                           : sweep.run(rings->points, run_point);
  }
  return sweep.run(
      std::get<reliability::NetworkStudy>(study.content).points,
      [](const reliability::NetworkPoint& point, std::size_t index, const RunContext& context) {
        return run_network(point, index, context.workers, context.listener);
      });
}

Documents SweepResult::documents(const std::optional<std::string>& html_title) const {
  return std::visit(
      [&](const auto& own) -> Documents {
        return {text_of(own), json_of(own), csv_of(own),
                html_title ? html_of(own, *html_title) : ""};
      },
      report);
}

void add_typical_miss(const LoadedStudy& study, Interrupt& interrupt, SweepResult& result) {
  auto* run = std::get_if<report::RunReport>(&result.report);
  if (run == nullptr) {
    return;
  }
  if (std::optional<TypicalMiss> miss =
          typical_miss(std::get<Experiment>(study.content).points, run->points, interrupt)) {
    run->typical_miss = std::make_shared<const TypicalMiss>(std::move(*miss));
  }
}

Documents review(const LoadedStudy& study) {
  return std::visit(
      [](const auto& content) -> Documents {
        report::Report<decltype(review_of(content.points.front()))> report{
            content.resolved, {}, {}};
        for (const auto& point : content.points) {
          report.points.push_back(review_of(point));
        }
        return {text_of(report), json_of(report)};
      },
      study.content);
}

}  // namespace fddisim::app
