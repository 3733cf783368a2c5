#pragma once

#include <array>
#include <cstddef>

#include "models/ring_event.hpp"
#include "models/tally.hpp"
#include "protocols/mstp/wire/frame.hpp"

// What a bus tells an observer, and what it counts.

namespace fddisim::mstp {

namespace events {

using namespace fddisim::events;

inline constexpr EventKind token_passed_again{"token_passed_again",
                                              "hears nothing, and repeats the token{to}", released},
    poll{.name = "poll",
         .text = "polls address {number}",
         .span_bar = "claim",
         .number_name = "address"},
    poll_answered{
        .name = "poll_answered", .text = "answers the poll of station {peer}", .span_bar = "claim"},
    search_starts{"search_starts", "searches for a successor", gone},
    token_made{"token_made", "makes a new token after a silence of {span}", issued},
    sole_manager{"sole_manager", "finds no other manager, and keeps the token", issued},
    token_dropped{"token_dropped", "drops the token, as another node is sending", gone, "fault"},
    request_repeated{
        .name = "request_repeated", .text = "repeats a request of {flow}{to}", .span_bar = "async"},
    reply_sent{
        .name = "reply_sent", .text = "sends a reply of {flow}{to} for {span}", .span_bar = "sync"},
    reply_postponed{
        .name = "reply_postponed", .text = "postpones its reply of {flow}{to}", .span_bar = "sync"},
    reply_timed_out{"reply_timed_out", "stops waiting for the reply after {span}"},
    damage{"damage", "FAULT: its frame is damaged", unaffected, "fault"},
    collision{"collision", "FAULT: its frame collides with that of station {peer}", unaffected,
              "fault"},
    node_dies{"node_dies", "FAULT: goes off", unaffected, "fault"},
    node_starts{"node_starts", "powers up"},
    node_slows{"node_slows", "FAULT: slows down to a usage delay of {span}", unaffected, "fault"},
    node_speeds_up{"node_speeds_up", "is back at its usual speed"},
    duplicate_starts{"duplicate_starts", "FAULT: a second node takes its address", unaffected,
                     "fault"},
    duplicate_leaves{"duplicate_leaves", "has its address to itself again"},
    /// A frame has ended, at the event's time. `number` is a Packet.
    packet{"packet", ""};

}  // namespace events

/// What a trace needs to make up the octets of a frame, besides its sender and its length.
struct Packet {
  FrameType type;
  std::uint8_t destination;
  std::uint8_t invoke_id;
  bool is_reply;
  /// The first damaged octet, counted from 1; 0 if there is none.
  std::uint32_t damaged_octet;
};
static_assert(sizeof(Packet) == sizeof(std::size_t));

enum class Counter : std::size_t {
  damaged_frames,
  collisions,
  deaths,
  token_repeats,
  searches,
  new_tokens,
  dropped_tokens,
  requests,
  repeats,
  postponed,
  reply_timeouts,
  answered,
  failed
};

inline constexpr auto counter_names = std::to_array<CounterName>({{"faults", "damaged_frames"},
                                                                  {"faults", "collisions"},
                                                                  {"faults", "deaths"},
                                                                  {"recovery", "token_repeats"},
                                                                  {"recovery", "searches"},
                                                                  {"recovery", "new_tokens"},
                                                                  {"recovery", "dropped_tokens"},
                                                                  {"requests", "requests"},
                                                                  {"requests", "repeats"},
                                                                  {"requests", "postponed"},
                                                                  {"requests", "reply_timeouts"},
                                                                  {"requests", "answered"},
                                                                  {"requests", "failed"}});

}  // namespace fddisim::mstp
