#include "config/point_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "config/drrn_reader.hpp"
#include "config/hardware_reader.hpp"
#include "config/keys.hpp"
#include "config/limits.hpp"
#include "config/mac_faults_reader.hpp"
#include "config/stations.hpp"
#include "config/timed_token_reader.hpp"
#include "config/traffic_reader.hpp"
#include "config/units.hpp"

namespace fddisim::config {
namespace {

Service read_discipline(const Field& field) {
  if (field.is("gated")) {
    return Service::gated();
  }
  if (field.is("exhaustive")) {
    return Service::exhaustive();
  }
  const std::string what =
      fmt::format("gated, exhaustive, or k-limited with a number up to {} for k", limits::service);
  const std::string text = lower_case(field.text(what));
  const std::optional<Leading> limit = leading_number(text);
  if (!limit || !(limit->rest.empty() || limit->rest == "-limited") || limit->number < 1 ||
      limit->number > limits::service || limit->number != std::floor(limit->number)) {
    field.expected(what);
  }
  return Service::limited(static_cast<int>(limit->number));
}

std::vector<Service> read_service(const Field& field, int stations) {
  std::vector<Service> service;
  for (const std::optional<Field>& given : for_each_station(field, stations)) {
    service.push_back(given ? read_discipline(*given) : Service{});
  }
  return service;
}

TokenReturn read_return(const Field& field, int stations) {
  if (field.is("random") || field.is("next")) {
    return {field.is("next") ? TokenReturn::Rule::next : TokenReturn::Rule::random};
  }
  const std::string what = fmt::format("random, next, or a station from 1 to {}", stations);
  if (!leading_number(field.text(what))) {
    field.expected(what);
  }
  return {TokenReturn::Rule::fixed,
          static_cast<int>(field.whole(1, static_cast<std::uint64_t>(stations))) - 1};
}

Faults read_faults(const Field& section, int stations, Ticks ttrt, bool extrapolated) {
  Faults faults{read_chance(section["token_loss"]), {}, read_return(section["return"], stations)};
  if (extrapolated && !section.find("recovery")) {
    section.fail(
        "estimator.extrapolate forces token losses, so it needs their outage; add, for example: "
        "faults: {recovery: 1 ms}");
  }
  if (faults.token_loss.possible() || section.find("recovery")) {
    faults.recovery = read_distribution(section["recovery"], durations(ttrt));
  }
  return faults;
}

Settings read_settings(const Field& section) {
  Settings settings = read_goal(section);
  settings.method = static_cast<Method>(section["method"].choice(method_names));
  settings.engine = static_cast<Engine>(section["engine"].choice(engine_names));
  if (const Field affected = section["affected_passes"]; !affected.is("auto")) {
    settings.affected_passes = affected.whole(1, most_affected_passes);
  }
  if (const std::optional<Field> passes = section.find("passes")) {
    settings.passes = passes->whole(1, 1'000'000'000'000'000'000);
  }
  if (const std::optional<Field> rates = section.find("extrapolate")) {
    for (const Field& rate : rates->items()) {
      settings.extrapolate.push_back(read_chance(rate));
    }
    if (settings.extrapolate.size() > limits::extrapolations) {
      rates->fail(fmt::format("there are more than {} values; use fewer", limits::extrapolations));
    }
  }
  settings.validate = section["validate"].truth();
  return settings;
}

void read_polling(const Field& root, Point& point) {
  refuse_hardware(root);
  check_scope(root.node());
  const Field section = root["ring"];
  const auto stations = static_cast<int>(section["stations"].whole(1, limits::stations));
  PollingRing ring;
  ring.service = read_service(section["service"], stations);
  const std::optional<Ticks> ttrt = section["ttrt"].is("auto")
                                        ? std::nullopt
                                        : std::optional(read_time(section["ttrt"], durations({})));
  ring.flows = read_traffic(
      root, {stations, read_bits_per_second(section["rate"]), Ticks{0}, ttrt, ring.service}, point);
  ring.switchover = read_distribution(section["switchover"], durations(point.ttrt));
  ring.faults =
      read_faults(root["faults"], stations, point.ttrt, !point.settings.extrapolate.empty());
  point.ring = std::move(ring);
}

/// The default gives way to a lower target.
double read_floor(const Field& field, std::optional<Probability> target) {
  const double floor =
      field.number(0, std::nextafter(1.0, 0.0), "from 0 to below 1; 0 turns it off");
  if (!target || floor <= target->value()) {
    return floor;
  }
  if (floor != default_floor) {
    field.fail(
        fmt::format("a floor of {:g} would call the target of {:g} negligible. Lower the floor to "
                    "the target or "
                    "below, or leave it out",
                    floor, target->value()));
  }
  return target->value();
}

/// A saturated source that is cut off has no frames to lose, so its share of misses would flatter.
void refuse_saturated_deadlines(const Field& root, const Point& point) {
  const Hardware* hardware = hardware_of(point.ring);
  for (const Flow& flow : flows_of(point.ring)) {
    if (hardware != nullptr && hardware->can_fail() && flow.sources.front().saturated &&
        (!flow.deadlines.empty() || point.target)) {
      root["traffic"].fail(fmt::format(
          "flow {} is saturated, so it has no share of frames to lose while the hardware is down. "
          "Give deadlines only to the other flows, or give it a load and a buffer",
          flow.name));
    }
  }
}

}  // namespace

Settings read_goal(const Field& section) {
  Settings settings;
  settings.precision = section["precision"].number(1e-9, 1, "above 0 and up to 1, or a percentage");
  settings.confidence = Probability(
      section["confidence"].number(0.5, 1 - 1e-9, "from 0.5 to below 1, or a percentage"));
  settings.max_time = read_duration(section["max_time"], {});
  if (settings.max_time <= Seconds{0}) {
    section["max_time"].expected("a duration above 0");
  }
  return settings;
}

Point read_point(const Node& settings) {
  const Field root(settings, "", "");
  constexpr std::array readers = {read_polling, read_timed_token, read_drrn_ring};
  const auto read_ring = readers.at(root["ring"]["protocol"].choice(protocol_names));
  Point point;
  point.settings = read_settings(root["estimator"]);
  point.seed = root["seed"].whole(0, std::numeric_limits<std::uint64_t>::max());
  read_ring(root, point);
  if (point.settings.engine == Engine::vector && !suits_vector_engine(point.ring)) {
    root["estimator"]["engine"].fail(
        "the vector engine runs only polling rings without phases, bursts, messages, buffers and "
        "replays; use auto or event");
  }
  if (const std::optional<Field> target = root.find("target")) {
    point.target =
        Probability(target->number(1e-30, std::nextafter(1.0, 0.0), "from 1e-30 to below 1"));
  }
  point.settings.floor = read_floor(root["estimator"]["floor"], point.target);
  refuse_saturated_deadlines(root, point);
  return point;
}

}  // namespace fddisim::config
