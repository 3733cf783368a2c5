#include "protocols/timed_token/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "analysis/wording.hpp"
#include "config/limits.hpp"
#include "config/ring/faults_reader.hpp"
#include "config/ring/hardware_reader.hpp"
#include "config/ring/traffic_reader.hpp"
#include "config/stations.hpp"
#include "config/units.hpp"
#include "protocols/timed_token/formulas/design_review.hpp"
#include "protocols/timed_token/model/mac_layout.hpp"
#include "protocols/timed_token/plant_reader.hpp"
#include "protocols/timed_token/timed_token_model.hpp"

namespace fddisim::config {
namespace {

using namespace std::chrono_literals;
using Station = TimedTokenRing::Station;

/// Jain's advice, in "Performance analysis of FDDI token ring networks".
constexpr Ticks usual_ttrt = 8ms;
constexpr Ticks usual_station_latency = 600ns;
/// The base of the default addresses, which are locally administered. A station's number is added
/// to it.
constexpr std::uint64_t first_address = 0x02'00'00'00'00'00;
constexpr std::uint64_t last_address = 0xff'ff'ff'ff'ff'ff;

/// A number, or six octets such as 08:00:2b:01:02:03.
std::uint64_t read_address(const Field& field) {
  std::string digits(field.text("an address"));
  const auto separators =
      std::erase_if(digits, [](char letter) { return letter == ':' || letter == '-'; });
  if (separators == 0) {
    return field.whole(1, last_address);
  }
  std::uint64_t address = 0;
  const char* last = digits.data() + digits.size();
  if (separators != 5 || digits.size() != 12 ||
      std::from_chars(digits.data(), last, address, 16).ptr != last) {
    field.expected("a number, or six octets in hexadecimal");
  }
  return address;
}

void read_addresses(const Field& field, TimedTokenRing& ring) {
  const auto given = field.is("auto") ? std::vector<std::optional<Field>>(ring.stations.size())
                                      : for_each_station(field, ring.size());
  std::map<std::uint64_t, std::size_t> owners;
  for (std::size_t station = 0; station < given.size(); ++station) {
    const std::uint64_t address =
        given[station] ? read_address(*given[station]) : first_address + station + 1;
    if (const auto [owner, fresh] = owners.emplace(address, station); !fresh) {
      given[station].value_or(field).fail(fmt::format(
          "stations {} and {} have the same address, so a claim could have two winners; "
          "give each its own",
          owner->second + 1, station + 1));
    }
    ring.stations[station].address = address;
  }
}

/// One length is the whole ring's; a list or a map gives the links, each after its station.
/// Returns the stations' latencies.
std::vector<Ticks> read_hops(const Field& section, TimedTokenRing& ring) {
  const Field fibre = section["fibre"];
  const bool total = !fibre.is_list() && !fibre.is_map();
  const auto links = for_each_station(fibre, ring.size());
  const auto latencies = for_each_station(section["station_latency"], ring.size());
  Seconds reach{0};
  Ticks covered{0};
  std::vector<Ticks> own;
  for (std::size_t station = 0; station < links.size(); ++station) {
    const double km = links[station] && !fibre.is("auto")
                          ? read_metres(*links[station]) / 1000 / (total ? ring.size() : 1)
                          : usual_link_km;
    const Ticks latency =
        latencies[station] ? read_time(*latencies[station], durations({})) : usual_station_latency;
    ring.fibre_km += km;
    reach += km * delay_of_a_km + latency;
    if (reach > limits::longest_time) {
      fibre.fail(fmt::format("the ring's latency exceeds {}; make it smaller",
                             duration_text(limits::longest_time)));
    }
    // Rounding the sum, and not each hop, keeps the latency exact.
    ring.stations[station].hop = nearest_tick(reach) - covered;
    covered = nearest_tick(reach);
    own.push_back(latency);
  }
  return own;
}

void read_bids(const Field& section, TimedTokenRing& ring) {
  const Ticks common = read_time_or_auto(section["ttrt"]).value_or(usual_ttrt);
  const std::optional<Field> bids = section.find("t_req");
  const auto given = bids ? for_each_station(*bids, ring.size())
                          : std::vector<std::optional<Field>>(ring.stations.size());
  for (std::size_t station = 0; station < given.size(); ++station) {
    ring.stations[station].t_req =
        given[station] ? read_time(*given[station], durations(common)) : common;
  }
}

void read_thresholds(const Field& field, TimedTokenRing& ring) {
  if (!field.is_map()) {
    field.expected("a map from priorities to durations");
  }
  for (const Node& entry : field.node().children) {
    const Node key{Node::Kind::scalar, entry.key_place, entry.key};
    ring.thresholds.at(field.part(key).whole(0, Access::priorities - 1)) =
        read_span(field.part(entry), durations(ring.ttrt()));
  }
}

std::optional<AllocationScheme> read_scheme(const Field& field) {
  if (field.is_list() || field.is_map() || leading_number(field.text())) {
    return {};
  }
  std::string name = lower_case(field.text());
  std::erase_if(name, [](char letter) { return letter == ' ' || letter == '-' || letter == '_'; });
  for (const std::string start : {"normalized", "normalised"}) {
    if (name == start || name == start + "proportional") {
      return AllocationScheme::normalized;
    }
  }
  if (name != "equal" && name != "proportional") {
    field.expected("equal, proportional, normalized-proportional, or durations");
  }
  return name == "equal" ? AllocationScheme::equal : AllocationScheme::proportional;
}

void read_allocations(const Field& field, TimedTokenRing& ring) {
  if (const std::optional<AllocationScheme> scheme = read_scheme(field)) {
    const auto saturated = [](const Flow& flow) {
      return flow.access.synchronous && flow.sources.front().saturated;
    };
    if (scheme != AllocationScheme::equal && std::ranges::any_of(ring.flows, saturated)) {
      field.fail(
          "a saturated synchronous flow has no load to be in proportion to; use equal, or "
          "durations");
    }
    return allocate(ring, *scheme);
  }
  const auto given = for_each_station(field, ring.size());
  const Ticks ttrt = ring.ttrt();
  Ticks sum{0};
  for (std::size_t station = 0; station < given.size(); ++station) {
    sum += ring.stations[station].sync_allocation =
        given[station] ? read_span(*given[station], durations(ttrt)) : Ticks{0};
    if (sum > 100 * limits::longest_time) {
      field.fail("rule 8: the allocations add up to days; they must fit into the TTRT");
    }
  }
}

/// Recovery is what this protocol simulates, so the polling ring's settings for it get more of an
/// answer than that they do not apply.
void refuse_recovery(const Field& faults, const TimedTokenRing& ring) {
  if (const Node* given = faults.node().find("recovery")) {
    const auto [shortest, longest] = outage_range(ring);
    throw InputError(
        given->key_place,
        fmt::format("faults.recovery contradicts the timed-token protocol, in which TVX and "
                    "the claim set the outage: here {} to {}. Remove it, and change ring.tvx",
                    duration_text(shortest), duration_text(longest)));
  }
  if (const Node* given = faults.node().find("return")) {
    throw InputError(
        given->key_place,
        fmt::format("faults.return contradicts the timed-token protocol, in which the best "
                    "bid gets the token: here station {}. Remove it, and change ring.t_req",
                    ring.winner() + 1));
  }
}

void enforce_rules(const Field& root, const TimedTokenRing& ring) {
  for (const DesignRule& rule : rules_of(ring)) {
    if (rule.verdict == DesignRule::Verdict::broken) {
      const std::size_t dot = rule.key.find('.');
      root[rule.key.substr(0, dot)][rule.key.substr(dot + 1)].fail(rule.name + ": " + rule.text);
    }
  }
}

}  // namespace

RingPtr read_timed_token(const Field& root, Point& point) {
  const Field section = root["ring"];
  TimedTokenRing ring;
  ring.stations.resize(section["stations"].whole());
  const double bits_per_second = read_bits_per_second(section["rate"]);
  ring.octet = Seconds(8 / bits_per_second);
  ring.token_time = read_span(section["token"], frame_sizes(bits_per_second));
  ring.frame_overhead = read_span(section["frame_overhead"], frame_sizes(bits_per_second));
  read_addresses(section["addresses"], ring);
  const std::vector<Ticks> latencies = read_hops(section, ring);
  read_bids(section, ring);
  read_plant(root, latencies, ring);
  ring.tvx = read_time(section["tvx"], durations(ring.ttrt()));
  ring.t_max = read_time(section["t_max"], durations(ring.ttrt()));
  refuse_recovery(root["faults"], ring);
  if (const std::optional<Field> thresholds = section.find("thresholds")) {
    read_thresholds(*thresholds, ring);
  }

  ring.flows =
      read_traffic(root, {ring.size(), bits_per_second, ring.frame_overhead, ring.ttrt()}, point);
  read_allocations(section["sync_allocation"], ring);
  ring.faults = read_mac_faults(
      root, {ring.size(), ring.ttrt(), ring.plant ? ring.plant->hardware.get() : nullptr});
  enforce_rules(root, ring);
  return std::make_shared<TimedTokenModel>(std::move(ring));
}

}  // namespace fddisim::config
