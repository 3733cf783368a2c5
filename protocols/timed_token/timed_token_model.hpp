#pragma once

#include "analysis/protocol/ring_model.hpp"
#include "protocols/timed_token/model/counters.hpp"
#include "protocols/timed_token/model/timed_token_ring.hpp"

namespace fddisim {

/// The timed-token ring, as studies see it. RingModel explains the members.
class TimedTokenModel final : public RingModelOf<TimedTokenModel, TimedTokenRing> {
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
  std::span<const CounterName> counters() const override { return counter_names; }
  Metrics metrics(const OwnResults& results) const override;
  Metrics review() const override;
  std::vector<std::string> warnings() const override;
  std::span<const ScriptedFault> script() const override { return ring.faults.script; }
  TraceStyle trace_style(Seconds octet) const override;

  Network network() const override {
    return {ring.plant ? ring.plant->hardware.get() : nullptr, ring.latency()};
  }
  std::function<Condition(const Damage&)> damage_rule() const override;
  RingPtr with_latency(Ticks latency) const override;
  std::string broken_rule() const override;

  /// The names of its own measures: the mean outage in seconds, and the share of outages in the bin
  /// that starts at `from`.
  static constexpr std::string_view mean_outage = "mean outage";
  static std::string outage_share(Ticks from) {
    return "outages from " + std::to_string(from.count());
  }
};

}  // namespace fddisim
