#include "report/trace/event_text.hpp"

#include <fmt/format.h>

#include <array>

#include "analysis/wording.hpp"

namespace fddisim::report {
namespace {

struct Phrase {
  std::string_view name;
  std::string_view text;
};

/// In the order of RingEvent::Kind.
constexpr auto phrases = std::to_array<Phrase>({
    {"token_repeated", "lets the token pass{credit}"},
    {"token_captured", "captures the token{credit}"},
    {"token_released", "passes the token on"},
    {"token_lost", "FAULT: the token is lost on its way to station {peer}"},
    {"token_duplicated", "FAULT: issues a second token"},
    {"token_stripped", "takes a token off the ring"},
    {"frame_arrives", "queues a frame of {flow}"},
    {"frame_sent", "sends a frame of {flow}{to} for {span}, after a wait of {wait}"},
    {"frame_dropped", "drops a frame of {flow}"},
    {"frame_corrupted",
     "FAULT: station {peer}'s frame of {flow} will be corrupted on the link from here{fate}"},
    {"frame_stripped", "station {peer}'s frame of {flow} ends here{fate}"},
    {"tvx_expires", "TVX runs out"},
    {"trt_expires", "TRT runs out with the token still missing"},
    {"claim_starts", "claims, with a bid of {span}"},
    {"claim_yields", "repeats the better claim of station {peer}"},
    {"claim_corrupted",
     "FAULT: the claim of station {peer} is corrupted on the link from here for {span}"},
    {"claim_won", "gets its own claim back, and issues a token"},
    {"beacon_starts", "has claimed for T_Max, and beacons"},
    {"beacon_yields", "repeats the beacon of station {peer}"},
    {"ttrt_adopted", "adopts a TTRT of {span}, and may not use this token"},
    {"ring_restored", "the ring is back, after an outage of {span}"},
    {"station_dies", "FAULT: dies with the token"},
    {"station_returns", "comes back"},
    {"link_breaks", "FAULT: the link to station {peer} breaks"},
    {"link_mended", "the link to station {peer} is mended"},
    {"part_fails", "FAULT: {part} fails"},
    {"part_repaired", "{part} is repaired"},
    {"ring_halts", "its ring halts, to be scrubbed and reconfigured"},
    {"ring_wraps", "its ring is wrapped, with {number} stations and a latency of {span}"},
    {"ring_closes", "its ring is closed, with {number} stations and a latency of {span}"},
    {"station_left_out", "is on no ring"},
    {"frame_undeliverable", "station {peer} is out of reach of this frame of {flow}"},
    {"token_replaced", "has waited for MFCT as the monitor, and issues a new token"},
    {"token_freed", "as the monitor, frees the token of station {peer}'s data"},
    {"frame_lost", "its frame of {flow} has not reached its destination"},
    {"copy_lost", "FAULT: a copy of what it sends is lost"},
    {"copy_delayed", "FAULT: a copy of its token is delayed by {span}"},
    {"ballot_sent", "stands for monitor, and sends a ballot"},
    {"ballot_forwarded", "forwards the ballot of station {peer}"},
    {"election_won", "gets its own ballot back, and issues a token as the monitor"},
    {"monitor_resigns", "is no longer the monitor"},
    {"shortcut_made", "FAULT: is skipped by one of its two nodes"},
    {"shortcut_mended", "is served by both nodes again"},
    {"alarm_raised", "ALARM: two copies have passed different stations last"},
    {"alarm_cleared", "clears its alarm"},
});
static_assert(phrases.size() == static_cast<std::size_t>(RingEvent::Kind::alarm_cleared) + 1);

const Phrase& phrase_of(RingEvent::Kind kind) { return phrases.at(static_cast<std::size_t>(kind)); }

}  // namespace

std::string_view name_of(RingEvent::Kind kind) { return phrase_of(kind).name; }

std::string part_of(const Trace& trace, const RingEvent& event) {
  return event.station == RingEvent::nobody ? hardware_of(trace.ring)->name_of(event.number) : "";
}

std::string event_text(const Trace& trace, const RingEvent& event) {
  std::string credit;
  if (std::holds_alternative<TimedTokenRing>(trace.ring)) {
    credit = event.span > Ticks{0} ? ", early by " + duration_text(event.span) : ", late";
  } else if (event.peer != RingEvent::nobody) {
    credit = fmt::format(", with data from station {}", event.peer + 1);
  }
  const std::string text = fmt::format(
      fmt::runtime(phrase_of(event.kind).text), fmt::arg("credit", credit),
      fmt::arg("part", part_of(trace, event)), fmt::arg("number", event.number),
      fmt::arg("peer", event.peer + 1), fmt::arg("span", duration_text(event.span)),
      fmt::arg("wait", duration_text(event.wait)),
      fmt::arg("flow", flows_of(trace.ring)[event.flow].name),
      fmt::arg("to", event.peer != RingEvent::nobody ? fmt::format(" to station {}", event.peer + 1)
                                                     : ""),
      fmt::arg("fate",
               event.fatal ? ", short of its destination" : ", which changes nothing for it"));
  return trace.misses(event) ? text + ": MISS" : text;
}

std::string title_of(const Trace& trace) {
  return fmt::format("A {} ring of {} stations, from {} to {}",
                     protocol_names.at(trace.ring.index()), stations_of(trace.ring),
                     duration_text(trace.from, 7), duration_text(trace.until, 7));
}

}  // namespace fddisim::report
