#pragma once

#include <functional>
#include <memory>
#include <type_traits>
#include <vector>

#include "sim/stopwatch.hpp"
#include "sim/work/interrupt.hpp"
#include "sim/work/journal.hpp"

namespace fddisim {

/// Carries out a study's work, in steps whose results are values that `to_bytes` can write.
///
/// All that a study does between its steps must follow from their results, and from the time and
/// the interrupt as they are told here. It can then be replayed from a journal, or run in step on
/// many processes, with no code of its own. Neither changes a result, and nor do threads.
class Workers {
 public:
  /// Runs in this process alone, with no journal.
  explicit Workers(int threads);
  Workers(std::unique_ptr<Executor> executor, Interrupt& interrupt, Journal journal = Journal());
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers() = default;

  [[nodiscard]] int threads() const { return executor_->threads(); }

  /// Calls `work(unit)` for the units of a round, on any thread of any process, and adds up the
  /// results of each kind with `+=`, in order. `work` changes nothing shared, and takes no steps.
  template <class UnitWork, class Result = std::invoke_result_t<UnitWork, WorkUnit>>
  std::vector<Result> run(const Round& round, const UnitWork& work) {
    using All = std::vector<Result>;
    All totals(round.units.size());
    return from_bytes<All>(run_round(
        round, [&](WorkUnit unit) { return to_bytes(work(unit)); },
        {[&](WorkUnit unit, const Bytes& own) { totals.at(unit.kind) += from_bytes<Result>(own); },
         [&] { return to_bytes(totals); },
         [&](const Bytes& saved) { totals = from_bytes<All>(saved); }}));
  }

  /// Runs a task that cannot be divided. One process does it, and all get the result.
  template <class Task, class Result = std::invoke_result_t<Task>>
  Result run_alone(StreamKey name, const Task& task) {
    return from_bytes<Result>(run_task(name, [&] { return to_bytes(task()); }));
  }

  /// Calls `stage`, which takes steps, unless its result is known already. Only the result stays
  /// in the journal, so it must hold all that the stage has found or changed.
  template <class Stage, class Result = std::invoke_result_t<Stage>>
  Result remember(StreamKey name, const Stage& stage) {
    return from_bytes<Result>(run_stage(name, [&] { return to_bytes(stage()); }));
  }

  /// The study's wall-clock time, including the time before a resume. It advances within `run` and
  /// `run_alone`, and stands still between them, so that all processes and every replay decide
  /// alike.
  [[nodiscard]] Seconds time() const;
  /// Whether the study has been interrupted. Like `time`, this changes only within a step.
  [[nodiscard]] bool interrupted() const;
  /// Within a step: how long ago the interrupt came.
  [[nodiscard]] Seconds since_interrupt() const { return interrupt_->age(); }
  /// Takes an empty step, to bring the time and the interrupt up to date.
  void look_at_clock();

  /// Saves the journal, unless an interrupt has done so already.
  void finish() { journal_.close(); }

 private:
  /// A round's totals, with their type hidden.
  struct Totals {
    Merge add;
    std::function<Bytes()> save;
    std::function<void(const Bytes&)> load;
  };

  Bytes run_round(const Round& round, const Work& work, const Totals& totals);
  Bytes run_task(StreamKey name, const std::function<Bytes()>& task);
  Bytes run_stage(StreamKey name, const std::function<Bytes()>& stage);
  Bytes take_step(std::size_t start, std::uint64_t name, const Work& work,
                  const Executor::Lead& lead);
  [[nodiscard]] Record record(std::uint64_t name, Bytes result) const;
  const Bytes& adopt(const Record& record);

  std::unique_ptr<Executor> executor_;
  Interrupt never_;
  Interrupt* interrupt_;
  Journal journal_;
  int depth_ = 0;
  bool in_step_ = false;
  /// The time and the interrupt flag at the end of the last step.
  Seconds time_{0};
  bool interrupted_ = false;
  Stopwatch since_;
};

/// A study's wall-clock time since construction, as `Workers` tells it. Decisions may rest on
/// this, and never on a Stopwatch.
class Timer {
 public:
  explicit Timer(Workers& workers) : workers_(&workers), start_(fresh_time()) {}

  [[nodiscard]] Seconds elapsed() const { return workers_->time() - start_; }
  /// Like `elapsed`, but includes the time since the last step. Call it only between steps.
  [[nodiscard]] Seconds total() const { return fresh_time() - start_; }

 private:
  [[nodiscard]] Seconds fresh_time() const {
    workers_->look_at_clock();
    return workers_->time();
  }

  Workers* workers_;
  Seconds start_;
};

}  // namespace fddisim
