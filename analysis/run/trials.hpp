#pragma once

#include <string>

#include "analysis/sampling/progress.hpp"
#include "analysis/study/experiment.hpp"
#include "analysis/study/results.hpp"
#include "sim/work/workers.hpp"

namespace fddisim {

/// What the points of a study share.
struct RunContext {
  Workers& workers;
  Listener listener = {};
};

/// The runs that one point needs. They share its `max_time`, and each has random streams of its
/// own.
class Trials {
 public:
  /// The clock starts now. `context` must outlive it.
  Trials(const Point& point, StreamKey key, const RunContext& context);

  /// Runs a variant of the point once, with its deadlines and buffers as they are, unless its ring
  /// is overloaded. The result has its summary.
  PointResult run(const Point& point);

  /// Whether the time has run out, or the study was interrupted.
  [[nodiscard]] bool spent() const;
  [[nodiscard]] const Listener& listener() const { return context_->listener; }

  /// Puts the time of all runs into a result, and their other passes into its overhead.
  void add_costs(PointResult& result) const;

 private:
  const RunContext* context_;
  StreamKey key_;
  Timer clock_;
  Seconds max_time_;
  /// A point that starts with a search numbers all its runs. Any other has the point's key for its
  /// first.
  bool searches_;
  std::size_t runs_ = 0;
  Passes passes_ = 0;
};

/// Takes over what went wrong in a run that served one of a result's figures: a precision that it
/// missed, cross-checks that disagree, and its warnings. `purpose` goes before those, as in "for
/// the percentiles".
void take_over_faults(const PointResult& other, std::string_view purpose, PointResult& result);

/// Says which station overloads a ring, and what load it could carry.
std::string overload_text(const Capacity& capacity);

}  // namespace fddisim
