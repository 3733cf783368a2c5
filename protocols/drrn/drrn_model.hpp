#pragma once

#include "analysis/protocol/ring_model.hpp"
#include "protocols/drrn/model/drrn_ring.hpp"

namespace fddisim {

/// The double ring with redundant nodes, as studies see it. RingModel explains the members.
class DrrnModel final : public RingModelOf<DrrnModel, DrrnRing> {
 public:
  using RingModelOf::RingModelOf;

  int stations() const override { return ring.size(); }
  Probability token_loss() const override { return ring.token_loss(); }
  Distribution outage() const override;
  Capacity capacity_at(Probability token_loss) const override;
  RingFactory factory() const override;
  SimulationModel simulation(Engine engine) const override;

  std::optional<Seconds> worst_wait(std::size_t flow, int losses) const override;
  [[nodiscard]] Seconds longest_transit(std::size_t flow) const override;
  void cross_check(const Job& job, const Findings& found, Checklist& list) const override;
  std::span<const CounterName> counters() const override;
  std::span<const ScriptedFault> script() const override { return ring.faults.script; }
  TraceStyle trace_style(Seconds octet) const override;

  Network network() const override { return {ring.hardware.get(), ring.idle_lap()}; }
  std::function<Condition(const Damage&)> damage_rule() const override;
};

}  // namespace fddisim
