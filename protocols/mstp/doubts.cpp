#include "protocols/mstp/doubts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/wording.hpp"
#include "config/stations.hpp"
#include "protocols/mstp/formulas/load.hpp"

namespace fddisim::mstp {
namespace {

using namespace std::chrono_literals;

/// "node 3 has" or "nodes 3-5 have", for those that pass a test; empty if none does.
template <class Test>
std::string nodes_that(const Bus& bus, const Test& test, std::string_view one,
                       std::string_view several) {
  std::vector<int> addresses;
  for (const Node& node : bus.nodes) {
    if (!node.dead && test(node)) {
      addresses.push_back(node.address);
    }
  }
  const bool many = addresses.size() > 1;
  return addresses.empty() ? ""
                           : fmt::format("node{} {} {}", many ? "s" : "",
                                         config::ranges_text(addresses), many ? several : one);
}

void check_standard(const Bus& bus, std::vector<std::string>& doubts) {
  struct Limits {
    std::string_view key;
    Ticks Node::*timer;
    Ticks least;
    Ticks most;
    std::string_view words;
  };
  // A turnaround that was typed with three digits still counts as one.
  const Ticks turnaround = bus.turnaround() - bus.turnaround() / 200;
  for (const Limits& own : std::to_array<Limits>(
           {{"usage_delay", &Node::usage_delay, turnaround, 15ms, "40 bit times to 15 ms"},
            {"usage_timeout", &Node::usage_timeout, 20ms, 35ms,
             "20 to 35 ms (to 100 ms before its revision 20)"},
            {"postpone_after", &Node::postpone_after, 0ms, 250ms, "250 ms at most"},
            {"reply_timeout", &Node::reply_timeout, 255ms, 300ms, "255 to 300 ms"}})) {
    const auto outside = [&](const Node& node) {
      return node.manager && (node.*own.timer < own.least || node.*own.timer > own.most);
    };
    if (const std::string who = nodes_that(bus, outside, "has", "have"); !who.empty()) {
      doubts.push_back(
          fmt::format("{} a {} outside the standard's {}. It is simulated as given; for standard "
                      "equipment, change ring.{}",
                      who, own.key, own.words, own.key));
    }
  }
  const double rate = wire::octet_bits / in_seconds(bus.octet);
  constexpr std::array rates = {9600, 19200, 38400, 57600, 76800, 115200};
  if (std::ranges::count(rates, std::llround(rate)) == 0) {
    doubts.push_back(
        fmt::format("a rate of {} is outside the standard, which has 9600, 19200, 38400, 57600, "
                    "76800 and 115200 bit/s. It is simulated as given; check ring.rate",
                    quantity_text(rate, "bit/s")));
  }
}

void check_sizes(const Bus& bus, std::vector<std::string>& doubts) {
  // Rounding to a tick must not make a frame too short or too long.
  const auto outside = [&](const Distribution* size) {
    return size != nullptr && (size->min() < bus.time_of(wire::header_octets - 0.01) ||
                               size->max() > bus.time_of(wire::longest_frame + 0.01));
  };
  for (const Flow& flow : bus.flows) {
    if (outside(&flow.frame) || outside(bus.reply_to(flow))) {
      doubts.push_back(
          fmt::format("flow {} can have frames outside the standard's {} to {} bytes. They are "
                      "simulated as given; give the whole length on the wire, with the header",
                      flow.name, wire::header_octets, wire::longest_frame));
    }
  }
}

void check_ring(const Bus& bus, std::vector<std::string>& doubts) {
  const std::vector<Member> members = members_of(bus);
  const auto left_out = [&](const Node& node) {
    return node.manager && std::ranges::none_of(members, [&](const Member& member) {
             return bus.node(member.station).address == node.address;
           });
  };
  if (const std::string who = nodes_that(bus, left_out, "never gets", "never get"); !who.empty()) {
    doubts.push_back(who +
                     " the token, because no manager polls that high, and can only answer "
                     "requests; raise ring.max_manager, or use lower addresses");
  }
  const auto too_slow = [&](const Node& node) {
    return std::ranges::any_of(members, [&](const Member& before) {
      return members.size() > 1 && bus.node(before.successor).address == node.address &&
             !bus.in_time(node.usage_delay, bus.node(before.station));
    });
  };
  if (const std::string who = nodes_that(bus, too_slow, "is", "are"); !who.empty()) {
    doubts.push_back(who +
                     " slower than the predecessor's time-out, so tokens are repeated and frames "
                     "collide, and the formulas do not hold; lower ring.usage_delay, or raise the "
                     "predecessor's ring.usage_timeout");
  }
}

// A request that has waited for one time-out is in the queue twice. So once a queue is that long,
// it stays so if its node cannot send twice its load.
void check_repeats(const Bus& bus, std::vector<std::string>& doubts) {
  const Capacity room = load_of(bus, {}).capacity;
  const auto repeats = [&](const Flow& flow) {
    return bus.reply_to(flow) != nullptr &&
           std::ranges::any_of(flow.sources, [&](const Source& source) {
             return source.station == room.station && !source.saturated && !source.buffered();
           });
  };
  if (bus.fault_chance().possible() && bus.node(room.station).apdu_retries > 1 && room.stable() &&
      2 * room.offered > room.limit && std::ranges::any_of(bus.flows, repeats)) {
    doubts.push_back(fmt::format(
        "node {} is at {} of its capacity, so after a stop longer than ring.apdu_timeout, repeats "
        "can keep its queue full for a very long time. "
        "A run may not see that; to rule it out, keep under half, or give its flows a buffer",
        room.station_number(), percent_text(room.offered / room.limit)));
  }
}

}  // namespace

std::vector<std::string> doubts_about(const Bus& bus) {
  std::vector<std::string> doubts;
  check_ring(bus, doubts);
  check_standard(bus, doubts);
  check_sizes(bus, doubts);
  check_repeats(bus, doubts);
  return doubts;
}

}  // namespace fddisim::mstp
