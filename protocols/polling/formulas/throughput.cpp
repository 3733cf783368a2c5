#include "protocols/polling/formulas/throughput.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>

namespace fddisim {
namespace {

/// The share of all passes that visit a station. A fixed return favours the stations just after it.
double visit_share(const PollingRing& ring, double token_loss, std::size_t station) {
  const TokenReturn& back = ring.faults.token_return;
  const int stations = ring.stations();
  if (back.rule != TokenReturn::Rule::fixed || token_loss == 0) {
    return 1.0 / stations;
  }
  const int hops = (static_cast<int>(station) - back.station + stations) % stations;
  return token_loss * std::pow(1 - token_loss, hops) /
         -std::expm1(stations * std::log1p(-token_loss));
}

/// The balance of time in one pass: pass_time = fixed + load * pass_time.
struct PassBalance {
  PassBalance(const PollingRing& ring, Probability token_loss)
      : loads(station_loads(ring)),
        idle(ring.switchover.mean() + token_loss.value() * ring.faults.recovery.mean()),
        fixed(idle) {
    for (std::size_t station = 0; station < loads.size(); ++station) {
      const StationLoad& own = loads[station];
      const int limit = ring.service[station].limit;
      slots.push_back(limit == Service::unlimited
                          ? std::numeric_limits<double>::infinity()
                          : limit * visit_share(ring, token_loss.value(), station));
      load += own.load;
      if (own.saturated_frame) {
        // Such a station fills all its slots, and each offered frame displaces a saturated one.
        fixed += slots.back() * *own.saturated_frame;
        load -= own.rate * in_seconds(*own.saturated_frame);
      }
    }
  }

  std::vector<StationLoad> loads;
  /// For each station, the frames that it may send for each pass of the ring.
  std::vector<double> slots;
  Seconds idle;
  Seconds fixed;
  double load = 0;
};

}  // namespace

std::vector<StationLoad> station_loads(const PollingRing& ring) {
  std::vector<StationLoad> loads(ring.service.size());
  std::vector<int> saturated(loads.size());
  for (const Flow& flow : ring.flows) {
    for (const Source& source : flow.sources) {
      const auto station = static_cast<std::size_t>(source.station);
      StationLoad& own = loads[station];
      own.rate += source.rate();
      own.load += source.rate() * in_seconds(flow.frame.mean());
      own.second_moment_rate += source.rate() * flow.frame.second_moment();
      if (source.saturated) {
        const Seconds mean = own.saturated_frame.value_or(Seconds{0});
        own.saturated_frame = mean + (flow.frame.mean() - mean) / ++saturated[station];
      }
    }
  }
  return loads;
}

Capacity capacity(const PollingRing& ring, Probability token_loss) {
  const PassBalance balance(ring, token_loss);
  Capacity result{0, std::numeric_limits<double>::infinity(), 0, 0};
  // With all offered traffic times x, a station is full when x * (need + load) = 1.
  double greatest_need = -1;
  for (std::size_t station = 0; station < balance.loads.size(); ++station) {
    const StationLoad& own = balance.loads[station];
    result.offered += own.load;
    if (own.rate == 0) {
      continue;
    }
    const double need = own.rate * in_seconds(balance.fixed) / balance.slots[station];
    if (need > greatest_need || (need == greatest_need && own.load > result.station_offered)) {
      greatest_need = need;
      result.station = static_cast<int>(station);
      result.station_offered = own.load;
    }
  }
  if (result.offered > 0) {
    // A load of exactly 1, added up from parts, may come out a rounding error below it.
    constexpr double rounding = 1e-12;
    result.limit = result.offered / (greatest_need + balance.load + rounding);
  }
  return result;
}

Throughput throughput(const PollingRing& ring, Probability token_loss) {
  const PassBalance balance(ring, token_loss);
  const Seconds pass_time = balance.fixed / (1 - balance.load);
  Throughput result{pass_time, 1 - balance.idle / pass_time, 0, 0};
  for (std::size_t station = 0; station < balance.loads.size(); ++station) {
    const StationLoad& own = balance.loads[station];
    const double offered = own.rate * in_seconds(pass_time);
    result.frames_per_pass += own.saturated_frame ? balance.slots[station] : offered;
    result.queue_load = std::max(result.queue_load, offered / balance.slots[station]);
  }
  return result;
}

}  // namespace fddisim
