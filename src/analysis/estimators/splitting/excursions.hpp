#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "analysis/estimators/splitting/gauge.hpp"
#include "analysis/estimators/splitting/plan.hpp"

namespace fddisim {

/// The states of a ring in which nothing is building up. Any such set gives the right answer.
struct QuietStates {
  /// Those in which plain rings spend most of their time.
  static QuietStates of(std::vector<Gauge> plain);

  [[nodiscard]] bool contain(const Gauge& gauge) const;

  /// The highest values that a quiet gauge has.
  std::array<float, Gauge::features> limits{};
};

/// What a copy of a ring carries with it.
struct Path {
  double weight = 1;
  Episode episode = {};
  /// Since the ring was last quiet.
  int losses = 0;
  Ticks since_loss{0};
  /// These are the guide's to use. A loss resets the summits, which are those of Passages.
  std::int32_t last_cut = -1;
  std::int16_t highest_rank = -1;
  std::array<std::int16_t, 5> summits = {-1, -1, -1, -1, -1};
};

/// Decides how much attention each copy gets, and hears what becomes of them.
class Guide {
 public:
  virtual ~Guide() = default;

  /// At a cut: one over the weight that a copy in this state should have. `first` is set at the
  /// quiet cut where the excursion starts.
  virtual double importance(const Gauge& gauge, Path& path, bool first) = 0;
  /// The weight with which all its copies go on from there; 0 if none does.
  virtual void note_departure(const Path& /*path*/, double /*weight*/) {}
  virtual void note_fate(const Fate& fate, const Path& path) = 0;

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
class Excursions {
 public:
  /// Of a plain ring with one set of random phases.
  static constexpr std::int64_t cuts_per_phasing = 2;

  /// The arguments must outlive it.
  Excursions(const SplittingPlan& plan, const QuietStates& quiet, StreamKey key);

  /// Runs the plain ring to its next cut, and returns the gauge there.
  Gauge skip();
  /// The same, after following any excursion that starts at the present cut.
  void follow(Guide& guide);

  /// Once it has taken so many steps, all importances shrink, so that no excursion runs away.
  double step_allowance = HUGE_VAL;

  /// The time that the plain rings have run between cuts.
  [[nodiscard]] Seconds time() const { return time_; }
  /// Of all rings and copies.
  [[nodiscard]] std::int64_t steps() const { return steps_; }
  [[nodiscard]] Passes passes() const { return passes_; }
  [[nodiscard]] Seconds cost() const;
  /// It has dropped an excursion for lack of time, so its fates are worthless.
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
  };

  /// Starts it, or gives it new phases, if that is due.
  void prepare_plain_ring();
  void run_plain_ring(Ticks span);
  void step_plain_ring();
  [[nodiscard]] Ticks step_after(const Gauge& gauge, const Path& path) const;
  void note_progress(Progress progress, Path& path);

  /// These put a copy on the stack: with the same future, and with one of its own.
  Copy& push_twin(const Copy& original);
  Copy& push(const Copy& original);
  void cut(Copy& copy, const Gauge& gauge, bool first, Guide& guide);
  /// Fills `hastened_`, and returns the chance of a branch.
  double choose_sources(Copy& copy);
  void branch_on_arrivals(Copy& copy);
  void run_copy(Copy& copy, Guide& guide);
  void report_fates(Path& path, Guide& guide);

  const SplittingPlan* plan_;
  const Subject* subject_;
  const QuietStates* quiet_;
  Forecaster forecaster_;
  Random random_;
  Probe probe_;
  TailSampler outages_;
  Tally scratch_;

  Copy plain_;
  Gauge plain_gauge_;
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
