#include "analysis/trace/replayed_miss.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "analysis/estimators/fade_out.hpp"
#include "analysis/wording.hpp"

namespace fddisim {
namespace {

/// Shorter stretches would spend their time on snapshots, and longer ones on the replay.
constexpr Passes shortest_stretch = 1 << 12;
constexpr Passes longest_stretch = 1 << 20;
/// The stretches with a miss from which a draw is good enough, and from which it gets no better.
constexpr int enough_stretches = 20;
constexpr int plenty_of_stretches = 100;
/// A ring that does not jump over idle passes takes at least this long for each.
constexpr Seconds least_pass_cost{5e-9};

}  // namespace

std::optional<Trace> replay_miss(const MissSearch& search, Stretch stretch) {
  constexpr std::size_t most_kept = 200'000;
  std::deque<RingEvent> told;
  std::optional<RingEvent> miss;
  std::int64_t misses = 0;
  bool counting = false;
  const Observer observer = [&](const RingEvent& event) {
    if (counting && search.wants(event) && (event.fatal || !stretch.only_lost) &&
        misses++ <= stretch.skipped) {
      miss = event;
    }
    told.push_back(event);
    if (told.size() > most_kept && misses <= stretch.skipped) {
      told.pop_front();
    }
  };
  TracedRing& ring = stretch.ring;
  ring.watch(&observer);
  ring.advance(stretch.lead);
  counting = true;
  for (Passes pass = 0; pass < stretch.length && misses <= stretch.skipped; ++pass) {
    ring.advance(1);
  }
  // The tally may have counted what has no event of its own, such as the chance of a bit error.
  if (!miss || (told.size() == most_kept && miss->time < told.front().time)) {
    return {};
  }
  counting = false;
  ring.advance(search.point.ring->stations());
  return trace_of_miss(search.point, *miss, {told.begin(), told.end()}, ring.end_at(ring.now()));
}

DirectSearch::DirectSearch(const MissSearch& search, const SimulationModel& model, bool first_only)
    : search_(&search),
      first_only_(first_only),
      pass_cost_(std::max(model.costs.pass, least_pass_cost)),
      length_(std::clamp(guess_affected_period(model), shortest_stretch, longest_stretch)),
      ring_(search.point.ring, StreamKey(search.point.seed), first_only),
      random_(StreamKey(search.point.seed) / 1),
      reservoir_(StreamKey(random_())) {}

void DirectSearch::run(Seconds cost) {
  const int most = first_only_ ? 1 : plenty_of_stretches;
  const bool scripted = !search_->point.ring->script().empty();
  for (; (cost > Seconds{0} || (scripted && !ring_.settled())) && stretches_with_misses_ < most &&
         !search_->spent() && ring_.now() < clock_range / 2;
       cost -= static_cast<double>(length_) * pass_cost_) {
    TracedRing start = ring_;
    ring_.advance(length_);
    const double misses = ring_.misses(search_->flows) - start.misses(search_->flows);
    stretches_with_misses_ += misses > 0 ? 1 : 0;
    if (reservoir_.takes(misses)) {
      drawn_ = {earlier_.value_or(start), earlier_ ? length_ : 0, length_,
                first_only_ ? 0 : static_cast<std::int64_t>(random_.uniform() * misses)};
    }
    earlier_ = std::move(start);
  }
}

bool DirectSearch::has_enough() const { return stretches_with_misses_ >= enough_stretches; }

DrawnMiss DirectSearch::draw() const {
  if (!drawn_) {
    return {};
  }
  return {replay_miss(*search_, *drawn_), reservoir_.total() / in_seconds(ring_.now()),
          fmt::format("it was drawn at random from the {:.0f} that came by themselves in {} of "
                      "plain simulation",
                      reservoir_.total(), duration_text(ring_.now(), 2))};
}

}  // namespace fddisim
