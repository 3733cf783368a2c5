#pragma once

#include <map>
#include <string>
#include <vector>

#include "models/faults.hpp"
#include "models/traffic.hpp"
#include "protocols/mstp/wire/frame.hpp"

// A BACnet MS/TP bus as its file describes it. docs/mstp.md explains the terms.

namespace fddisim::mstp {

/// A manager polls the addresses before its successor once its token count has got this far: Npoll
/// of the standard, less one.
inline constexpr int visits_between_sweeps = 49;
/// A node makes a new token after a silence of Tno_token, plus Tslot for each address below its
/// own.
inline constexpr Ticks no_token_time = std::chrono::milliseconds(500);
inline constexpr Ticks slot_time = std::chrono::milliseconds(10);

struct Node {
  int address;
  /// A subordinate only answers requests.
  bool manager;
  int max_manager;
  int max_info_frames;
  /// d: the silence before each frame that it starts after having heard or sent one.
  Ticks usage_delay;
  /// W: how long it waits for a token to be used, or for a poll to be answered.
  Ticks usage_timeout;
  /// From the end of a request until it has the reply ready.
  Distribution reply_delay;
  /// If a reply is not ready by then, it sends "reply postponed".
  Ticks postpone_after;
  Ticks reply_timeout;
  Ticks apdu_timeout;
  int apdu_retries;
  /// It is off throughout.
  bool dead = false;
  /// A second node has its address throughout.
  bool duplicated = false;

  /// The address that it polls after this one.
  [[nodiscard]] int after(int polled) const { return polled >= max_manager ? 0 : polled + 1; }
  /// The age at which its application gives a request up.
  [[nodiscard]] Ticks patience() const { return (apdu_retries + 1) * apdu_timeout; }
};

/// The kinds of scripted and random fault that only this protocol has. A failure and a repair name
/// a node by `station`.
namespace fault {
/// A token and its repeat are both damaged.
inline constexpr ScriptedFault::Kind two_tokens_lost = ScriptedFault::own_kind(0);
/// The node is off until then.
inline constexpr ScriptedFault::Kind join = ScriptedFault::own_kind(1);
/// For some time, the node's usage delay is `Bus::slow_delays[part]`.
inline constexpr ScriptedFault::Kind slow = ScriptedFault::own_kind(2);
inline constexpr ScriptedFault::Kind duplicate_address = ScriptedFault::own_kind(3);
/// All nodes start afresh.
inline constexpr ScriptedFault::Kind power_up = ScriptedFault::own_kind(4);
// The ends of those faults that last.
inline constexpr ScriptedFault::Kind no_longer_slow = ScriptedFault::own_kind(5);
inline constexpr ScriptedFault::Kind duplicate_leaves = ScriptedFault::own_kind(6);
}  // namespace fault

struct Bus {
  /// The time of an octet with its start and stop bits.
  Seconds octet;
  /// In rising order of address. Their indices are the stations.
  std::vector<Node> nodes = {};
  std::vector<Flow> flows = {};
  /// The time on the wire of a reply, by the name of each flow whose frames are requests.
  std::map<std::string, Distribution> replies = {};

  Probability bit_error = {};
  /// The chance that something other than a bit error damages a token.
  Probability token_error = {};
  /// The chances, for each token pass, that the next holder dies, and that any one node does.
  Probability holder_death = {};
  Probability node_death = {};
  Ticks downtime{0};
  std::vector<ScriptedFault> script = {};
  std::vector<Ticks> slow_delays = {};

  [[nodiscard]] int size() const { return static_cast<int>(nodes.size()); }
  [[nodiscard]] const Node& node(int station) const {
    return nodes[static_cast<std::size_t>(station)];
  }
  [[nodiscard]] Ticks time_of(double octets) const { return nearest_tick(octets * octet); }
  /// F: the time of a token, a poll, its reply, or "reply postponed".
  [[nodiscard]] Ticks short_frame() const { return time_of(wire::header_octets); }
  [[nodiscard]] Ticks turnaround() const {
    return time_of(static_cast<double>(wire::turnaround_bits) / wire::octet_bits);
  }
  /// E: the time that an unanswered poll, or a repeated token, costs this node.
  [[nodiscard]] Ticks poll_cost(const Node& own) const { return short_frame() + own.usage_timeout; }
  /// Whether the first octet of one node's frame comes before the other has stopped waiting for it.
  [[nodiscard]] bool in_time(Ticks usage_delay, const Node& waiting) const {
    return usage_delay + time_of(1) <= waiting.usage_timeout;
  }

  /// Null if the flow's frames are no requests.
  [[nodiscard]] const Distribution* reply_to(const Flow& flow) const {
    const auto found = replies.find(flow.name);
    return found != replies.end() ? &found->second : nullptr;
  }
  /// The age at which the last of a flow's sources gives a request up.
  [[nodiscard]] Ticks patience_of(const Flow& flow) const;
  /// The bus as a trace starts with it: the nodes that its script lets join are dead.
  [[nodiscard]] Bus before_joins() const;
  /// The stations that a source's frames go to in turn. Empty if they are broadcast.
  [[nodiscard]] std::vector<int> destinations(const Flow& flow, int source) const;

  /// The chance that a bit error strikes a frame of this length.
  [[nodiscard]] double error_chance(Seconds length) const;
  /// The chance that a token is damaged, for either reason.
  [[nodiscard]] double token_damage() const;
  /// The chance that a pass has a fault that estimators can force: a damaged token, or a death.
  [[nodiscard]] Probability fault_chance() const {
    return Probability(token_damage() + holder_death.value() + node_death.value());
  }
};

inline bool has_live_manager(const Bus& bus) {
  return std::ranges::any_of(bus.nodes,
                             [](const Node& node) { return node.manager && !node.dead; });
}

}  // namespace fddisim::mstp
