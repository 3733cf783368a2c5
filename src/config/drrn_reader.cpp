#include "config/drrn_reader.hpp"

#include <fmt/core.h>

#include <array>

#include "analysis/wording.hpp"
#include "config/hardware_reader.hpp"
#include "config/keys.hpp"
#include "config/limits.hpp"
#include "config/mac_faults_reader.hpp"
#include "config/traffic_reader.hpp"
#include "config/units.hpp"

namespace fddisim::config {
namespace {

/// So that sums over all stations stay within Ticks.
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
  constexpr std::array<std::string_view, 2> ways = {"cut-through", "store-and-forward"};
  ring.store_and_forward = section["forwarding"].choice(ways) == 1;
}

/// G1, G3 and G12.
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
  ring.patience = section["patience"].number(1, 10, "from 1 to 10");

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
  constexpr std::array<std::string_view, 2> alarms = {"halt", "report"};
  ring.alarm_halts = section["alarm"].choice(alarms) == 0;
}

}  // namespace

void read_drrn_ring(const Field& root, Point& point) {
  const Field section = root["ring"];
  const auto stations = static_cast<int>(section["stations"].whole(1, limits::stations));
  DrrnRing ring;
  ring.hardware = read_hardware(root, stations, true);
  check_scope(root.node());
  const double bits_per_second = read_bits_per_second(section["rate"]);
  ring.octet = Seconds(8 / bits_per_second);
  ring.token_time = read_span(section["token"], frame_sizes(bits_per_second));
  ring.frame_overhead = read_span(section["frame_overhead"], frame_sizes(bits_per_second));
  read_delays(section, ring);
  const std::optional<Ticks> ttrt = section["ttrt"].is("auto")
                                        ? std::nullopt
                                        : std::optional(read_time(section["ttrt"], durations({})));
  ring.flows =
      read_traffic(root, {stations, bits_per_second, ring.frame_overhead, ttrt, {}}, point);
  read_timers(section, point.ttrt, ring);
  ring.faults = read_mac_faults(root, {stations, point.ttrt, ring.hardware.get()});
  point.ring = std::move(ring);
}

}  // namespace fddisim::config
