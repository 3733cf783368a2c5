#include "protocols/mstp/formulas/rotation.hpp"

#include <algorithm>

namespace fddisim::mstp {
namespace {

const Member& member_before(const std::vector<Member>& members, std::size_t index) {
  return members[(index + members.size() - 1) % members.size()];
}

/// From the start of a search to the end of the token to the node that it finds: kE + H.
Seconds search_time(const Bus& bus, int station, const Search& search) {
  const Node& node = bus.node(station);
  const Seconds polls = search.empty * Seconds(bus.poll_cost(node));
  return search.found ? polls + Seconds(3 * bus.short_frame() +
                                        bus.node(*search.found).usage_delay + node.usage_delay)
                      : polls;
}

}  // namespace

Search search_from(const Bus& bus, int station, int start, std::optional<int> without) {
  const Node& node = bus.node(station);
  Search search{{}, 0};
  for (int address = node.after(start); search.empty <= node.max_manager;
       address = node.after(address)) {
    if (address == node.address && search.empty > 0) {
      break;
    }
    const auto polled = std::ranges::lower_bound(bus.nodes, address, {}, &Node::address);
    const auto other = static_cast<int>(polled - bus.nodes.begin());
    if (polled != bus.nodes.end() && polled->address == address && polled->manager &&
        !polled->dead && other != station && other != without) {
      search.found = other;
      break;
    }
    ++search.empty;
  }
  return search;
}

std::vector<Member> members_of(const Bus& bus) {
  const auto lowest =
      std::ranges::find_if(bus.nodes, [](const Node& node) { return node.manager && !node.dead; });
  std::vector<Member> members;
  auto station = static_cast<int>(lowest - bus.nodes.begin());
  while (std::ranges::count(members, station, &Member::station) == 0) {
    const Search search = search_from(bus, station, bus.node(station).address);
    members.push_back({station, search.found.value_or(station), search.empty});
    station = members.back().successor;
  }
  // The lowest address makes the first token, but need not ever get it back.
  members.erase(members.begin(), std::ranges::find(members, station, &Member::station));
  return members;
}

IdleRotation idle_rotation(const Bus& bus) {
  IdleRotation rotation{};
  for (const Member& member : members_of(bus)) {
    const Node& node = bus.node(member.station);
    const Seconds poll = bus.poll_cost(node);
    if (member.successor == member.station) {
      return {poll, poll, poll};
    }
    const Seconds visit = node.usage_delay + bus.short_frame();
    rotation = {rotation.least + visit, rotation.mean + visit + member.poll_share() * poll,
                rotation.most + visit + (member.gap > 0 ? poll : Seconds{0})};
  }
  return rotation;
}

Stops stops_of(const Bus& bus, const std::vector<Member>& members, std::size_t index) {
  const Member& member = members[index];
  const Node& node = bus.node(member.station);
  const int before = member_before(members, index).station;
  const int lowest = members[index == 0 ? 1 : 0].station;
  const int address = bus.node(lowest).address;
  return {no_token_time + address * slot_time +
              search_time(bus, lowest, search_from(bus, lowest, address, member.station)),
          bus.node(before).usage_timeout + bus.poll_cost(bus.node(before)) +
              search_time(bus, before, search_from(bus, before, node.address, member.station)),
          node.usage_delay + search_time(bus, member.station, {member.successor, member.gap})};
}

int rotations_to_rejoin(const std::vector<Member>& members, std::size_t index) {
  return visits_between_sweeps + member_before(members, index).gap + 1;
}

}  // namespace fddisim::mstp
