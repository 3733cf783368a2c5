#include "protocols/polling/formulas/burst_tail.hpp"

#include <algorithm>
#include <cmath>

namespace fddisim {
namespace {

bool is_gi_m_1(const PollingRing& ring) {
  if (ring.stations() != 1 || ring.flows.size() != 1 || ring.flows[0].sources.size() != 1) {
    return false;
  }
  const Source& source = ring.flows[0].sources[0];
  return ring.service[0] == Service::exhaustive() && !ring.faults.token_loss.possible() &&
         source.bursts && source.message == 1 && !source.buffered() && !source.jittered() &&
         source.gap.memoryless() && source.bursts->on.memoryless() &&
         source.bursts->off.memoryless() && ring.flows[0].frame.memoryless() &&
         ring.switchover.memoryless();
}

/// The rate in 1/s at which the tail of the GI/M/1 wait falls: the root of (1 - A(s)) / s = frame,
/// where A is the transform of the time between arrivals. The left side falls as s grows.
double gi_m_1_decay(const Source& source, double frame) {
  const double gap = in_seconds(source.gap.mean());
  const double on = in_seconds(source.bursts->on.mean());
  const double off = in_seconds(source.bursts->off.mean());
  double low = 0;
  double high = 1 / frame;
  constexpr int halvings = 100;
  for (int step = 0; step < halvings; ++step) {
    const double s = (low + high) / 2;
    // A(s) = 1 / (1 + s x stretched): the gap runs only while the source is on.
    const double stretched = gap * (1 + off / on / (1 + s * off));
    (stretched / (1 + s * stretched) > frame ? low : high) = s;
  }
  return low;
}

}  // namespace

std::optional<ExactTail> burst_tail(const PollingRing& ring, Ticks deadline) {
  if (!is_gi_m_1(ring)) {
    return {};
  }
  const double frame = in_seconds(ring.flows[0].frame.mean());
  const double decay = gi_m_1_decay(ring.flows[0].sources[0], frame);
  if (decay == 0) {
    return {};  // overloaded
  }
  // The wait is a switch-over and, with the chance of finding a frame, an exponential time more.
  const double finds_frame = 1 - decay * frame;
  const double queue = decay * in_seconds(deadline);
  const double vacation = deadline / ring.switchover.mean();
  const double apart = std::abs(queue - vacation);
  const double tail = std::exp(-vacation) + finds_frame * vacation *
                                                std::exp(-std::min(queue, vacation)) *
                                                (apart > 0 ? -std::expm1(-apart) / apart : 1);
  constexpr double rounding_error = 1e-9;
  return ExactTail{Probability(std::min(tail, 1.0)), rounding_error, "burst tail"};
}

}  // namespace fddisim
