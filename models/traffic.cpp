#include "models/traffic.hpp"

namespace fddisim {

double Source::rate() const {
  if (saturated) {
    return 0;
  }
  if (replay) {
    return message * static_cast<double>(replay->frames.size()) / in_seconds(replay->cycle);
  }
  return message * (bursts ? bursts->duty() : 1) / in_seconds(gap.mean());
}

Ticks Source::shortest_gap() const {
  if (!replay) {
    return gap.min() - jitter.max();
  }
  Ticks shortest = replay->cycle;
  Ticks last = replay->frames.back().arrival - replay->cycle;
  for (const Frame& frame : replay->frames) {
    shortest = std::min(shortest, frame.arrival - last);
    last = frame.arrival;
  }
  return shortest;
}

int Flow::draw_listed_destination(int sender, Random& random) const {
  int station = sender;
  while (station == sender) {
    station =
        destinations[static_cast<std::size_t>(random.below(static_cast<int>(destinations.size())))];
  }
  return station;
}

double Flow::rate() const {
  double sum = 0;
  for (const Source& source : sources) {
    sum += source.rate();
  }
  return sum;
}

}  // namespace fddisim
