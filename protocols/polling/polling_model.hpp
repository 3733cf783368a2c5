#pragma once

#include "analysis/protocol/ring_model.hpp"
#include "protocols/polling/model/polling_ring.hpp"

namespace fddisim {

/// The polling ring, as studies see it. RingModel explains the members.
class PollingModel final : public RingModelOf<PollingModel, PollingRing> {
 public:
  using RingModelOf::RingModelOf;

  int stations() const override { return ring.stations(); }
  Probability token_loss() const override { return ring.faults.token_loss; }
  Distribution outage() const override { return ring.faults.recovery; }
  Capacity capacity_at(Probability token_loss) const override;
  RingFactory factory() const override;
  /// The model's weighted wait is the left side of the pseudo-conservation law, where that applies.
  SimulationModel simulation(Engine engine) const override;

  /// The vector engine needs plain traffic. Where both can run, `automatic` goes by their nominal
  /// costs, so that the choice is the same on every machine.
  Engine engine_for(Engine wanted) const override;
  Capacity capacity() const override;
  bool limits_visits() const override { return false; }
  std::optional<Seconds> worst_wait(std::size_t flow, int losses) const override;
  void cross_check(const Job& job, const Findings& found, Checklist& list) const override;
};

}  // namespace fddisim
