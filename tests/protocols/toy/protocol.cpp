#include "config/protocol.hpp"
#include <array>
#include "analysis/protocol/simulation_of.hpp"
#include "config/ring/traffic_reader.hpp"
#include "config/units.hpp"
#include "slotted_ring.hpp"

// All that a study needs of the toy protocol: its model, its keys and their reader. CONTRIBUTING.md
// walks through it.

namespace fddisim {

namespace toy {
namespace {

constexpr std::array toy_counters = {CounterName{"slots", "unused"}};

class ToyModel final : public RingModelOf<ToyModel, Description> {
 public:
  using RingModelOf::RingModelOf;

  int stations() const override { return ring.stations; }
  Probability token_loss() const override { return ring.token_loss; }
  Distribution outage() const override { return Distribution::constant(ring.pause); }
  RingFactory factory() const override {
    return RingFactory::of<SlottedRing>(std::make_shared<const Layout>(ring));
  }

  /// A station can send one frame in each rotation.
  Capacity capacity_at(Probability token_loss) const override {
    std::vector<double> rates(static_cast<std::size_t>(stations()));
    std::vector<double> loads = rates;
    double offered = 0;
    for (const Flow& flow : ring.flows) {
      for (const Source& source : flow.sources) {
        rates[static_cast<std::size_t>(source.station)] += source.rate();
        loads[static_cast<std::size_t>(source.station)] +=
            source.rate() * in_seconds(flow.frame.mean());
        offered += source.rate() * in_seconds(flow.frame.mean());
      }
    }
    const auto busiest = static_cast<std::size_t>(std::ranges::max_element(rates) - rates.begin());
    const double need = rates[busiest] * stations() * in_seconds(pass_time(token_loss));
    return {offered, need > 0 ? offered / need : HUGE_VAL, static_cast<int>(busiest),
            loads[busiest]};
  }

  SimulationModel simulation(Engine /*engine*/) const override {
    const RingPtr sent = with_flows(carried_flows());
    const Capacity room = sent->capacity_at(token_loss());
    Throughput flowing{pass_time(token_loss()), room.offered, 0, room.offered / room.limit};
    for (const Flow& flow : sent->flows()) {
      flowing.frames_per_pass += flow.rate() * in_seconds(flowing.pass_time);
    }
    SimulationModel model = simulation_of(*this, factory(),
                                          {stations(), ring.flows, flowing, room.offered,
                                           Distribution::constant(ring.slot), outage()});
    // A frame lies within its slot, so it does not hold the token up.
    model.single.frame_times.assign(ring.flows.size(), Distribution());
    model.single.offered = 0;
    model.measures.add_own("unused share", {.numerator = {model.single.layout->columns.own(0)},
                                            .denominator = {Columns::passes},
                                            .share = true});
    return model;
  }

  std::span<const CounterName> counters() const override { return toy_counters; }

  Metrics metrics(const OwnResults& results) const override {
    return {{"Slots",
             {{metric("slots.unused_share", "unused", results["unused share"])
                   .in(Metric::Unit::share)
                   .in_csv("unused_slots")
                   .plotted_as("share of slots")}}},
            rate_table(counters(), results)};
  }

  Metrics review() const override {
    return {{"Slots", {{metric("idle_rotation_s", "rotation", stations() * ring.slot)}}}};
  }

  /// Each station of one Poisson flow is an M/D/1 queue with vacations, both as long as a rotation
  /// T. Its mean wait is T / (2 (1 - rate T)).
  void cross_check(const Job& job, const Findings& found, Checklist& list) const override {
    const std::vector<Source>& sources = ring.flows.front().sources;
    const auto alike = [&](const Source& source) {
      return source.poisson() && source.rate() == sources.front().rate();
    };
    if (ring.flows.size() == 1 && std::ranges::all_of(sources, alike)) {
      const double rotation = in_seconds(stations() * ring.slot);
      list.add("mean wait without losses", rotation / (2 * (1 - sources.front().rate() * rotation)),
               found.measures[job.model.measures.mean_wait].error_free_for_checks);
    }
  }

 private:
  Seconds pass_time(Probability token_loss) const {
    return ring.slot + token_loss.value() * ring.pause;
  }
};

RingPtr read_toy(const config::Field& root, Point& point) {
  const config::Field section = root["ring"];
  Description ring{static_cast<int>(section["stations"].whole()),
                   read_time(section["slot"], config::durations({})),
                   read_chance(root["faults"]["token_loss"]),
                   read_time(root["faults"]["pause"], config::durations({}))};
  const auto check_flow = [&](const config::Field& field, const Flow& flow) {
    if (flow.frame.max() > ring.slot || any_source({flow}, &Source::saturated)) {
      field.fail("a toy ring takes neither saturated flows nor frames that outlast ring.slot");
    }
  };
  ring.flows = read_traffic(root,
                            {ring.stations, read_bits_per_second(section["rate"]), Ticks{0},
                             read_time_or_auto(section["ttrt"]), check_flow},
                            point);
  return std::make_shared<ToyModel>(std::move(ring));
}

}  // namespace
}  // namespace toy

namespace config {

Protocol toy_protocol() {
  const Takes time = Takes::quantity(dimension::duration);
  return {
      .name = "toy",
      .keys = {{"ring.slot", "50 us", "50 us", time, "How long the token stays at each station."},
               {"faults.pause", "1 ms", "1 ms", time, "The outage after a lost token."}},
      .read = toy::read_toy};
}

}  // namespace config

}  // namespace fddisim
