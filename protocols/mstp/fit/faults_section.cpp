#include <fmt/format.h>

#include "analysis/wording.hpp"
#include "config/limits.hpp"
#include "protocols/mstp/fit/sections.hpp"
#include "protocols/mstp/fit/yaml_text.hpp"

namespace fddisim::mstp::fit {
namespace {

/// Fewer events than this give a rate only within a factor of ten.
constexpr std::size_t fewest_for_a_rate = 3;
constexpr std::size_t most_listed_outages = 5;

/// Settings, of which some are only offered, as comments.
struct FaultLines {
  std::string text;
  bool any_in_force = false;

  void add(bool in_force, std::string_view key, const std::string& value, std::string_view remark) {
    text += setting(2, fmt::format("{}{}", in_force ? "" : "# ", key), value, remark);
    any_in_force = any_in_force || in_force;
  }

  /// Sets the key to the rate of some events, unless they are too few or there is an objection.
  /// Returns whether it did.
  bool add_rate(std::string_view key, const std::string& value, std::size_t count,
                std::string_view noun, std::string objection = {}) {
    if (count == 0) {
      return false;
    }
    if (count < fewest_for_a_rate) {
      objection = "too few for a rate";
    }
    add(objection.empty(), key, value,
        objection.empty() ? "measured: " + counted(count, noun)
                          : fmt::format("{}, but {}", counted(count, noun), objection));
    return objection.empty();
  }

  bool add_chance(std::string_view key, std::size_t count, double trials, std::string_view noun,
                  std::string objection = {}) {
    // The chances of all faults together must stay below 1.
    constexpr double highest_chance = 0.1;
    return add_rate(key, chance_value(std::min(share_of(count, trials), highest_chance)), count,
                    noun, std::move(objection));
  }
};

/// `holder_death` restarts the node, which then costs a search of its gap. A node that only drops
/// the token is back in the next rotation, so its losses are not such deaths.
bool add_lost_tokens(const FittedBus& bus, FaultLines& lines) {
  const std::vector<Outage>& lost = bus.incidents.lost_tokens;
  const auto stayed = std::ranges::count_if(lost, &Outage::stayed);
  return lines.add_chance("holder_death", lost.size(), static_cast<double>(bus.incidents.passes),
                          "lost token",
                          share_of(stayed, lost.size()) > 0.5
                              ? "most holders stayed in the ring, and this key restarts them"
                              : "");
}

/// `node_mtbf` strikes all nodes alike, and what a death costs depends on the gap after the node.
/// So it stands for the departures only if no node has most of them.
bool add_departures(const FittedBus& bus, FaultLines& lines) {
  const std::vector<Outage>& departures = bus.incidents.departures;
  if (departures.empty()) {
    return false;
  }
  std::map<int, std::size_t> counts;
  for (const Outage& departure : departures) {
    ++counts[departure.address];
  }
  const auto most = std::ranges::max_element(counts, {}, [](auto entry) { return entry.second; });
  // The key takes no less.
  constexpr Seconds shortest_mtbf{60};
  const Seconds mtbf =
      bus.capture.frames.back().time * share_of(bus.ring.members.size(), departures.size());
  return lines.add_rate(
      "node_mtbf", time_value(std::max(mtbf, shortest_mtbf)), departures.size(), "drop-out",
      2 * most->second > departures.size()
          ? fmt::format("most are of node {}, and this key strikes all alike", most->first)
          : "");
}

/// A node is back in the ring only when a sweep reaches it, which takes half a cycle on average.
Seconds downtime_of(const FittedBus& bus) {
  // A node that only dropped the token was never down, but the key needs some time.
  constexpr Seconds shortest_downtime{0.1};
  const Ring& ring = bus.ring;
  std::vector<Seconds> downtimes;
  for (const auto* outages : {&bus.incidents.lost_tokens, &bus.incidents.departures}) {
    for (const Outage& outage : *outages) {
      const double rotations = (ring.gap(outage.address) + visits_between_sweeps) / 2.0;
      if (outage.absence) {
        downtimes.push_back(*outage.absence - outage.length - rotations * ring.mean_rotation());
      }
    }
  }
  return std::clamp(median(downtimes), shortest_downtime, config::limits::longest_time);
}

/// The longest outages, in the order of time.
std::string outage_list(const Incidents& incidents) {
  std::multimap<Seconds, std::pair<Outage, std::string_view>, std::greater<>> by_length;
  for (const Outage& outage : incidents.lost_tokens) {
    by_length.insert({outage.length, {outage, "loses the token"}});
  }
  for (const Outage& outage : incidents.departures) {
    by_length.insert({outage.length, {outage, "does not take the token"}});
  }
  std::multimap<Seconds, std::string> by_time;
  for (const auto& [length, entry] : by_length) {
    const auto& [outage, verb] = entry;
    if (by_time.size() < most_listed_outages) {
      by_time.emplace(
          outage.start,
          fmt::format("#   at {:.1f} s, node {} {}: {}; {}\n", in_seconds(outage.start),
                      outage.address, verb,
                      length > Seconds{} ? "no token for " + duration_text(length, 3)
                                         : "the outage's end is not seen",
                      outage.absence ? "it is back after " + duration_text(*outage.absence, 3)
                                     : "it does not come back"));
    }
  }
  std::string text = by_time.size() < by_length.size()
                         ? fmt::format("# The longest of the {} outages:\n", by_length.size())
                         : "# The outages:\n";
  for (const auto& [start, line] : by_time) {
    text += line;
  }
  return by_time.empty() ? "" : text;
}

}  // namespace

std::string faults_section(const FittedBus& bus) {
  const Incidents& seen = bus.incidents;
  const auto passes = static_cast<double>(seen.passes);
  FaultLines lines;
  if (!bus.exchanges.dead.empty()) {
    lines.add(true, "dead", '[' + address_list(bus.exchanges.dead) + ']',
              "measured: no request to them is answered");
  }
  if (!seen.garbled.empty()) {
    lines.add(false, "duplicate_address", '[' + address_list(seen.garbled) + ']',
              "guessed: their turns often start with a damaged frame");
  }
  lines.add_chance("bit_error_rate", seen.errors, seen.bits, "error");
  lines.add_chance("token_loss", seen.repeated_tokens, passes, "repeated token");
  const bool holders_die = add_lost_tokens(bus, lines);
  const bool nodes_die = add_departures(bus, lines);
  if (!seen.lost_tokens.empty() || !seen.departures.empty()) {
    lines.add(holders_die || nodes_die, "downtime", time_value(downtime_of(bus)),
              "guessed: the usual absence, less the wait for a poll");
  }
  if (lines.text.empty()) {
    return comment(0, "No fault was seen.");
  }
  return outage_list(seen) + (lines.any_in_force ? "faults:\n" : "# faults:\n") + lines.text;
}

}  // namespace fddisim::mstp::fit
