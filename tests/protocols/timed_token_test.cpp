#include <algorithm>
#include <cmath>

#include "protocols/timed_token/formulas/bounds.hpp"
#include "support/random_macs.hpp"
#include "support/traces.hpp"

// The timed-token rules, in rings without faults.

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

/// A latency of 100 us, and frames of 200 us.
const std::string plain_mac = R"(
ring: {protocol: timed-token, stations: 4, fibre: 0 km, station_latency: 25 us, ttrt: 4 ms,
       token: 100 bit, frame_overhead: 0 byte}
traffic: {stations: 2, saturated: true, frame: 2500 byte}
)";

/// The frames of each visit in which a station captures the token.
std::vector<int> frames_in_visits(const Trace& trace, int station) {
  std::vector<int> visits;
  for (const RingEvent& event : trace.events) {
    if (event.station == station && event.kind == events::token_captured) {
      visits.push_back(0);
    } else if (event.station == station && event.kind == events::frame_sent) {
      ++visits.back();
    }
  }
  return visits;
}

TEST_CASE("an early token allows frames until THT runs out and a late one carries its lateness") {
  const Trace trace = trace_of({}, plain_mac, 12ms);
  const auto captures = events_of(trace, events::token_captured);
  // THT = 4000 - 100 us, which the twentieth frame overruns. The token is back 101 us late, and
  // TRT has run for those and one more rotation when the next token comes.
  CHECK(captures.at(0).time == 25us);
  CHECK(captures.at(0).span == 3900us);
  CHECK(captures.at(1).time == 25us + 1us + 4000us + 200us);
  CHECK(captures.at(1).span == 4000us - 101us - 100us);
  CHECK(frames_in_visits(trace, 1).at(0) == 20);
  CHECK(frames_in_visits(trace, 1).at(1) == 19);
}

TEST_CASE("a synchronous frame starts only if it fits into the allocation") {
  const auto visits = [](const std::string& allocation) {
    const Overrides changes{"traffic.class=sync", "ring.sync_allocation={2: " + allocation + "}"};
    std::vector<int> frames = frames_in_visits(trace_of(changes, plain_mac, 5ms), 1);
    frames.pop_back();  // the trace ends within this visit
    return frames;
  };
  CHECK(std::ranges::max(visits("599 us")) == 2);
  CHECK(std::ranges::min(visits("600 us")) == 3);
}

TEST_CASE("synchronous frames go first and freeze THT and a priority stops at its threshold") {
  const Trace trace = trace_of(
      {"ring.sync_allocation={2: 400 us}", "ring.thresholds={0: 1 ms, 5: 3 ms}", R"(traffic=[
        {name: low, stations: 2, saturated: true, frame: 2500 byte},
        {name: high, stations: 2, saturated: true, frame: 2500 byte, priority: 5},
        {name: sync, stations: 2, saturated: true, frame: 2500 byte, class: sync}])"},
      plain_mac, 3500us);
  std::string order;
  for (const RingEvent& frame : events_of(trace, events::frame_sent)) {
    order += "lhs"[frame.flow];
  }
  // THT falls from 3.9 ms to 2.9 ms, and then to 0.9 ms.
  CHECK(order == "sshhhhhllllllllll");
}

/// The longest that some successive rotations took, as a share of R4. Zhang and Burns take off what
/// one rotation in n + 1 cannot use; with whole frames, every station may fill that with an
/// overrun.
double nearest_to_r4(const TimedTokenRing& ring, const std::vector<Ticks>& arrivals) {
  Ticks overrun{0};
  for (const Flow& flow : ring.flows) {
    overrun = std::max(overrun, flow.access.synchronous ? Ticks{0} : flow.frame.max());
  }
  const Seconds ttrt = ring.ttrt();
  const Seconds fixed = ring.allocated() + ring.latency() + overrun + ring.size() * ring.token_time;
  const Seconds unused = std::max<Seconds>(ttrt - fixed - (ring.size() - 1) * overrun, Seconds{0});
  double nearest = 0;
  for (int rotations = 1; rotations <= 2 * ring.size() + 3; ++rotations) {
    const int whole_cycles = rotations / (ring.size() + 1);
    const Seconds bound = rotations * ttrt + fixed - whole_cycles * unused;
    for (std::size_t end = rotations; end < arrivals.size(); ++end) {
      nearest = std::max(nearest, (arrivals[end] - arrivals[end - rotations]) / bound);
    }
  }
  return nearest;
}

TEST_CASE("random legal rings hold R3 and R4 and never start a claim") {
  double nearest = 0;
  for (std::uint64_t seed = 0; seed < (sanitized ? 30 : 300); ++seed) {
    CAPTURE(seed);
    const TimedTokenRing ring = random_mac(seed);
    std::vector<std::vector<Ticks>> arrivals(ring.stations.size());
    int claims = 0;
    const Observer observer = [&](const RingEvent& event) {
      claims += event.kind == mac::events::claim_starts ? 1 : 0;
      if (event.kind == events::token_repeated || event.kind == events::token_captured) {
        arrivals[event.station].push_back(event.time);
      }
    };
    TracedRing running(model_of(ring), StreamKey(seed));
    running.watch(&observer);
    running.advance(Passes{200} * ring.size());
    CHECK(claims == 0);
    for (const std::vector<Ticks>& own : arrivals) {
      REQUIRE(own.size() == 200);
      CHECK((own.back() - own.front()) / 200 <= ring.ttrt());
      CHECK(std::ranges::adjacent_find(own, [&](Ticks one, Ticks next) {
              return next - one > 2 * ring.ttrt();
            }) == own.end());
      nearest = std::max(nearest, nearest_to_r4(ring, own));
    }
    REQUIRE(nearest <= 1);
  }
  CHECK(nearest > 0.95);
}

TEST_CASE("no synchronous frame waits longer than check guarantees") {
  double nearest = 0;
  for (std::uint64_t seed = 0; seed < (sanitized ? 200 : 1000); ++seed) {
    CAPTURE(seed);
    const TimedTokenRing ring = random_mac(seed);
    for (std::size_t flow = 0; flow < ring.flows.size(); ++flow) {
      const int losses = static_cast<int>(seed % 2);
      const std::optional<Seconds> bound = worst_wait(ring, flow, losses);
      const Observer observer = [&](const RingEvent& event) {
        if (event.kind == events::frame_sent && event.flow == flow) {
          nearest = std::max(nearest, event.wait / *bound);
        }
      };
      TracedRing running(model_of(ring), StreamKey(seed));
      running.watch(&observer);
      for (int round = 1; bound && round <= 10; ++round) {
        running.advance(1, losses > 0 ? std::optional(Probability(0.5)) : std::nullopt);
        while (running.now() < round * 100ms) {
          running.advance(7);
        }
      }
      REQUIRE(nearest <= 1);
    }
  }
  CHECK(nearest > 0.6);
}

TEST_CASE("the guarantee after a loss allows for the backlog of other stations") {
  const std::string busy_neighbour = R"(
ring: {protocol: timed-token, stations: 4, fibre: 1 km, ttrt: 12 ms, tvx: 10 ms,
       sync_allocation: {1: 440 us, 2: 10 us}}
traffic:
  - {class: sync, stations: 1, period: 1 ms, phase: 0.5 ms, frame: 500 byte}
  - {class: sync, stations: 2, period: 30 ms, phase: 0.1 ms, frame: 64 byte}
faults: {script: [{fault: token-loss, at: 0.1 ms, station: 1}]}
)";
  const Trace trace = trace_of({}, busy_neighbour, 12ms);
  const std::vector<RingEvent> frames = events_of(trace, events::frame_sent);
  const Ticks wait = std::ranges::find(frames, 1, &RingEvent::station)->wait;
  CHECK(wait > 10400us);  // the outage, and ten frames of station 1
  CHECK(wait <= worst_wait(description<TimedTokenModel>(trace.ring), 1, 1).value());
}

}  // namespace
}  // namespace fddisim::test
