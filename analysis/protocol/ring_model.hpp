#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>
#include "analysis/protocol/checklist.hpp"
#include "analysis/protocol/own_results.hpp"
#include "analysis/protocol/trace_style.hpp"
#include "analysis/queueing/capacity.hpp"
#include "models/running/ring_factory.hpp"
#include "models/station_numbers.hpp"

namespace fddisim {

/// What some damage does to a ring for as long as it lasts.
struct Condition {
  /// Only spares are down, so the ring runs as if it were whole.
  bool as_whole;
  bool in_one_piece;
  /// The time of an idle rotation of its longest loop.
  Ticks latency;
  /// The traffic, or the timers, do not fit that latency.
  bool overloaded = false;
};

class RingModel;
using RingPtr = std::shared_ptr<const RingModel>;

/// A ring of any protocol, as its file describes it: all that a study may ask of a protocol. It
/// never changes, and is always held by a RingPtr. A protocol derives from RingModelOf.
class RingModel : public std::enable_shared_from_this<RingModel> {
 public:
  virtual ~RingModel() = default;

  // What every protocol answers.

  [[nodiscard]] virtual const std::vector<Flow>& flows() const = 0;
  [[nodiscard]] virtual RingPtr with_flows(const std::vector<Flow>& flows) const = 0;
  [[nodiscard]] virtual int stations() const = 0;
  /// The chance that a pass loses the token, or has another fault that estimators force like a
  /// loss.
  [[nodiscard]] virtual Probability token_loss() const = 0;
  /// The time without service after such a loss; it may be rough. Zero if no token can be lost.
  [[nodiscard]] virtual Distribution outage() const = 0;
  /// What the ring could carry with this chance of token loss, if no buffer dropped a frame.
  [[nodiscard]] virtual Capacity capacity_at(Probability token_loss) const = 0;
  [[nodiscard]] virtual RingFactory factory() const = 0;
  /// A stable ring, made ready for the estimators; see `simulation_of`. `engine` is one that
  /// `engine_for` has returned.
  [[nodiscard]] virtual SimulationModel simulation(Engine engine) const = 0;

  // What a protocol may add.

  /// The numbers by which files and reports know the stations, in rising order. Empty if they are
  /// numbered from 1.
  [[nodiscard]] virtual std::vector<int> station_numbers() const { return {}; }
  /// The engine that will run the ring.
  [[nodiscard]] virtual Engine engine_for(Engine /*wanted*/) const { return Engine::event; }
  /// Whether the ring is overloaded; by default, `unbuffered_capacity` at its own chance of a loss.
  [[nodiscard]] virtual Capacity capacity() const { return unbuffered_capacity(token_loss()); }
  /// Whether even an overloaded station passes the token on, so that a trace can show it.
  [[nodiscard]] virtual bool limits_visits() const { return true; }
  /// A proved bound on the wait of a flow's frames, if the ring has had at most so many token
  /// losses since it was last undisturbed. It must be shorter than the time between two messages.
  [[nodiscard]] virtual std::optional<Seconds> worst_wait(std::size_t /*flow*/,
                                                          int /*losses*/) const {
    return {};
  }
  /// The longest time from the start of one of a flow's frames until its last bit is delivered.
  [[nodiscard]] virtual Seconds longest_transit(std::size_t flow) const {
    return flows()[flow].frame.max();
  }
  /// Holds a run against every closed form that applies to the ring.
  virtual void cross_check(const Job& /*job*/, const Findings& /*found*/,
                           Checklist& /*list*/) const {}
  /// What the ring counts in its own columns. Runs give each a rate, and traces a total.
  [[nodiscard]] virtual std::span<const CounterName> counters() const { return {}; }
  /// What `run` reports besides the common figures.
  [[nodiscard]] virtual Metrics metrics(const OwnResults& results) const {
    return {rate_table(counters(), results)};
  }
  /// What `check` reports besides stability.
  [[nodiscard]] virtual Metrics review() const { return {}; }
  /// What is unusual about the ring. Every run of it warns of that.
  [[nodiscard]] virtual std::vector<std::string> warnings() const { return {}; }
  [[nodiscard]] virtual std::span<const ScriptedFault> script() const { return {}; }
  /// `octet` is the time that one byte takes on the wire.
  [[nodiscard]] virtual TraceStyle trace_style(Seconds octet) const {
    return {FddiPackets{stations(), flows(), octet}};
  }

  // What a protocol adds if it runs on a network whose parts can fail.

  struct Network {
    /// Null if the ring has no hardware model.
    const Hardware* hardware = nullptr;
    /// The time of an idle rotation of the whole ring.
    Ticks latency{0};
  };
  [[nodiscard]] virtual Network network() const { return {}; }
  /// The function that tells what some damage does to the ring. It may be called on any thread, for
  /// as long as this model lives.
  [[nodiscard]] virtual std::function<Condition(const Damage&)> damage_rule() const { return {}; }
  /// The whole ring with another latency, such as that of a wrap.
  [[nodiscard]] virtual RingPtr with_latency(Ticks /*latency*/) const { return shared_from_this(); }
  /// A rule without which the protocol cannot work, and that the ring breaks; empty if none.
  [[nodiscard]] virtual std::string broken_rule() const { return ""; }

  // Derived from the answers above.

  /// `worst_wait`, plus the transit if the flow's deadlines are on delivery.
  [[nodiscard]] std::optional<Seconds> worst_delay(std::size_t flow, int losses) const {
    const std::optional<Seconds> wait = worst_wait(flow, losses);
    return wait && flows()[flow].rule.on_delivery ? *wait + longest_transit(flow) : wait;
  }
  [[nodiscard]] const Hardware* hardware() const { return network().hardware; }
  [[nodiscard]] bool has_failing_hardware() const {
    return hardware() != nullptr && hardware()->can_fail();
  }
  /// A source with a finite buffer overloads no ring, since it drops what the ring cannot take. So
  /// if the ring cannot carry all sources, this considers the others alone.
  [[nodiscard]] Capacity unbuffered_capacity(Probability token_loss) const;
  /// Flows that offer about what this stable ring carries, and stay clear of its limit.
  [[nodiscard]] std::vector<Flow> carried_flows() const;
};

/// The base of a protocol's model. `Description` is its plain data, with a member `flows`.
template <class Self, class Description>
class RingModelOf : public RingModel {
 public:
  explicit RingModelOf(Description described) : ring(std::move(described)) {}

  [[nodiscard]] const std::vector<Flow>& flows() const final { return ring.flows; }
  [[nodiscard]] RingPtr with_flows(const std::vector<Flow>& flows) const final {
    return std::make_shared<Self>(changed(flows));
  }
  /// The description with `carried_flows`.
  [[nodiscard]] Description carried() const { return changed(carried_flows()); }

  Description ring;

 private:
  [[nodiscard]] Description changed(std::vector<Flow> flows) const {
    Description other = ring;
    other.flows = std::move(flows);
    return other;
  }
};

}  // namespace fddisim
