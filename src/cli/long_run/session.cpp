#include "cli/long_run/session.hpp"

#include <fmt/core.h>

#include <utility>

#include "analysis/wording.hpp"
#include "report/version.hpp"
#include "sim/cluster/follower.hpp"
#include "sim/cluster/leader.hpp"
#include "sim/vector/instruction_set.hpp"
#include "sim/work/threads.hpp"

namespace fddisim::cli {
namespace {

Identity identity_of_run(const Agenda& agenda) {
  return identity_of(agenda.command, agenda.file.without_defaults(), agenda.files);
}

/// A checkpoint outlasts a version, but ranks must take the very same steps.
Identity identity_of_rank(Identity of_run) {
  of_run.emplace("the version of fddisim", report::program_version());
  return of_run;
}

std::string interrupt_text(std::size_t points_left) {
  std::string text = "the run was interrupted during this point";
  if (points_left == 0) {
    return text;
  }
  return fmt::format("{}, and {} more {} missing", text, points_left,
                     points_left == 1 ? "is" : "are");
}

}  // namespace

Session::Session(const Agenda& agenda, const Options& options, Console console)
    : options_(&options),
      console_(console),
      points_(agenda.points),
      progress_(console, options.quiet, agenda.points),
      workers_(options.role.follower != nullptr ? join_leader(agenda) : gather_workers(agenda)),
      runner_{workers_, [this](const Headway& now) { progress_.update(now, workers_.time()); }} {}

Workers Session::gather_workers(const Agenda& agenda) {
  const std::string& path = options_->outputs.checkpoint;
  Leader* leader = options_->role.leader;
  const Identity identity =
      !path.empty() || leader != nullptr ? identity_of_run(agenda) : Identity();
  Briefing briefing{identity_of_rank(identity), {}};
  if (!path.empty()) {
    checkpoint_.emplace(path, identity, agenda.kind,
                        [this](const std::string& warning) { progress_.warn(warning); });
    briefing.past = checkpoint_->open();
  }
  if (!briefing.past.empty()) {
    progress_.note(fmt::format("going on from {}, after {}", path,
                               duration_text(briefing.past.back().time, 3)));
  }
  std::unique_ptr<Team> team =
      leader != nullptr ? leader->gather(to_bytes(briefing), options_->threads, interrupt_)
                        : team_of_threads(options_->threads);
  return {std::move(team), interrupt_,
          Journal(std::move(briefing.past), checkpoint_ ? &*checkpoint_ : nullptr)};
}

Workers Session::join_leader(const Agenda& agenda) {
  auto briefing = from_bytes<Briefing>(options_->role.briefing);
  if (const auto cause = difference(identity_of_rank(identity_of_run(agenda)), briefing.identity)) {
    throw UsageError("its study is not that of rank 0: " + *cause);
  }
  return {options_->role.follower->join(options_->threads, interrupt_), interrupt_,
          Journal(std::move(briefing.past))};
}

report::Timing Session::run_points(const RunPoint& run_point) try {
  for (std::size_t index = 0; index < points_ && !interrupted_; ++index) {
    progress_.begin(fmt::format("point {} of {}", index + 1, points_), workers_.time());
    const std::vector<std::vector<std::string>*> lists = run_point(index);
    interrupted_ = workers_.interrupted();
    if (interrupted_) {
      lists.back()->push_back(interrupt_text(points_ - index - 1));
    }
    for (const std::vector<std::string>* warnings : lists) {
      for (const std::string& warning : *warnings) {
        if (!options_->outputs.shows_table()) {
          progress_.warn(warning);
        }
      }
    }
  }
  workers_.finish();
  return {workers_.time(), workers_.threads(), instruction_set_in_use(), options_->role.ranks};
} catch (const Misfit&) {
  if (checkpoint_) {
    checkpoint_->refuse("another build of fddisim wrote it");
  }
  throw;
}

void Session::deliver(const Documents& documents) {
  progress_.end();
  const bool saved = checkpoint_ && !checkpoint_->failure();
  try {
    options_->outputs.write(documents, console_.out);
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(
        fmt::format("{}{}", error.what(),
                    saved ? "; the work is kept in " + options_->outputs.checkpoint : ""));
  }
  if (checkpoint_ && !saved) {
    throw std::runtime_error(*checkpoint_->failure() +
                             "; the results are written, but the checkpoint is an earlier one");
  }
  if (interrupted_) {
    progress_.note(saved ? "interrupted; the same command goes on from here"
                         : "interrupted; with --checkpoint FILE, a run can go on later");
  }
}

}  // namespace fddisim::cli
