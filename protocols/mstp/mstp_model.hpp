#pragma once

#include "analysis/protocol/ring_model.hpp"
#include "protocols/mstp/description/bus.hpp"

namespace fddisim {

/// What a study needs of a BACnet MS/TP bus. Its stations are all nodes, subordinates included.
class MstpModel final : public RingModelOf<MstpModel, mstp::Bus> {
 public:
  using RingModelOf::RingModelOf;

  int stations() const override { return ring.size(); }
  std::vector<int> station_numbers() const override;
  Probability token_loss() const override { return ring.fault_chance(); }
  Distribution outage() const override;
  Capacity capacity_at(Probability token_loss) const override;
  RingFactory factory() const override;
  SimulationModel simulation(Engine engine) const override;

  std::optional<Seconds> worst_wait(std::size_t flow, int losses) const override;
  Seconds longest_transit(std::size_t flow) const override;
  std::span<const CounterName> counters() const override;
  std::span<const ScriptedFault> script() const override { return ring.script; }
  /// In results.cpp.
  void cross_check(const Job& job, const Findings& found, Checklist& list) const override;
  Metrics metrics(const OwnResults& results) const override;
  /// In review.cpp.
  Metrics review() const override;
  /// In trace_style.cpp.
  TraceStyle trace_style(Seconds octet) const override;
};

}  // namespace fddisim
