#include "analysis/protocol/ring_model.hpp"

#include <cmath>

namespace fddisim {

namespace {

/// The flows with the rates of their buffered sources cut to this share.
std::vector<Flow> thinned(std::vector<Flow> flows, double share) {
  for (Flow& flow : flows) {
    std::erase_if(flow.sources,
                  [&](const Source& source) { return source.buffered() && share == 0; });
    for (Source& source : flow.sources) {
      if (source.buffered()) {
        source = {
            source.station, Distribution::exponential(Seconds(1 / (share * source.rate()))), {}};
      }
    }
  }
  return flows;
}

}  // namespace

Capacity RingModel::unbuffered_capacity(Probability token_loss) const {
  const Capacity whole = capacity_at(token_loss);
  return whole.stable() || !any_source(flows(), &Source::buffered)
             ? whole
             : with_flows(thinned(flows(), 0))->capacity_at(token_loss);
}

std::vector<Flow> RingModel::carried_flows() const {
  // The share of the limit to stay under. The steps down grow, so that 60 reach a share of 1e-11.
  constexpr double clear = 0.9;
  constexpr int most_steps = 60;
  if (!any_source(flows(), &Source::buffered)) {
    return flows();
  }
  RingPtr trial = shared_from_this();
  for (int step = 1; step < most_steps; ++step) {
    if (const Capacity room = trial->capacity_at(token_loss()); room.offered < clear * room.limit) {
      return trial->flows();
    }
    trial = with_flows(thinned(flows(), std::pow(clear, step * (1 + step / 20.0))));
  }
  return thinned(flows(), 0);
}

}  // namespace fddisim
