#include <fmt/format.h>

#include "analysis/wording.hpp"
#include "config/limits.hpp"
#include "config/ring/faults_reader.hpp"
#include "config/ring/hardware_reader.hpp"
#include "config/ring/traffic_reader.hpp"
#include "config/units.hpp"
#include "protocols/drrn/drrn_model.hpp"

namespace fddisim::config {
namespace {

/// Reads a delay, limited so that its sum over all stations stays within Ticks.
Ticks read_delay(const Field& field) {
  const Ticks delay = read_time(field, durations({}));
  if (delay > limits::longest_time / limits::stations) {
    field.expected(
        fmt::format("at most {}", duration_text(limits::longest_time / limits::stations)));
  }
  return delay;
}

void read_delays(const Field& section, DrrnRing& ring) {
  const Field fibre = section["fibre"];
  ring.link = delay_of(
      fibre.is("auto") ? usual_link_km : read_metres(fibre) / 1000 / ring.modules(), fibre);
  ring.drop = delay_of(read_metres(section["drop"]) / 1000, section["drop"]);
  ring.station_latency = read_delay(section["station_latency"]);
  ring.node_latency = read_delay(section["concentrator_latency"]);
  ring.skew =
      read_duration(section["skew"], {}) == Seconds{0} ? Ticks{0} : read_delay(section["skew"]);
  ring.store_and_forward = section["forwarding"].word() == "store-and-forward";
}

/// Enforces rules G1, G3 and G12 of docs/drrn.md.
void read_timers(const Field& section, Ticks ttrt, DrrnRing& ring) {
  const Field mfct = section["mfct"];
  if (ring.size() * Seconds(ring.longest_frame()) > limits::longest_time) {
    mfct.fail(fmt::format("a lap with the longest frame could exceed {}; use shorter frames",
                          duration_text(limits::longest_time)));
  }
  ring.mfct = mfct.is("auto") ? 2 * ring.slowest_lap() : read_time(mfct, durations(ttrt));
  if (ring.mfct <= ring.slowest_lap()) {
    mfct.fail(
        fmt::format("MFCT must exceed the slowest lap with the longest frame, or the monitor "
                    "would replace tokens that are not lost; make it more than {}",
                    duration_text(ring.slowest_lap())));
  }
  ring.patience = section["patience"].number_in_range();

  // Copies drift apart from one live station to the next, and a lap may have only one.
  const Ticks most_skew = (ring.modules() + 1) * ring.skew;
  const Ticks quickest_lap = ring.latency(1);
  const Field window = section["copy_window"];
  if (most_skew >= quickest_lap) {
    section["skew"].fail(
        fmt::format("a late copy could not be told from the next lap; keep the skew below {}",
                    duration_text(quickest_lap / (ring.modules() + 1))));
  }
  ring.copy_window =
      window.is("auto") ? (most_skew + quickest_lap) / 2 : read_time(window, durations(ttrt));
  if (ring.copy_window < most_skew || ring.copy_window >= quickest_lap) {
    window.fail(
        fmt::format("it must cover the skew between copies and end within the quickest lap; "
                    "make it from {} to below {}",
                    duration_text(most_skew), duration_text(quickest_lap)));
  }
  ring.alarm_halts = section["alarm"].word() == "halt";
}

/// Without a network, each station has a module of its own.
network::Drrn read_modules(const Field& root, int stations) {
  const std::optional<network::Topology> given = read_ring_topology(root, stations);
  if (given &&
      (!root["network"]["criterion"].is("relay") || !root["network"]["live_modules"].is("all"))) {
    root["network"].fail(
        "the ring's stations decide which modules relay; remove criterion and live_modules");
  }
  const auto count = static_cast<std::size_t>(stations);
  network::Drrn topology{
      std::vector<bool>(given ? std::get<network::Drrn>(*given).modules() : count)};
  for (std::size_t station = 0; station < count; ++station) {
    topology.relays[station * topology.modules() / count] = true;
  }
  return topology;
}

MacFaults read_drrn_faults(const Field& root, Ticks ttrt, const Hardware& hardware) {
  const std::optional<Field> script = root["faults"].find("script");
  for (const Field& line : script ? script->items() : std::vector<Field>()) {
    if (line["fault"].is("break")) {
      line["fault"].fail(
          "a DRRN's links are its parts; write, for example: {fault: fail, part: link 1 -> 3}");
    }
  }
  MacFaults faults = read_mac_faults(root, {hardware.stations,
                                            ttrt,
                                            &hardware,
                                            {{"shortcut", drrn::shortcut, true, true},
                                             {"late-copy", drrn::late_copy, false, true}}});
  // The token carries the data, so errors in frames strike it too.
  if (faults.frame_error.possible() || faults.bit_error.possible()) {
    refuse_extrapolation(root);
  }
  return faults;
}

RingPtr read_drrn_ring(const Field& root, Point& point) {
  const Field section = root["ring"];
  const auto stations = static_cast<int>(section["stations"].whole());
  DrrnRing ring;
  ring.hardware = read_hardware(root, stations, read_modules(root, stations));
  const double bits_per_second = read_bits_per_second(section["rate"]);
  ring.octet = Seconds(8 / bits_per_second);
  ring.token_time = read_span(section["token"], frame_sizes(bits_per_second));
  ring.frame_overhead = read_span(section["frame_overhead"], frame_sizes(bits_per_second));
  read_delays(section, ring);
  ring.flows = read_traffic(
      root, {stations, bits_per_second, ring.frame_overhead, read_time_or_auto(section["ttrt"])},
      point);
  read_timers(section, point.ttrt, ring);
  ring.faults = read_drrn_faults(root, point.ttrt, *ring.hardware);
  return std::make_shared<DrrnModel>(std::move(ring));
}

}  // namespace

constexpr std::string_view drrn_starter =
    R"(# How often does a frame miss on a double ring with redundant nodes? Run it with: fddisim run FILE
ring:
  protocol: drrn
  stations: 12
  fibre: 2 km              # the length of the whole ring

traffic:
  load: 0.2                # random arrivals, with this share of the 100 Mbit/s
  frame: 576 byte

deadline: 2 ms             # a frame that waits longer, or is lost, is a miss

faults:
  token_loss: 1.0e-8       # the chance that one pass from station to station loses the token

# requirement: 1.0e-6      # the largest share of frames that may miss
)";

Protocol drrn_protocol() {
  const Takes time = Takes::quantity(dimension::duration);
  // A row has the path, the default, an example, what the key takes, and its help.
  // clang-format off
  std::vector<Key> keys = {
    {"ring.skew", "0.1 us", "0.1 us", time, "The second node of each module is slower by this."},
    {"ring.forwarding", "cut-through", "store-and-forward",
     Takes::one_of("cut-through store-and-forward"),
     "With store-and-forward, each station receives a frame whole before it passes it on."},
    {"ring.mfct", "auto", "1 ms", time,
     "The longest that a lap may take (MFCT) before the monitor issues a new token. auto is twice "
     "the slowest lap with the longest frame."},
    {"ring.patience", "2.5", "2.5", Takes::number(1, 10, "from 1 to 10"),
     "Other stations wait so many times MFCT for a token before they start an election."},
    {"ring.copy_window", "auto", "5 us", time,
     "A frame that comes again within this time is a copy. auto is halfway between the largest "
     "skew and the quickest lap."},
    {"ring.alarm", "halt", "report", Takes::one_of("halt report"),
     "Whether a station that raises the shortcut alarm stops forwarding, or only reports it."},
    {"ring.fibre ring.station_latency ring.token ring.frame_overhead ring.drop "
     "ring.concentrator_latency traffic.to traffic.class traffic.priority"},
    {mac_fault_keys},
    {"faults.script.fault", "", "", Takes::one_of("shortcut late-copy"),
     "Only drrn has shortcut and late-copy, and it has no break."},
  };
  // clang-format on
  return {.name = "drrn",
          .keys = std::move(keys),
          .read = read_drrn_ring,
          .topologies = {"drrn"},
          .starters = {{"drrn", drrn_starter}}};
}

}  // namespace fddisim::config
