#pragma once

#include <optional>
#include <vector>

#include "analysis/statistics/estimate.hpp"
#include "analysis/statistics/verdict.hpp"
#include "analysis/study/experiment.hpp"
#include "analysis/study/results.hpp"

namespace fddisim {

/// Chooses the trials of `find`, and reads the answer off their results. It runs nothing itself.
///
/// The *excess* of a trial is the logarithm of its misses over the requirement. Near the boundary
/// it is nearly linear in the logarithm of the key, so secants lead there. Trials that surely meet
/// or fail bracket the boundary. Where the excess jumps, bisection narrows that bracket. Where it
/// is smooth, the nearest trial's interval is carried over to the key along the chords to a trial
/// on either side, between which the true slope lies.
class RootFinder {
 public:
  /// A trial to run. It may end as soon as the rule allows.
  struct Request {
    double value;
    VerdictRule rule;
  };
  struct Observation {
    /// Infinite for a ring that is overloaded or cannot be built. If no miss was seen, its value is
    /// minus infinity.
    Estimate excess;
    /// Taken from a wider interval than that of the excess, since there are many trials.
    Verdict verdict;
    bool buildable = true;
  };

  /// `precision` is the finest that a trial is asked for. The search also ends once the value is
  /// known five times as precisely as that.
  RootFinder(const Search& search, double precision) : search_(&search), precision_(precision) {}

  /// Empty once the answer is known, or no trial could add to it.
  [[nodiscard]] std::optional<Request> next() const;
  void add(const Request& request, const Observation& observation);

  /// Fills in the range, the value and whether the misses are monotonic. Tells whether the answer
  /// is as precise as was asked.
  bool conclude(Found& found) const;
  /// The value of the trial that is nearest to the answer, among those that could be built.
  [[nodiscard]] double best_tried(const Found& found) const;

 private:
  struct Tried : Observation {
    double value;
    double place;
    double precision;

    /// Whether its excess is known well enough to draw a line through it.
    [[nodiscard]] bool measured() const;
  };
  /// The last trial that surely meets, and the first beyond it that surely fails. Either may be
  /// null.
  struct Bracket {
    const Tried* meets;
    const Tried* fails;
  };
  /// The boundary by interpolation, in places.
  struct Crossing {
    const Tried* nearest;
    Estimate place;
    double least_slope;
  };

  /// A value's place on an axis that runs towards the end that is asked for.
  [[nodiscard]] double place_of(double value) const;
  [[nodiscard]] double value_at(double place) const;
  [[nodiscard]] double near_end() const {
    return search_->largest ? search_->least : search_->most;
  }
  [[nodiscard]] double far_end() const { return search_->largest ? search_->most : search_->least; }
  /// The value this share of the way from one value to another.
  [[nodiscard]] double between(double from, double to, double share) const;
  [[nodiscard]] const Tried* tried_at(double value) const;
  [[nodiscard]] Bracket bracket() const;
  /// The measured trials in the bracket, those nearest to the boundary first.
  [[nodiscard]] std::vector<const Tried*> nearest_first() const;
  /// The slopes of the chords from a trial to the next that differ clearly from it: towards the far
  /// end, and towards the near end. Each is 0 if there is no such trial.
  [[nodiscard]] std::pair<double, double> slopes_at(const Tried& base) const;
  [[nodiscard]] std::optional<Crossing> crossing() const;
  /// Whether the key is a whole number whose neighbours near the boundary differ by enough to be
  /// told apart. Otherwise it is interpolated like any other.
  [[nodiscard]] bool in_clear_steps() const;
  /// The interval of the answer, in values.
  [[nodiscard]] Estimate interval() const;
  [[nodiscard]] bool narrow_enough() const;
  /// Whether the interval is narrow enough, or rests on a trial at the boundary that has the finest
  /// precision.
  [[nodiscard]] bool precise() const;
  [[nodiscard]] bool monotonic() const;

  [[nodiscard]] std::optional<Request> next_in_scan() const;
  /// Where the curve bends sharply at the boundary, a trial close beside that, for a better chord.
  [[nodiscard]] std::optional<Request> next_beside_boundary() const;
  [[nodiscard]] std::optional<Request> next_towards_boundary() const;
  /// Where a secant through the nearest trials has this excess; empty if there is no such secant.
  [[nodiscard]] std::optional<double> place_with(double excess) const;
  [[nodiscard]] double precision_for_next() const;
  /// A request for this value, or for a finer trial if it has been tried. Empty if it has had the
  /// finest.
  [[nodiscard]] std::optional<Request> request(double value, VerdictRule rule) const;

  const Search* search_;
  double precision_;
  /// By place.
  std::vector<Tried> tried_;
  /// The widths of the bracket, and the least excess, after each trial.
  std::vector<std::pair<double, double>> history_;
};

}  // namespace fddisim
