#include "support/random_rings.hpp"

#include <string>

#include "protocols/polling/formulas/throughput.hpp"

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

Distribution random_shape(Ticks mean, Random& random) {
  switch (random.below(4)) {
    case 0:
      return Distribution::constant(mean);
    case 1:
      return Distribution::uniform(mean / 2, 3 * mean / 2);
    case 2:
      return Distribution::exponential(mean);
    default:
      return Distribution::histogram({{mean / 2, mean / 2, 3}, {2 * mean, 3 * mean, 1}});
  }
}

Source random_source(int kind, int station, Ticks gap, Random& random) {
  if (kind == 0) {
    return {station, {}, {}, true};
  }
  if (kind == 1) {
    return {station, Distribution::constant(gap),
            Distribution::uniform(0us, gap / 4 * random.below(4))};
  }
  return {station, Distribution::exponential(gap), {}};
}

PollingRing any_ring(Random& random) {
  PollingRing ring;
  const int stations = 1 + random.below(7);
  for (int station = 0; station < stations; ++station) {
    const int kind = random.below(5);
    ring.service.push_back(kind < 3 ? Service::limited(1 + kind)
                                    : (kind == 3 ? Service::gated() : Service::exhaustive()));
  }
  ring.switchover = random_shape(2us * (1 + random.below(4)), random);
  for (int flows = 1 + random.below(3); flows > 0; --flows) {
    Flow flow{std::to_string(flows), random_shape(4us * (2 + random.below(6)), random), {}, {}};
    const int kind = random.below(6);
    for (int station = 0; station < stations; ++station) {
      const bool possible = kind != 0 || ring.service[station].limit != Service::unlimited;
      if (possible && random.below(3) > 0) {
        flow.sources.push_back(
            random_source(kind, station, 20us * stations * (3 + random.below(9)), random));
      }
    }
    flow.deadlines = {3us * stations, 10us * stations};
    if (!flow.sources.empty()) {
      ring.flows.push_back(flow);
    }
  }
  ring.faults = {Probability(0.01 / (1 + random.below(5))),
                 random_shape(100us, random),
                 {static_cast<TokenReturn::Rule>(random.below(3)), random.below(stations)}};
  return ring;
}

}  // namespace

PollingRing random_ring(std::uint64_t seed) {
  Random random{StreamKey(seed)};
  while (true) {
    PollingRing ring = any_ring(random);
    const Capacity room = capacity(ring, ring.faults.token_loss);
    if (!ring.flows.empty() && room.offered < 0.75 * room.limit) {
      return ring;
    }
  }
}

}  // namespace fddisim::test
