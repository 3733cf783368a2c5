#include <fmt/format.h>

#include <cmath>

#include "protocols/mstp/fit/sections.hpp"
#include "protocols/mstp/fit/yaml_text.hpp"

namespace fddisim::mstp::fit {
namespace {

using NodeValues = std::map<int, std::string>;

/// The most that these keys take.
constexpr int highest_max_info_frames = 255;
constexpr int highest_apdu_retries = 100;

std::string bracketed(const std::set<int>& addresses) {
  return '[' + address_list(addresses) + ']';
}

/// Never below the turnaround, which rounding could take a delay under.
std::string delay_value(Seconds delay, const FittedBus& bus) {
  constexpr double rounding = 1.001;
  return time_value(delay, delay < rounding * turnaround(bus.rate.bits_per_second));
}

NodeValues delay_values(const std::map<int, Seconds>& delays, const FittedBus& bus) {
  NodeValues values;
  for (const auto& [address, delay] : delays) {
    values[address] = delay_value(delay, bus);
  }
  return values;
}

/// A node that is asked but dead is taken for a manager if its address allows that.
std::set<int> manager_addresses(const FittedBus& bus) {
  const std::set<int>& dead = bus.exchanges.dead;
  std::set<int> addresses = bus.ring.members;
  addresses.insert(dead.begin(), dead.upper_bound(wire::highest_manager));
  return addresses;
}

std::set<int> subordinate_addresses(const FittedBus& bus) {
  const std::set<int>& dead = bus.exchanges.dead;
  std::set<int> addresses = bus.exchanges.subordinates;
  addresses.insert(dead.upper_bound(wire::highest_manager), dead.end());
  return addresses;
}

/// The fitted bus has each manager in the ring always or never.
std::string remarks_on_absence(const Ring& ring) {
  // Noise can make up a token or two.
  constexpr std::size_t fewest_visits = 3;
  constexpr long nearly_always = 95;
  std::map<std::pair<bool, long>, std::set<int>> by_presence;
  for (const auto& [address, manager] : ring.managers) {
    const long percent = std::lround(100 * share_of(manager.visits, ring.rotations));
    if (manager.visits >= fewest_visits && percent < nearly_always) {
      by_presence[{ring.members.contains(address), percent}].insert(address);
    }
  }
  std::string text;
  for (const auto& [presence, addresses] : by_presence) {
    text += comment(
        2,
        fmt::format("The token came to {} in only {} % of the rotations; here it {} does.",
                    address_list(addresses), presence.second, presence.first ? "always" : "never"));
  }
  return text;
}

std::string address_settings(const FittedBus& bus) {
  const std::set<int> managers = manager_addresses(bus);
  const std::set<int> subordinates = subordinate_addresses(bus);
  std::string text =
      setting(2, "addresses", bracketed(managers),
              fmt::format("measured: the nodes that pass the token{}",
                          managers == bus.ring.members ? "" : ", and the dead ones"));
  if (!subordinates.empty()) {
    text += setting(2, "subordinates", bracketed(subordinates),
                    "measured: they are asked, but seldom or never have the token");
  }
  return text + remarks_on_absence(bus.ring);
}

std::string max_manager_setting(const FittedBus& bus) {
  const Ring& ring = bus.ring;
  if (!ring.max_manager) {
    return setting(2, "max_manager", std::to_string(wire::highest_manager),
                   "guessed: no sweep was seen to reach its end");
  }
  NodeValues values;
  bool alike = true;
  for (const int address : manager_addresses(bus)) {
    const auto manager = ring.managers.find(address);
    const std::optional<int> own =
        manager != ring.managers.end() ? manager->second.max_manager : std::nullopt;
    const int value = own >= ring.successor(address) ? own.value_or(0) : *ring.max_manager;
    values[address] = std::to_string(std::max(value, address));
    alike = alike && values[address] == values.begin()->second;
  }
  constexpr std::string_view remark = "measured where the polls turn round; guessed for the others";
  return alike ? setting(2, "max_manager", values.begin()->second, remark)
               : node_setting("max_manager", values, remark);
}

std::string max_info_frames_setting(const FittedBus& bus) {
  NodeValues values;
  for (const auto& [address, sender] : bus.exchanges.senders) {
    if (bus.ring.members.contains(address) && sender.most_frames > 0) {
      values[address] = std::to_string(std::min(sender.most_frames, highest_max_info_frames));
    }
  }
  return node_setting("max_info_frames", values,
                      "measured: the most seen in a visit; the setting may be higher");
}

/// A member for which the capture shows no value gets the median of the others, as nodes on one
/// trunk are often of one make. That is raised to `least`.
std::string member_setting(std::string_view key, std::map<int, Seconds> measured, Seconds least,
                           std::string remark, const FittedBus& bus) {
  std::vector<Seconds> seen;
  seen.reserve(measured.size());
  for (const auto& [address, value] : measured) {
    seen.push_back(value);
  }
  std::set<int> guessed;
  for (const int address : manager_addresses(bus)) {
    if (measured.try_emplace(address, std::max(median(seen), least)).second) {
      guessed.insert(address);
    }
  }
  if (seen.empty()) {
    remark = "guessed: the capture does not show it";
  } else if (!guessed.empty()) {
    remark += "; guessed for " + address_list(guessed);
  }
  return node_setting(key, delay_values(measured, bus), remark);
}

std::string usage_settings(const FittedBus& bus) {
  // A guessed wait is no shorter than the standard's, and outlasts the slowest node by half.
  Seconds least_wait{20e-3};
  for (const auto& [address, delay] : bus.delays.usage_delay) {
    least_wait = std::max(least_wait, 1.5 * delay);
  }
  return member_setting("usage_delay", bus.delays.usage_delay, turnaround(bus.rate.bits_per_second),
                        "measured: the mean silence before a node's own frames", bus) +
         member_setting("usage_timeout", bus.delays.usage_timeout, least_wait,
                        "measured: the mean wait after an unanswered poll", bus);
}

std::string apdu_timeout_remark(const Traffic& traffic) {
  const std::string measured = "measured: the median time until a request is repeated";
  const std::string why = ": longer than its queue, as nothing is repeated";
  if (traffic.guessed_timeouts.size() == traffic.apdu_timeout.size()) {
    return "guessed" + why;
  }
  return traffic.guessed_timeouts.empty()
             ? measured
             : measured + "; guessed for " + address_list(traffic.guessed_timeouts) + why;
}

std::string reply_settings(const FittedBus& bus) {
  const Delays& delays = bus.delays;
  NodeValues replies;
  for (const auto& [address, bins] : delays.reply_delay) {
    replies[address] =
        distribution_value(bins, [&](Seconds delay) { return delay_value(delay, bus); });
  }
  NodeValues retries;
  for (const auto& [address, count] : bus.traffic.apdu_retries) {
    retries[address] = std::to_string(std::min(count, highest_apdu_retries));
  }
  return node_setting("reply_delay", replies,
                      "measured: from the end of a request to the start of its reply") +
         node_setting("postpone_after", delay_values(delays.postpone_after, bus),
                      "measured, but no less than the replies that were not postponed") +
         node_setting("reply_timeout", delay_values(delays.reply_timeout, bus),
                      "measured after unanswered requests, but no less than any answer took") +
         node_setting("apdu_timeout", delay_values(bus.traffic.apdu_timeout, bus),
                      apdu_timeout_remark(bus.traffic)) +
         node_setting("apdu_retries", retries, "measured: the most repeats of one request");
}

}  // namespace

std::string ring_section(const FittedBus& bus) {
  return "ring:\n  protocol: mstp\n" +
         setting(2, "rate", fmt::format("{:.10g} bit/s", bus.rate.bits_per_second),
                 bus.rate.basis) +
         address_settings(bus) + max_manager_setting(bus) + max_info_frames_setting(bus) +
         usage_settings(bus) + reply_settings(bus);
}

}  // namespace fddisim::mstp::fit
