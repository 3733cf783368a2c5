#include "support/random_macs.hpp"

#include <algorithm>
#include <memory>
#include <string>

#include "protocols/timed_token/formulas/bounds.hpp"
#include "protocols/timed_token/formulas/design_review.hpp"
#include "protocols/timed_token/timed_token_model.hpp"

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

Source any_mac_source(int kind, int station, Random& random) {
  const Ticks gap = 500us * (1 + random.below(80));
  Source source{station, Distribution::exponential(gap), {}};
  if (kind == 0) {
    return {station, {}, {}, true};
  }
  if (kind <= 2) {
    source.gap = Distribution::constant(gap);
    source.jitter = Distribution::uniform(0us, gap / 8 * random.below(3));
  } else if (kind == 3) {
    source.bursts = std::make_shared<const OnOff>(
        OnOff{Distribution::exponential(5 * gap), Distribution::constant(3 * gap)});
  }
  source.message = 1 + random.below(3);
  source.buffer = random.below(4) == 0 ? 1 + random.below(4) : Source::unlimited;
  return source;
}

TimedTokenRing any_mac(Random& random) {
  TimedTokenRing ring{.stations = {},
                      .tvx = 2500us,
                      .t_max = 10ms * (2 + random.below(15)),
                      .octet = 80ns,
                      .token_time = 880ns,
                      .frame_overhead = 2240ns,
                      .flows = {},
                      .faults = {}};
  const int stations = 1 + random.below(10);
  for (int station = 0; station < stations; ++station) {
    const std::uint64_t address = std::uint64_t{100} * random.below(100) + station + 1;
    ring.stations.push_back(
        {4ms + 2ms * random.below(4), address, 0us, 600ns + 1017ns * random.below(100)});
  }
  for (Ticks& threshold : ring.thresholds) {
    threshold = 500us * random.below(3);
  }
  for (int flows = 1 + random.below(4); flows > 0; --flows) {
    const Ticks frame = 10us * (1 + random.below(35));
    const bool synchronous = random.below(2) == 0;
    Flow flow{std::to_string(flows),
              random.below(2) == 0 ? Distribution::constant(frame)
                                   : Distribution::uniform(frame / 2, frame),
              {},
              {3ms},
              {synchronous, synchronous ? 0 : random.below(Access::priorities)}};
    const int kind = random.below(6) % 5;
    for (int station = 0; station < stations; ++station) {
      if (random.below(3) > 0) {
        flow.sources.push_back(any_mac_source(kind, station, random));
      }
    }
    if (!flow.sources.empty()) {
      ring.flows.push_back(flow);
    }
  }
  allocate(ring, AllocationScheme::equal);
  const int share = 1 + random.below(3);
  for (TimedTokenRing::Station& station : ring.stations) {
    station.sync_allocation /= share;
  }
  return ring;
}

}  // namespace

TimedTokenRing random_mac(std::uint64_t seed) {
  Random random{StreamKey(seed)};
  while (true) {
    TimedTokenRing ring = any_mac(random);
    if (!ring.flows.empty() && TimedTokenModel(ring).warnings().empty()) {
      return ring;
    }
  }
}

std::vector<ScriptedFault> random_script(int stations, Random& random) {
  constexpr int kinds = 7;
  const Ticks step = random.below(2) == 0 ? 30us : 300ns;
  std::vector<ScriptedFault> script(1 + random.below(8));
  for (ScriptedFault& fault : script) {
    fault = {.kind = static_cast<ScriptedFault::Kind>(random.below(kinds)),
             .at = step * random.below(1000),
             .station = random.below(stations),
             .lasts = (random.below(2) == 0 ? 1us : 400us) * (1 + random.below(1000))};
  }
  return script;
}

std::vector<ScriptedFault> random_failures(const Hardware& hardware, Random& random) {
  const Ticks step = random.below(2) == 0 ? 300us : 9us;
  std::vector<ScriptedFault> script(1 + random.below(6));
  for (ScriptedFault& fault : script) {
    fault = {.kind = ScriptedFault::Kind::failure,
             .at = step * random.below(1000),
             .lasts = (random.below(2) == 0 ? 5us : 200us) * (1 + random.below(1000)),
             .part = static_cast<Part>(random.below(static_cast<int>(hardware.lives.size())))};
  }
  return script;
}

}  // namespace fddisim::test
