#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include "sim/time.hpp"

namespace fddisim {

/// A kind of event, with all that a trace needs to show it. Each kind is one constant: those below,
/// or a protocol's own. Kinds are compared by address.
struct EventKind {
  /// What the event does to the token's line in the timeline.
  enum class Token : std::uint8_t { unaffected, arrives, released, issued, gone };
  /// What the station puts on its link, for a pcap file.
  enum class Sends : std::uint8_t { nothing, token, claim, beacon, data };

  /// The name in JSON.
  std::string_view name;
  /// The rest of a sentence that starts with the station. It may hold {span}, {wait}, {peer},
  /// {number}, {flow}, {part}, {to} (the destination), {fate} and {note} (TraceStyle::token_note).
  /// If it is empty, the event is only for TraceStyle::packet.
  std::string_view text;
  Token token = Token::unaffected;
  /// The style of the dot that marks it in the timeline, such as "fault"; empty for no dot.
  std::string_view dot = {};
  Sends sends = Sends::nothing;
  /// If set, the event ends the station's bar in the timeline. Unless it is empty, a bar of this
  /// style starts.
  std::optional<std::string_view> bar = {};
  /// The style of a bar in the timeline that lasts for the event's span; empty for none.
  std::string_view span_bar = {};
  /// The name in JSON of the event's number, if that is not a count of stations.
  std::string_view number_name = {};

  friend bool operator==(const EventKind& one, const EventKind& other) { return &one == &other; }
};

/// The events that any protocol may have.
namespace events {

using enum EventKind::Token;
using Sends = EventKind::Sends;

inline constexpr EventKind token_repeated{"token_repeated", "lets the token pass{note}", arrives,
                                          "", Sends::token},
    token_captured{"token_captured", "captures the token{note}", arrives},
    token_released{"token_released", "passes the token on", released, "", Sends::token},
    token_lost{"token_lost", "FAULT: the token is lost on its way to station {peer}", gone,
               "fault"},
    token_duplicated{"token_duplicated", "FAULT: issues a second token", unaffected, "fault",
                     Sends::token},
    token_stripped{"token_stripped", "takes a token off the ring", gone, "fault"},
    frame_arrives{"frame_arrives", "queues a frame of {flow}", unaffected, "arrival"},
    frame_sent{"frame_sent", "sends a frame of {flow}{to} for {span}, after a wait of {wait}",
               unaffected, "", Sends::data},
    frame_answered{"frame_answered",
                   "has the reply to its request of {flow}{to}, {wait} after queueing it"},
    frame_failed{"frame_failed", "gives up its request of {flow}{to}, {wait} after queueing it"},
    frame_dropped{"frame_dropped", "drops a frame of {flow}"},
    frame_destroyed{"frame_destroyed", "FAULT: its frame of {flow} is corrupted on its way",
                    unaffected, "fault"},
    ring_restored{"ring_restored", "the ring is back, after an outage of {span}"},
    station_dies{"station_dies", "FAULT: dies with the token", gone, "fault"},
    station_returns{"station_returns", "comes back"},
    link_breaks{"link_breaks", "FAULT: the link to station {peer} breaks", unaffected, "fault"},
    link_mended{"link_mended", "the link to station {peer} is mended"},
    part_fails{"part_fails", "FAULT: {part} fails", gone},
    part_repaired{"part_repaired", "{part} is repaired", gone};

}  // namespace events

/// Something that a running ring tells an observer. The text of its kind shows what `span`, `peer`
/// and `number` mean. An event about a part has no station, and `number` is the part.
struct RingEvent {
  static constexpr int nobody = -1;

  std::reference_wrapper<const EventKind> kind;
  Ticks time;
  int station;
  Ticks span{0};
  int peer = nobody;
  /// For an event about a frame: its flow, and how long it has waited.
  std::size_t flow = 0;
  Ticks wait{0};
  /// The frame will never reach its destination.
  bool fatal = false;
  std::size_t number = 0;
  /// For a frame that is sent: what counts against its deadlines besides its wait.
  Ticks transit{0};
  /// The frame is a request, so `frame_answered` or `frame_failed` will tell its fate.
  bool awaits_reply = false;
};

/// Receives events as a ring learns of them, which for a dropped frame may be after the fact.
using Observer = std::function<void(const RingEvent&)>;

}  // namespace fddisim
