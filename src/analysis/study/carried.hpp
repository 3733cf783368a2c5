#pragma once

#include <cmath>
#include <vector>

#include "analysis/queueing/throughput.hpp"
#include "analysis/queueing/timed_token_load.hpp"

// A source with a finite buffer overloads no ring: it drops what the ring cannot take.

namespace fddisim {

/// The ring with the rates of its buffered sources cut to this share.
template <class Model>
Model thinned(Model ring, double share) {
  for (Flow& flow : ring.flows) {
    std::erase_if(flow.sources,
                  [&](const Source& source) { return source.buffered() && share == 0; });
    for (Source& source : flow.sources) {
      if (source.buffered()) {
        source = {
            source.station, Distribution::exponential(Seconds(1 / (share * source.rate()))), {}};
      }
    }
  }
  return ring;
}

/// Of the sources that can overload the ring.
template <class Model>
Capacity unbuffered_capacity(const Model& ring, Probability fault) {
  const Capacity whole = capacity(ring, fault);
  return whole.stable() || !any_source(ring.flows, &Source::buffered)
             ? whole
             : capacity(thinned(ring, 0), fault);
}

/// A ring that is offered about what this stable one carries, and stays clear of its limit.
template <class Model>
Model carried(const Model& ring, Probability fault) {
  if (!any_source(ring.flows, &Source::buffered)) {
    return ring;
  }
  constexpr double clear = 0.9;
  Model trial = ring;
  for (int step = 1; step < 60; ++step) {
    if (const Capacity room = capacity(trial, fault); room.offered < clear * room.limit) {
      return trial;
    }
    trial = thinned(ring, std::pow(clear, step * (1 + step / 20.0)));
  }
  return thinned(ring, 0);
}

}  // namespace fddisim
