#include "sim/work/workers.hpp"

#include <utility>

#include "sim/work/threads.hpp"

namespace fddisim {

Workers::Workers(int threads) : executor_(thread_executor(threads)), interrupt_(&never_) {}

Workers::Workers(std::unique_ptr<Executor> executor, Interrupt& interrupt, Journal journal)
    : executor_(std::move(executor)), interrupt_(&interrupt), journal_(std::move(journal)) {}

Seconds Workers::time() const { return in_step_ ? time_ + since_.elapsed() : time_; }

bool Workers::interrupted() const { return interrupted_ || (in_step_ && interrupt_->raised()); }

void Workers::look_at_clock() {
  run_task(StreamKey(0), [] { return Bytes(); });
}

Bytes Workers::run_round(const Round& round, const Work& work, const Totals& totals) {
  StreamKey key = round.name;
  for (const std::int64_t units : round.units) {
    key = key / units;
  }
  const std::uint64_t name = key.hash();
  const std::size_t start = journal_.position();
  std::int64_t done = 0;
  if (const Record* past = journal_.recall(name, depth_)) {
    if (!past->units_done) {
      return adopt(*past);
    }
    totals.load(adopt(*past));
    done = *past->units_done;
  }
  const auto note_totals = [&] {
    Record unfinished = record(name, totals.save());
    unfinished.interrupted = false;
    unfinished.units_done = done;
    journal_.write(start, std::move(unfinished));
  };
  // An interrupt cuts units short, and a resumed run must not inherit those.
  const auto close_if = [&](bool interrupted) {
    if (interrupted && journal_.open()) {
      note_totals();
      journal_.close();
    }
  };
  return take_step(start, name, work, [&](const Executor::Run& run) {
    UnitQueue queue(round, done);
    run(queue, [&](WorkUnit unit, const Bytes& result) {
      close_if(interrupted());
      totals.add(unit, result);
      ++done;
      if (journal_.due()) {
        note_totals();
      }
    });
    Record finished = record(name, totals.save());
    close_if(finished.interrupted);
    return finished;
  });
}

Bytes Workers::run_task(StreamKey name, const std::function<Bytes()>& task) {
  const std::size_t start = journal_.position();
  if (const Record* past = journal_.recall(name.hash(), depth_)) {
    return adopt(*past);
  }
  return take_step(start, name.hash(), {},
                   [&](const Executor::Run& /*run*/) { return record(name.hash(), task()); });
}

Bytes Workers::run_stage(StreamKey name, const std::function<Bytes()>& stage) {
  const std::size_t start = journal_.position();
  if (const Record* past =
          journal_.inside(depth_) ? nullptr : journal_.recall(name.hash(), depth_)) {
    return adopt(*past);
  }
  ++depth_;
  Bytes result = stage();
  --depth_;
  journal_.write(start, record(name.hash(), result));
  return result;
}

Bytes Workers::take_step(std::size_t start, std::uint64_t name, const Work& work,
                         const Executor::Lead& lead) {
  in_step_ = true;
  const Record finished = executor_->take_step(name, work, lead);
  in_step_ = false;
  if (finished.interrupted) {
    journal_.close();
  }
  adopt(finished);
  journal_.write(start, finished);
  return finished.result;
}

Record Workers::record(std::uint64_t name, Bytes result) const {
  return {name, depth_, time(), interrupted(), std::move(result)};
}

const Bytes& Workers::adopt(const Record& record) {
  time_ = record.time;
  interrupted_ = record.interrupted;
  since_ = {};
  return record.result;
}

}  // namespace fddisim
