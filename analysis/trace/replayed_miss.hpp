#pragma once

#include "analysis/trace/miss_search.hpp"
#include "analysis/trace/traced_ring.hpp"

// Finds misses in rings that nobody watches, which is fast, and then runs one stretch again.

namespace fddisim {

/// Some passes of a ring that have a miss.
struct Stretch {
  /// The ring as it was `lead` passes earlier.
  TracedRing ring;
  Passes lead;
  Passes length;
  /// How many of the stretch's misses come before the one to show.
  std::int64_t skipped = 0;
  /// Only frames that are lost count, and not those that are late.
  bool only_lost = false;
};

/// Runs the stretch again, watched, up to a rotation after the miss.
std::optional<Trace> replay_miss(const MissSearch& search, Stretch stretch);

/// Waits for misses to come by themselves, in one ring that starts at time 0.
class DirectSearch {
 public:
  /// With `first_only` it stops at the first miss, and the ring's parts fail at random. Otherwise
  /// they stay whole. `search` must outlive it.
  DirectSearch(const MissSearch& search, const SimulationModel& model, bool first_only);

  /// Runs for about so long at the engine's nominal speed, and at least to the end of a script. It
  /// stops sooner once it has plenty of misses.
  void run(Seconds cost);

  /// Whether it has seen so many separate misses that it has hardly overlooked a common cause.
  [[nodiscard]] bool has_enough() const;
  [[nodiscard]] DrawnMiss draw() const;

 private:
  const MissSearch* search_;
  bool first_only_;
  Seconds pass_cost_;
  /// The length of a stretch, which is longer than a token loss is felt.
  Passes length_;
  TracedRing ring_;
  /// The ring at the start of the last stretch.
  std::optional<TracedRing> earlier_;
  Random random_;
  Reservoir reservoir_;
  std::optional<Stretch> drawn_;
  int stretches_with_misses_ = 0;
};

}  // namespace fddisim
