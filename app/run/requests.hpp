#pragma once

#include <cstddef>
#include <string>

#include "app/run/runner.hpp"

// What each command takes and refuses, alike on the command line and in Python. A refusal is a
// UsageError, and an error in a study is a config::InputError.

namespace fddisim {
struct Trace;
}  // namespace fddisim

namespace fddisim::app {

enum class Purpose { run, check, compare, trace };

/// Reads all points of a study, and refuses a kind of study that the command does not take.
LoadedStudy load_for(Purpose purpose, config::StudyFile file);

/// Whether some point of a ring study passes a test.
bool any_point(const LoadedStudy& study, bool (*test)(const Point&));

/// A sweep goes on past its overloaded points, but a study with nothing else is bad input.
void refuse_if_all_overloaded(const LoadedStudy& study);

/// Refuses a stream or a device. The path may be empty.
void check_checkpoint_path(const std::string& path);

/// The flags of `trace`, as they were typed.
struct TraceOptions {
  std::string from;
  std::string until;
  bool first_miss = false;
  /// The point of the sweep, counted from 1.
  std::size_t point = 1;
};

/// Traces one point of a study that was loaded for that purpose.
Trace trace_study(const LoadedStudy& study, const TraceOptions& options, Interrupt& interrupt);

}  // namespace fddisim::app
