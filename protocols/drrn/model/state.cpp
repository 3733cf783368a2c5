#include "protocols/drrn/model/state.hpp"

#include <utility>

namespace fddisim::drrn {
namespace {

FaultMix mix_of(const DrrnRing& ring) {
  using enum ScriptedFault::Kind;
  const MacFaults& faults = ring.faults;
  const double spared =
      1 - faults.token_loss.value() - faults.duplicate_token.value() - faults.holder_death.value();
  const double copy = ring.copy_loss(ring.longest_frame());
  return FaultMix({{faults.token_loss.value(), token_loss},
                   {faults.duplicate_token.value(), duplicate_token},
                   {faults.holder_death.value(), holder_death},
                   {spared * 2 * copy * (1 - copy), frame_error},
                   {spared * copy * copy, errors_in_both_copies}});
}

}  // namespace

Layout::Layout(DrrnRing described)
    : QueueLayout(described.flows, described.size(), counter_names.size()),
      ring(std::move(described)),
      idle_lap(ring.idle_lap()),
      election_timeout(nearest_tick(ring.patience * ring.mfct)),
      token_faults(mix_of(ring)) {
  longest_flight = ring.slowest_lap();
  for (int station = 0; station < ring.size(); ++station) {
    module_of.push_back(ring.module_of(station));
  }
  for (int module = 0; module <= ring.modules(); ++module) {
    first_station.push_back(ring.first_station(module));
  }
}

State::State(const Layout& described, StreamKey key, Start how)
    : layout(&described), start(how), random(key / 0), queues(described, key / 1, how) {}

void State::rewind_clock() {
  const Ticks origin = now;
  queues.rewind(origin);
  events.rewind(origin);
  rewind(now, origin);
  rewind(last_pass, origin);
  rewind(free_at, origin);
  for (Station& own : stations) {
    rewind(own.last_sent, origin);
    rewind(own.timer, origin);
    own.memory.rewind(origin);
  }
  for (StampTable& filter : filters) {
    filter.rewind(origin);
  }
  if (passed) {
    rewind(passed->departures[0], origin);
    rewind(passed->departures[1], origin);
  }
}

}  // namespace fddisim::drrn
