#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "analysis/sampling/measures.hpp"
#include "models/running/replica.hpp"
#include "sim/probability.hpp"

namespace fddisim {

/// Rough sizes of a ring's behaviour, from its description. Pilot runs start from them, and they
/// limit what a run may have failed to see. No estimate is computed from them.
struct Scales {
  struct Loss {
    /// The share of all losses that are like this.
    double chance;
    /// The frames that one such loss can delay, and its outage.
    double burst;
    Seconds outage;
  };

  /// Mean time of a token pass.
  Seconds pass_time;
  double frames_per_pass;
  /// Mean time to send a frame.
  Seconds frame_time;
  /// Passes in which the queues forget their past.
  double relaxation;
  /// Passes over which a streak of misses may stretch; 0 if no flow counts streaks.
  double streak = 0;
  /// Passes in which the backlog of a loss is worked off.
  double drain;
  /// The share of the ring's capacity that its busiest queue leaves unused.
  double spare;
  /// Misses that one long queue can cause.
  double queue_burst;
  Loss typical_loss;
  /// The longest outage that can matter; the typical one unless the recovery has a long tail.
  Loss rare_loss;
  /// Passes between two of the rarest kind of frame or switch-over.
  double rarest;
  /// Passes in which the regular sources repeat themselves; 0 if there are none.
  double period = 0;
  /// Passes that one ring may run however short its warm-up, so that making it costs little.
  double run = 0;
  /// Passes that a run makes at least, because they cost little and its means are expected to be
  /// close.
  double first_round = 0;
};

/// What an engine's work costs on a typical processor. Decisions rest on these figures and never
/// on the clock, so that a run can be repeated exactly.
struct Costs {
  /// The cost of one token pass of one ring.
  Seconds pass;
  /// The fixed cost, per ring, of one call that advances a block of rings.
  Seconds advance;
  /// The cost of recovering from a forced fault. Faults that come by chance are part of `pass`.
  Seconds recovery;
  /// The cost of a pass of a single ring on the event engine.
  Seconds single_pass;
  /// The cost of one cut in splitting, with its share of copying.
  Seconds cut;
};

/// What splitting needs of a ring.
struct SingleRing {
  std::function<std::unique_ptr<Replica>(StreamKey)> make;
  std::shared_ptr<const QueueLayout> layout;
  /// For each flow, how long a frame keeps the token from going on.
  std::vector<Distribution> frame_times;
  Distribution switchover;
  /// The share of time that frames hold up the token, without saturated sources.
  double offered;
  double passes_per_visit = 1;
  /// What follows a fault is hardly a matter of chance, so copies of a ring that has just had one
  /// would all fare alike. Faults then get their due from being forced, and not from being copied.
  bool faults_decide = false;
  /// For how long a frame that has left its queue is often still felt, as a request is that must be
  /// repeated.
  Seconds memory{0};
};

/// A ring of any protocol on either engine, as estimators see it.
struct SimulationModel {
  std::function<Rings(StreamKey, Losses)> make_rings;
  /// Whether the ring could carry its load with this chance of token loss.
  std::function<bool(Probability)> stable_with;
  /// The most frames that an episode with so many losses can make late; infinite if unknown.
  std::function<double(const Measures::Miss&, int losses)> most_misses;
  /// How many rings `make_rings` makes.
  std::size_t width;
  std::size_t columns;
  int stations;
  Probability token_loss;
  /// A recovery is described, so that losses can be forced.
  bool can_lose_token;
  /// A lost token turns up at a uniformly random station.
  bool loss_scatters_token;
  /// Some arrivals are not memoryless, so that it matters at which moment a loss is forced.
  bool has_phases;
  /// A fault can make a station drop its frames.
  bool can_flush = false;
  /// The ring's traffic is so plain that even very deep tails are cheap to estimate.
  bool cheap_tails = false;
  SingleRing single;
  Measures measures;
  /// The mean waits in which the backlog of a loss would show.
  std::vector<MeasureId> backlog_waits;
  Scales scales;
  Costs costs;

  /// Draws the rarity of a forced loss. Where faults decide, the rarest kind gets a quarter of the
  /// draws.
  [[nodiscard]] TailSampler loss_sampler() const {
    const double rarest = scales.rare_loss.chance;
    return TailSampler(rarest, 0.5, single.faults_decide ? -std::log(rarest) : 1);
  }
};

/// What a sample in which so many losses are expected may lack in a measure's numerator, because it
/// has met too few losses, or too few with a rare outage.
double hidden_by_chance(const SimulationModel& model, MeasureId id, double losses);

}  // namespace fddisim
