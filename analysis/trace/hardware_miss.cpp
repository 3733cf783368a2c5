#include "analysis/trace/hardware_miss.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/trace/replayed_miss.hpp"

namespace fddisim {
namespace {

/// Each round has a trial for each group. They end at this number, or at this nominal cost.
constexpr int most_trial_rounds = 200;
constexpr Seconds cost_of_trials{0.3};
/// A trial's fixed cost for each pair of stations, as its claims go hop by hop.
constexpr Seconds trial_cost_per_pair{100e-9};
/// No stage of a trial has more passes than this. A ring whose timers do not fit never settles.
constexpr Passes most_stage_passes = 1 << 21;
/// The backlog of an overloaded ring gets this many deadlines to grow.
constexpr double deadlines_of_overload = 100;

class HardwareSearch {
 public:
  HardwareSearch(const MissSearch& search, const SimulationModel& model,
                 const StateEnumeration& states, StreamKey key)
      : search_(&search),
        model_(&model),
        states_(&states),
        hardware_(search.point.ring->hardware()),
        factory_(search.point.ring->factory()),
        random_(key / 0),
        reservoir_(key / 1),
        rotation_(model.stations * model.scales.pass_time),
        span_(4 * rotation_) {
    for (const Flow& flow : search.point.ring->flows()) {
      if (!flow.deadlines.empty() && flow.rate() > 0) {
        deadline_ = std::max<Seconds>(deadline_, flow.deadlines.front());
        span_ = std::max(span_, Seconds(static_cast<double>(flow.sources.size()) / flow.rate()));
      }
    }
  }

  DrawnMiss run(double time_share) {
    int rounds = 0;
    for (; rounds < most_trial_rounds && cost_ < cost_of_trials && !search_->spent(time_share);
         ++rounds) {
      for (const StateEnumeration::Group& group : states_->groups()) {
        if (group.probability > 0 && !search_->spent()) {
          try_group(group);
        }
      }
    }
    if (!drawn_) {
      return {};
    }
    return {replay_miss(*search_, *drawn_), reservoir_.total() / rounds,
            "parts were made to fail and be repaired in trial rings, and this miss was drawn in "
            "proportion to its probability. " +
                circumstance_};
  }

 private:
  void try_group(const StateEnumeration::Group& group) {
    using enum StateEnumeration::State;
    const Damage damage = states_->draw(group, random_);
    // Hardware enters a configuration by each part just as often as it leaves it by that part.
    const double rate = hardware_->rate_of_any_change(damage);
    const Part part = rate > 0 ? hardware_->draw_change(damage, random_) : 0;
    Damage before = damage;
    if (rate > 0) {
      before[part].flip();
    }
    TracedRing ring(search_->point.ring, factory_, StreamKey(random_()), before);
    run_for(ring, (1 + random_.uniform()) * span_);
    if (rate > 0) {
      ring.schedule_change(ring.now() + nearest_tick((2 + random_.uniform()) * rotation_), part,
                           damage[part]);
    }
    const TracedRing start = ring;
    Passes passes = 0;
    for (; !ring.has_recovered() && passes < most_stage_passes; passes += model_->stations) {
      ring.advance(model_->stations);
    }
    const Passes recovery = passes;
    cost_ += trial_cost_per_pair * model_->stations * model_->stations;
    passes += run_for(ring, deadline_ + 2 * rotation_);
    const double misses = whole_misses(ring, start);
    if (reservoir_.takes(group.probability * rate * misses)) {
      drawn_ = {start, 0, passes, static_cast<std::int64_t>(random_.uniform() * misses)};
      circumstance_ = "It comes as the ring reconfigures. " + damage_text(damage);
    }
    if (group.state < overloaded) {
      return;
    }
    passes += group.state == overloaded ? run_for(ring, deadlines_of_overload * deadline_) : 0;
    const TracedRing settled = ring;
    const Passes length = run_for(ring, span_);
    if (reservoir_.takes(group.probability * whole_misses(ring, settled) /
                         in_seconds(ring.now() - settled.now()))) {
      // The first frame that is cut off is like all others, and has the failure still in sight.
      drawn_ = group.state == cut_off
                   ? Stretch{start, recovery, passes + length - recovery, 0, true}
                   : Stretch{start, passes, length};
      circumstance_ =
          "Misses like it go on for as long as the damage lasts. " + damage_text(damage);
    }
  }

  /// Returns the number of passes. Strides grow, since the token can jump only within one.
  Passes run_for(TracedRing& ring, Seconds time) {
    const Ticks end = ring.now() + nearest_tick(std::min<Seconds>(time, clock_range / 8));
    Passes passes = 0;
    do {
      const Passes stride = model_->stations + passes / 8;
      ring.advance(stride);
      passes += stride;
      cost_ += static_cast<double>(stride) * model_->costs.pass + 10 * model_->costs.advance;
    } while (ring.now() < end && passes < most_stage_passes);
    return passes;
  }

  /// Leaves out the small chances of bit errors, which have no events.
  [[nodiscard]] double whole_misses(const TracedRing& ring, const TracedRing& earlier) const {
    return std::round(ring.misses(search_->flows) - earlier.misses(search_->flows));
  }

  [[nodiscard]] std::string damage_text(const Damage& damage) const {
    constexpr std::size_t most_named = 4;
    std::vector<std::string> down;
    for (Part part = 0; part < damage.size() && down.size() <= most_named; ++part) {
      if (damage[part]) {
        down.push_back(down.size() < most_named ? hardware_->name_of(part) : "more");
      }
    }
    return down.empty() ? "By then all parts work again"
                        : fmt::format("What is down by then: {}", fmt::join(down, " and "));
  }

  const MissSearch* search_;
  const SimulationModel* model_;
  const StateEnumeration* states_;
  const Hardware* hardware_;
  RingFactory factory_;
  Random random_;
  Reservoir reservoir_;
  Seconds rotation_;
  /// A time in which each source with a deadline has about one frame or more.
  Seconds span_;
  /// The longest deadline.
  Seconds deadline_{0};
  Seconds cost_{0};
  std::optional<Stretch> drawn_;
  std::string circumstance_;
};

}  // namespace

DrawnMiss draw_hardware_miss(const MissSearch& search, const SimulationModel& model,
                             const StateEnumeration& states, StreamKey key, double time_share) {
  return HardwareSearch(search, model, states, key).run(time_share);
}

}  // namespace fddisim
