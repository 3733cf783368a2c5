#include "config/protocol.hpp"
#include <fmt/format.h>
#include <cmath>
#include "config/limits.hpp"
#include "config/ring/traffic_reader.hpp"
#include "config/stations.hpp"
#include "config/units.hpp"
#include "protocols/polling/polling_model.hpp"
#include "protocols/polling/solved_rings.hpp"

// The polling protocol's keys, and their reader.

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
  const std::optional<LeadingNumber> limit = leading_number(text);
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

void check_service(const Field& field, const Flow& flow, const std::vector<Service>& service) {
  for (const Source& source : flow.sources) {
    if (source.saturated &&
        service[static_cast<std::size_t>(source.station)].limit == Service::unlimited) {
      field["saturated"].fail(
          fmt::format("station {} would never run out of frames, so its service needs a limit; set "
                      "ring.service to, for example, 1-limited",
                      source.station + 1));
    }
  }
}

RingPtr read_polling(const Field& root, Point& point) {
  const Field section = root["ring"];
  const auto stations = static_cast<int>(section["stations"].whole());
  PollingRing ring;
  ring.service = read_service(section["service"], stations);
  const auto check_flow = [&](const Field& field, const Flow& flow) {
    check_service(field, flow, ring.service);
  };
  ring.flows = read_traffic(root,
                            {stations, read_bits_per_second(section["rate"]), Ticks{0},
                             read_time_or_auto(section["ttrt"]), check_flow},
                            point);
  ring.switchover = read_distribution(section["switchover"], durations(point.ttrt));
  ring.faults =
      read_faults(root["faults"], stations, point.ttrt, !point.settings.extrapolate.empty());
  return std::make_shared<PollingModel>(std::move(ring));
}

}  // namespace

constexpr std::string_view polling_starter =
    R"(# How often does a frame wait too long on a textbook token ring? Run it with: fddisim run FILE
ring:
  protocol: polling
  stations: 20
  switchover: 4.22 us      # the token's way from one station to the next
  service: 1-limited       # one frame in a visit; or 3-limited, gated, exhaustive

traffic:
  load: 0.5                # random arrivals, with this share of the 100 Mbit/s
  frame: 2560 bit          # or a distribution, such as {exponential: 2560 bit}

deadline: [1 ms, 2 ms]     # a frame that waits longer is a miss

faults:
  token_loss: 1.0e-7       # the chance that one pass loses the token
  recovery: {uniform: [0.25 ms, 0.75 ms]}    # how long the ring is then without one

# sweep: {traffic.load: [0.25, 0.5, 0.75]}
)";

Protocol polling_protocol() {
  const Takes time = Takes::quantity(dimension::duration);
  // A row has the path, the default, an example, what the key takes, and its help.
  // clang-format off
  std::vector<Key> keys = {
    {"ring.rate"},
    {"ring.switchover", "", "4.22 us", time,
     "The time in which the token goes to the next station, or a distribution of it. Required."},
    {"ring.service", "1-limited", "1-limited", {},
     "What a station may send in one visit: 3-limited (any number of frames), gated or "
     "exhaustive. For stations that differ, a list with one for each, or a map such as {1-2: "
     "3-limited, 7: gated}, in which the others are 1-limited. A saturated source needs a limit."},
    {"faults.token_loss"},
    {"faults.recovery", "", "{uniform: [0.5 ttrt, 1.5 ttrt]}", time,
     "The outage after a lost token, or a distribution of it. Required if tokens get lost."},
    {"faults.return", "random", "random", {},
     "Where a lost token turns up: random, next, or the number of a station."},
  };
  // clang-format on
  return {.name = "polling",
          .keys = std::move(keys),
          .read = read_polling,
          .solved_cases = solved_polling_rings,
          .starters = {{"polling", polling_starter}}};
}

}  // namespace fddisim::config
