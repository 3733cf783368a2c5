#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "analysis/splitting/forecast.hpp"
#include "analysis/splitting/plan.hpp"

namespace fddisim {

/// The states of a ring in which nothing is building up. Any such set gives the right answer.
struct QuietStates {
  /// Derives the states in which plain rings spend most of their time from their forecasts.
  static QuietStates of(std::vector<Forecast> plain);

  [[nodiscard]] bool contain(const Forecast& forecast) const;

  /// The highest values that a quiet forecast has.
  std::array<float, Forecast::features> limits{};
};

/// What a copy of a ring carries with it.
struct Path {
  double weight = 1;
  Episode episode = {};
  /// Token losses since the ring was last quiet, or its streak last changed.
  int losses = 0;
  /// The misses of its streak at the last cut.
  int streak = 0;
  /// The part of its life in which its streaks begin. It is closed once the ring is quiet again.
  FateRange streak_starts = {};
  Ticks since_loss{0};
  /// Where faults decide: whether one has been forced since the last cut, and the importance that
  /// stands in for the true one since then, or else 0. That dates from the highest hot level so
  /// far, when the true one was `importance_then`.
  bool struck = false;
  double importance_used = 0;
  float highest_level = 0;
  double importance_then = 0;
  /// Bookkeeping for the Guide. A loss resets `maxima`, the highest bins of Passages reached so
  /// far.
  std::int32_t last_cut = -1;
  std::int16_t highest_rank = -1;
  std::array<std::int16_t, 5> maxima = {-1, -1, -1, -1, -1};
};

/// Gives the importance of each copy, and is told what becomes of it.
class Guide {
 public:
  virtual ~Guide() = default;

  /// At a cut: one over the weight that a copy in this state should have. `first` is set at the
  /// quiet cut where the excursion starts.
  virtual double importance(const Forecast& forecast, Path& path, bool first) = 0;
  /// The weight with which all its copies go on from there; 0 if none does.
  virtual void note_departure(const Path& /*path*/, double /*weight*/) {}
  virtual void note_fate(const FrameFate& fate, const Path& path) = 0;

  /// The most copies that one cut makes of a ring.
  double most_copies = 256;
};

/// Splitting and Russian roulette with a weight window, on the excursions of a plain ring from its
/// quiet states (Booth and Hendricks, "Importance estimation in forward Monte Carlo calculations";
/// Bisewski, Crommelin and Rolski, "Rare event simulation for steady-state probabilities via
/// recurrency cycles").
///
/// The plain ring is cut by the clock. At each quiet cut a copy sets out, and is followed until it
/// is quiet again. On the way it is split where its weight is high for its importance, and may be
/// dropped where that is low. Token losses and sporadic arrivals branch off with their own weights.
/// So the weighted fates have the mean that they have in the time that the plain ring has run.
///
/// A streak of misses may outlast its excursion. It belongs to the excursion of its first miss,
/// whose copies go on, for its sake alone, until it is complete or broken.
class Excursions {
 public:
  /// The cuts that a plain ring makes before it draws new random phases.
  static constexpr std::int64_t cuts_per_phasing = 2;

  /// The arguments must outlive it.
  Excursions(const SplittingPlan& plan, const QuietStates& quiet, StreamKey key);

  /// Runs the plain ring to its next cut, and returns the forecast there.
  Forecast skip();
  /// Follows any excursion that starts at the present cut, and then runs the plain ring to its
  /// next.
  void follow(Guide& guide);

  /// Once it has taken so many steps, all importances shrink, so that no excursion runs away.
  double step_allowance = HUGE_VAL;

  /// The time that the plain rings have run between cuts.
  [[nodiscard]] Seconds time() const { return time_; }
  /// The work done by all plain rings and copies.
  [[nodiscard]] std::int64_t steps() const { return steps_; }
  [[nodiscard]] Passes passes() const { return passes_; }
  [[nodiscard]] Seconds cost() const;
  /// Whether an excursion was dropped for lack of time, which makes the fates worthless.
  [[nodiscard]] bool gave_up() const { return gave_up_; }

 private:
  struct Copy {
    std::unique_ptr<Replica> ring;
    Path path;
    /// The copies that are still to set out from this cut, itself included.
    int count = 1;
    /// The time to its next cut.
    Ticks left{0};
    /// Before it sets out for that, it branches on the arrivals of each group of sources in turn.
    std::size_t next_group = 0;
    /// The chance with which a pass branches into a loss.
    double branching = 0;
    std::size_t fullest_feed = 0;
    /// Until its next cut it runs like a plain ring: no draw is biased, and nothing branches off.
    bool coasting = false;
  };

  /// Starts the plain ring, or gives it new phases, if that is due.
  void prepare_plain_ring();
  void run_plain_ring(Ticks span);
  [[nodiscard]] Ticks plain_step() const;
  void step_plain_ring();
  [[nodiscard]] Ticks step_after(const Forecast& forecast, const Path& path) const;
  void note_progress(RunLength progress, Path& path);

  /// Puts a copy on the stack that has the same random future as the original.
  Copy& push_twin(const Copy& original);
  /// Puts a copy on the stack that has a random future of its own.
  Copy& push(const Copy& original);
  void cut(Copy& copy, const Forecast& forecast, bool first, Guide& guide);
  /// Ends a copy at a cut, or prepares its next step.
  void reach_cut(Copy& copy, Guide& guide);
  void coast(Copy& copy, Seconds span) const;
  /// Fills `hastened_`, and returns the chance of a branch.
  double choose_sources(Copy& copy);
  void branch_on_arrivals(Copy& copy);
  void run_copy(Copy& copy, Guide& guide);
  static void report_fates(Probe& probe, Path& path, Guide& guide);

  const SplittingPlan* plan_;
  const SimulationModel* model_;
  const QuietStates* quiet_;
  Forecaster forecaster_;
  Random random_;
  Probe probe_;
  Probe unbiased_probe_;
  TailSampler outages_;
  Tally scratch_;

  Copy plain_;
  Forecast plain_forecast_;
  std::int64_t plain_cuts_ = 0;
  Passes until_loss_ = 0;

  /// The first `height_` are in use, and the rest keep their memory for the next.
  std::vector<std::unique_ptr<Copy>> stack_;
  std::size_t height_ = 0;
  /// The sources whose arrivals branch off next.
  std::vector<std::size_t> hastened_;

  Seconds time_{0};
  std::int64_t steps_ = 0;
  Passes passes_ = 0;
  std::int64_t losses_ = 0;
  bool gave_up_ = false;
};

}  // namespace fddisim
