#include "protocols/timed_token/plant_reader.hpp"

#include <fmt/format.h>

#include "analysis/wording.hpp"
#include "config/ring/hardware_reader.hpp"
#include "config/units.hpp"

namespace fddisim::config {
namespace {

void lay_dual_ring(const std::vector<Ticks>& latencies, const TimedTokenRing& ring, Plant& plant) {
  plant.node_latencies = latencies;
  for (std::size_t station = 0; station < latencies.size(); ++station) {
    plant.spans.push_back(ring.stations[station].hop - latencies[station]);
  }
  plant.ways_in = plant.ways_out = std::vector<Ticks>(latencies.size());
}

void lay_dual_homing(const Field& section, std::size_t concentrators,
                     const std::vector<Ticks>& latencies, TimedTokenRing& ring, Plant& plant) {
  const Field fibre = section["fibre"];
  if (fibre.is_list() || fibre.is_map()) {
    fibre.fail(
        "with dual homing this is the root ring; give its whole length, and ring.drop for the "
        "stations");
  }
  const auto count = static_cast<double>(concentrators);
  const double root_km = fibre.is("auto") ? count * usual_link_km : read_metres(fibre) / 1000;
  const double drop_km = read_metres(section["drop"]) / 1000;
  const Ticks drop = delay_of(drop_km, section["drop"]);
  plant.spans.assign(concentrators, delay_of(root_km / count, fibre));
  plant.node_latencies.assign(concentrators,
                              read_time(section["concentrator_latency"], durations({})));
  for (const Ticks latency : latencies) {
    plant.ways_in.push_back(drop);
    plant.ways_out.push_back(latency + drop);
  }
  const Route whole = route_of(plant, settled_config(plant, plant.hardware->undamaged()));
  for (std::size_t station = 0; station < latencies.size(); ++station) {
    ring.stations[station].hop = whole.stops[station].hop;
  }
  ring.fibre_km = root_km + 2 * drop_km * ring.size();
}

Ticks read_halt(const Field& field, const TimedTokenRing& ring) {
  const Ticks halt = read_time(field, durations(ring.ttrt()));
  if (halt <= 2 * ring.latency()) {
    field.fail(
        fmt::format("the ring must be scrubbed in this time, which takes up to {}; make it longer",
                    duration_text(2 * ring.latency())));
  }
  return halt;
}

}  // namespace

void read_plant(const Field& root, const std::vector<Ticks>& latencies, TimedTokenRing& ring) {
  const std::optional<network::Topology> topology = read_ring_topology(root, ring.size());
  if (!topology) {
    return;
  }
  if (const auto policy = root["network"].find("policy"); policy && !policy->is("priority")) {
    policy->fail("a real station always prefers its primary; use policy: priority");
  }
  Plant plant;
  plant.hardware = read_hardware(root, ring.size(), *topology);
  const Field section = root["ring"];
  if (const auto* homing = std::get_if<network::DualHoming>(&plant.hardware->topology)) {
    lay_dual_homing(section, 2 * homing->pairs, latencies, ring, plant);
  } else {
    lay_dual_ring(latencies, ring, plant);
  }
  plant.bypass = section["bypass"].truth();
  plant.wrap_time = read_halt(section["wrap_time"], ring);
  plant.insertion_time = read_halt(section["insertion_time"], ring);
  plant.link_setup = read_time(section["link_setup"], durations(ring.ttrt()));
  ring.plant = std::move(plant);
}

}  // namespace fddisim::config
