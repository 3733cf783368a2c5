#include "analysis/trace/traced_ring.hpp"

#include <algorithm>
#include <utility>

namespace fddisim {

TracedRing::TracedRing(RingPtr model, StreamKey key, bool wear)
    : model_(std::move(model)),
      factory_(model_->factory()),
      layout_(factory_.layout.get()),
      ring_(factory_.running(key, Start::at_zero, {})),
      tally_(layout_->columns.count(), 1) {
  if (wear && model_->has_failing_hardware()) {
    ring_->start_wear();
  }
}

TracedRing::TracedRing(RingPtr model, RingFactory factory, StreamKey key, const Damage& damage)
    : model_(std::move(model)),
      factory_(std::move(factory)),
      layout_(factory_.layout.get()),
      ring_(factory_.running(key, Start::anywhere, damage)),
      tally_(layout_->columns.count(), 1) {}

void TracedRing::advance(Passes passes, std::optional<Probability> loss) {
  if (loss) {
    ring_->lose_token(*loss);
  }
  ring_->advance(passes, TallyRow(tally_, 0));
}

double TracedRing::misses(const std::vector<bool>& flows) const {
  double sum = 0;
  for (std::size_t flow = 0; flow < flows.size(); ++flow) {
    sum += flows[flow] ? tally_[layout_->columns.misses(flow, 0)][0] : 0;
  }
  return sum;
}

bool TracedRing::settled() const {
  const auto pending = [&](const ScriptedFault& fault) {
    return fault.at.value_or(Ticks{0}) >= now() ||
           static_cast<double>(fault.token) > tally_[Columns::passes][0];
  };
  // An error may wait for a claim that never comes, or for a station that has nothing to send.
  const auto will_strike = [&](const ScriptedFault& fault) {
    const auto at_its_station = [&](const Source& source) {
      return fault.station.value_or(source.station) == source.station;
    };
    return fault.kind != ScriptedFault::Kind::claim_error &&
           (fault.kind != ScriptedFault::Kind::frame_error ||
            any_source(layout_->flows, at_its_station));
  };
  return ring_->settled() && std::ranges::none_of(model_->script(), pending) &&
         (!ring_->carries_frames() || std::ranges::none_of(ring_->armed(), will_strike));
}

bool TracedRing::collapsed() const {
  return !ring_->carries_frames() && model_->hardware()->repair.per_hour == 0 && settled();
}

std::vector<std::int64_t> TracedRing::arrivals_until(Ticks time) const {
  std::vector<std::int64_t> arrivals(layout_->flows.size());
  ring_->queues().preview(
      time, [&](const QueueLayout::Feed& feed, const Frame&) { ++arrivals[feed.flow]; });
  return arrivals;
}

}  // namespace fddisim
