#pragma once

#include <cstddef>
#include <functional>

#include "analysis/estimators/measures.hpp"
#include "models/ring.hpp"
#include "sim/probability.hpp"

namespace fddisim {

/// Rough sizes of a ring's behaviour, from its description. Pilot runs start from them, and they
/// limit what a run may have failed to see. No estimate is computed from them.
struct Scales {
  Seconds pass_time;
  double frames_per_pass;
  /// Of a pass that sends nothing, and of a frame.
  Seconds idle_pass_time;
  Seconds frame_time;
  /// Passes in which the queues forget their past.
  double relaxation;
  /// Passes in which the backlog of a loss is worked off.
  double drain;
  /// The share of the ring's capacity that its busiest queue leaves unused.
  double spare;
  /// The wait over which the chance of a still longer one falls by a modest factor.
  Seconds wait_decay;
  /// Misses that one long queue can cause.
  double queue_burst;
  /// Frames that one loss can delay.
  double loss_burst;
  /// The outage that such a frame typically falls into.
  Seconds outage;
  /// Passes between two of the rarest kind of frame or switch-over.
  double rarest;
};

/// What an engine's work costs on a typical processor. Decisions rest on these figures and never
/// on the clock, so that a run can be repeated exactly.
struct Costs {
  Seconds pass;
  /// Of one ring's part in an advance, however short.
  Seconds advance;
  /// Of gauging and perhaps cloning one ring.
  Seconds resampling;
};

/// A ring of any protocol on either engine, as estimators see it.
struct Subject {
  std::function<Rings(StreamKey, Losses)> make_rings;
  /// Whether the ring could carry its load with this chance of token loss.
  std::function<bool(Probability)> stable_with;
  /// How many rings `make_rings` makes.
  std::size_t width;
  std::size_t columns;
  int stations;
  Probability token_loss;
  /// A recovery is described, so that losses can be forced.
  bool can_lose_token;
  /// A lost token turns up at a uniformly random station.
  bool loss_scatters_token;
  /// Chance plays a part that copies of a ring cannot redraw, such as the phases of periodic flows.
  bool has_fixed_chance;
  Measures measures;
  Scales scales;
  Costs costs;
};

}  // namespace fddisim
