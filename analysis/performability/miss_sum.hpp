#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "analysis/sampling/stream.hpp"
#include "analysis/study/results.hpp"

namespace fddisim {

/// The terms that add up to the miss probabilities of a joined study. A target is one of
/// `reported_misses`.
class MissSum {
 public:
  /// What a term adds to a target.
  using Term = std::function<Estimate(std::size_t target)>;

  /// `job` runs the streams. `ids` has the measure of each target.
  MissSum(Job& job, std::vector<MeasureId> ids, OnRound on_round)
      : job_(&job), targets_(ids.size()), ids_(std::move(ids)), on_round_(std::move(on_round)) {}

  /// Adds a term. If it has a stream, `refine` may run that to narrow it.
  void add(MissCause::On cause, Term term, Stream* stream = nullptr);

  /// The error in a target that comes from the model and not from sampling. It widens the interval
  /// on both sides.
  std::function<double(std::size_t target)> model_error = [](std::size_t) { return 0.0; };

  [[nodiscard]] Estimate total(std::size_t target) const;
  /// The sum of the terms of one cause, or of all terms if none is given. It lacks the model error.
  [[nodiscard]] Estimate of_cause(std::optional<MissCause::On> cause, std::size_t target) const;
  /// The least precise of the totals that are not known to lie below the floor.
  [[nodiscard]] std::size_t least_precise() const;
  /// Whether all totals have this precision.
  [[nodiscard]] bool within(double precision) const;
  /// Whether each total has this precision or is negligible.
  [[nodiscard]] bool answered(double precision) const;
  /// The largest half-width that meets the precision for every total, taking each at its lower
  /// limit.
  [[nodiscard]] double least_half_width_wanted() const;

  /// Doubles the streams that matter most, round by round, until the totals have this precision,
  /// the streams no longer matter, or time runs out.
  void refine(double precision, int most_rounds);

 private:
  struct Entry {
    MissCause::On cause;
    Term term;
    Stream* stream;
  };

  /// A total that is shown to lie below this needs no precision.
  [[nodiscard]] double ignored_below(std::size_t target) const;
  [[nodiscard]] double width(std::size_t target) const;
  /// Orders more for a target, and tells whether that can help it.
  bool order_for(std::size_t target, double precision) const;

  Job* job_;
  std::size_t targets_;
  std::vector<MeasureId> ids_;
  OnRound on_round_;
  std::vector<Entry> entries_;
};

}  // namespace fddisim
