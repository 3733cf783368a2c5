#include "protocols/mstp/mstp_model.hpp"

#include <algorithm>
#include <memory>
#include <numeric>

#include "analysis/protocol/simulation_of.hpp"
#include "protocols/mstp/formulas/load.hpp"
#include "protocols/mstp/model/running_bus.hpp"
#include "protocols/mstp/results.hpp"

namespace fddisim {
namespace {

/// The longest that a request may stay open; 0 if there are no requests.
Ticks longest_patience(const mstp::Bus& bus) {
  Ticks longest{0};
  for (const Flow& flow : bus.flows) {
    longest = bus.reply_to(flow) != nullptr ? std::max(longest, bus.patience_of(flow)) : longest;
  }
  return longest;
}

/// Whether requests often wait for a repeat or a postponed reply. With three repeats, the limit
/// here is a hundredth of the time.
bool often_has_open_requests(const mstp::Bus& bus) {
  double per_second = 0;
  for (const Flow& flow : bus.flows) {
    if (bus.reply_to(flow) != nullptr) {
      const mstp::Exchange each = mstp::exchange_of(bus, flow, flow.sources.front().station);
      per_second += flow.rate() * (bus.error_chance(each.busy) + each.unanswered +
                                   std::reduce(each.postponed.begin(), each.postponed.end()));
    }
  }
  return !mstp::is_orderly(bus) || per_second * in_seconds(longest_patience(bus)) > 0.04;
}

/// The figures in nanoseconds are nominal costs; see Costs.
Costs bus_costs(const mstp::Layout& layout, double frames_per_pass) {
  const bool jumps = mstp::is_orderly(layout.bus);
  const Nanoseconds pass((jumps ? 4 : 100) + 350 * frames_per_pass);
  const Nanoseconds recovery(2000);
  const auto parts = static_cast<double>(layout.feeds.size() + layout.bus.nodes.size());
  return {.pass = pass + layout.bus.fault_chance().value() * recovery,
          .advance = Nanoseconds(100),
          .recovery = recovery,
          .single_pass = pass,
          .cut = Nanoseconds(500 + 15 * parts)};
}

}  // namespace

std::vector<int> MstpModel::station_numbers() const {
  std::vector<int> addresses;
  std::ranges::transform(ring.nodes, std::back_inserter(addresses), &mstp::Node::address);
  return addresses;
}

Distribution MstpModel::outage() const {
  return mstp::outage_law(ring, mstp::load_of(carried(), {}).rotation);
}

Capacity MstpModel::capacity_at(Probability token_loss) const {
  return mstp::load_of(ring, token_loss).capacity;
}

RingFactory MstpModel::factory() const {
  return RingFactory::of<mstp::RunningBus>(std::make_shared<const mstp::Layout>(ring));
}

SimulationModel MstpModel::simulation(Engine /*engine*/) const {
  const auto layout = std::make_shared<const mstp::Layout>(ring);
  const mstp::Load load = mstp::load_of(carried(), token_loss());
  const auto members = static_cast<int>(layout->members.size());
  SimulationModel model = simulation_of(
      *this, RingFactory::of<mstp::RunningBus>(layout),
      {members, ring.flows, load.throughput, load.held,
       Distribution::constant(nearest_tick(mstp::idle_rotation(ring).mean / stations())),
       outage()});
  mstp::add_measures(*layout, model.measures);
  model.single.faults_decide = true;
  model.single.passes_per_visit = static_cast<double>(members) / stations();
  for (std::size_t index = 0; index < ring.flows.size(); ++index) {
    const Flow& flow = ring.flows[index];
    const Seconds exchange = mstp::exchange_of(ring, flow, flow.sources.front().station).time;
    model.single.frame_times[index] =
        flow.frame.plus(nearest_tick(std::max(exchange - flow.frame.mean(), Seconds{0})));
  }
  // Each node sweeps its gap in a cycle of its own, which a fault shifts for good.
  model.has_phases = true;
  model.can_flush = true;
  // A fault is felt until the last request that it has hit is given up, and a node that it has put
  // out of the ring is back. A warm-up lasts for at least eight relaxation times.
  Scales& scales = model.scales;
  const double patience = longest_patience(ring) / scales.pass_time;
  scales.drain += patience + outage().max() / scales.pass_time;
  // Waits rise and fall with the longest sweep.
  const int sweep =
      mstp::visits_between_sweeps + std::ranges::max(layout->members, {}, &mstp::Member::gap).gap;
  scales.relaxation += patience / 4 + members * sweep / 2.0;
  allow_for_rare_faults(layout->faults, scales);
  model.costs = bus_costs(*layout, scales.frames_per_pass);
  // The mean rotation is the figure that people hold against a capture, and whole sweeps average it
  // out.
  constexpr double sweeps_of_a_run = 4000;
  constexpr Seconds cheap{0.15};
  scales.first_round = std::min(sweeps_of_a_run * members * sweep, cheap / model.costs.pass);
  model.single.memory = often_has_open_requests(ring) ? longest_patience(ring) : Ticks{0};
  return model;
}

std::optional<Seconds> MstpModel::worst_wait(std::size_t flow, int losses) const {
  return losses == 0 ? mstp::longest_delay(ring, ring.flows[flow]) : std::nullopt;
}

// `worst_wait` runs to the end of the frame or its reply already.
Seconds MstpModel::longest_transit(std::size_t /*flow*/) const { return Seconds{0}; }

std::span<const CounterName> MstpModel::counters() const { return mstp::counter_names; }

}  // namespace fddisim
