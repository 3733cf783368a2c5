#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "analysis/estimators/stream.hpp"
#include "analysis/study/results.hpp"

namespace fddisim {

/// The terms that add up to the miss probabilities of a joined study. A target is one of
/// Outcome::misses.
class Ledger {
 public:
  /// What a term adds to a target.
  using Term = std::function<Estimate(std::size_t target)>;

  /// `job` runs the streams.
  Ledger(Job& job, std::size_t targets, OnRound on_round)
      : job_(&job), targets_(targets), on_round_(std::move(on_round)) {}

  /// A term with a stream can be refined by running that.
  void add(Blame::On cause, Term term, Stream* stream = nullptr);

  /// What the model, and not the sample, leaves open of a target. It widens both arms.
  std::function<double(std::size_t target)> doubt = [](std::size_t) { return 0.0; };

  [[nodiscard]] Estimate total(std::size_t target) const;
  /// Of all causes, without the doubt, if none is given.
  [[nodiscard]] Estimate of_cause(std::optional<Blame::On> cause, std::size_t target) const;
  /// Of the totals that are not known to lie below the floor.
  [[nodiscard]] std::size_t least_precise() const;
  /// Whether all totals have this precision; and whether all have it or are negligible.
  [[nodiscard]] bool within(double precision) const;
  [[nodiscard]] bool answered(double precision) const;
  /// The longest arm that every total can bear, by the lowest that it may be.
  [[nodiscard]] double least_arm_wanted() const;

  /// Doubles the streams that matter most, round by round, until the totals have this precision,
  /// the streams no longer matter, or time runs out.
  void refine(double precision, int most_rounds);

 private:
  struct Entry {
    Blame::On cause;
    Term term;
    Stream* stream;
  };

  [[nodiscard]] double width(std::size_t target) const;
  /// Orders more for a target, and tells whether that can help it.
  bool order_for(std::size_t target, double precision) const;

  Job* job_;
  std::size_t targets_;
  OnRound on_round_;
  std::vector<Entry> entries_;
};

}  // namespace fddisim
