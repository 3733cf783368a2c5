#include <fmt/format.h>

#include <algorithm>

#include "support/random_macs.hpp"
#include "support/traces.hpp"

// Faults in a timed-token ring, and how it recovers. The times are worked out on paper.

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

/// Idle for its first second.
const std::string idle_mac = R"(
ring: {protocol: timed-token, stations: 4, fibre: 20 km, ttrt: 8 ms, sync_allocation: 100 us}
traffic: {period: 2 s, phase: 1 s, frame: 472 byte}
)";
constexpr Ticks hop = 5 * 5085ns + 600ns;
constexpr Ticks lap = 4 * hop;
constexpr Ticks token_time = 880ns;
constexpr Ticks claim_time = 32 * 80ns;
constexpr Ticks tvx = 2500us;

Trace play(const std::string& script, const Overrides& changes = {}) {
  return trace_of(changes + Overrides{"faults.script=[" + script + "]"}, idle_mac);
}

// Station 3 loses the token. Station 4 has been without it for longest, and has the best bid. Each
// other station has started a worse claim by the time that 4's reaches it, and must read that
// first.
constexpr Ticks lost = 6 * hop;
constexpr Ticks detected = 3 * hop + token_time + tvx;
constexpr Ticks won = detected + lap + 4 * claim_time;

TEST_CASE("a scripted loss gives the timeline that follows from the timers") {
  const Trace trace = play("{fault: token-loss, token: 7}");
  CHECK(moments_of(trace, events::token_lost) == Timeline{{3, lost}});
  const Timeline expiries{
      {4, detected}, {1, detected + hop}, {2, detected + 2 * hop}, {3, detected + 3 * hop}};
  CHECK(moments_of(trace, mac::events::tvx_expires) == expiries);
  CHECK(moments_of(trace, mac::events::claim_starts) == expiries);
  CHECK(moments_of(trace, mac::events::claim_yields) ==
        Timeline{{1, detected + hop + claim_time},
                 {2, detected + 2 * (hop + claim_time)},
                 {3, detected + 3 * (hop + claim_time)}});
  CHECK(moments_of(trace, mac::events::claim_won) == Timeline{{4, won}});
  CHECK(moments_of(trace, mac::events::ttrt_adopted) ==
        Timeline{{4, won}, {1, won + hop}, {2, won + 2 * hop}, {3, won + 3 * hop}});
  CHECK(moments_of(trace, events::ring_restored) == Timeline{{4, won + lap}});
  CHECK(events_of(trace, events::ring_restored).at(0).span == won + lap - lost);
  CHECK(count_of(trace, Counter::tvx_expiries) == 4);
  CHECK(count_of(trace, Counter::ring_operational) == 4);
}

TEST_CASE("after a claim nobody may use the first rotation and only sync frames the second") {
  const Trace trace = play("{fault: token-loss, token: 7}", {R"(traffic=[
      {stations: 2, period: 1 s, phase: 1 ms, frame: 472 byte, class: sync},
      {stations: 1, period: 1 s, phase: 1 ms, frame: 472 byte}])"});
  CHECK(moments_of(trace, events::frame_sent) ==
        Timeline{{2, won + lap + 2 * hop + token_time},
                 {1, won + 2 * lap + hop + 40us + 2 * token_time}});
}

TEST_CASE("the shortest T_Req and then the highest address win wherever the token is lost") {
  const std::vector<std::pair<Overrides, int>> rings{
      {{}, 4},
      {{"ring.addresses=[7, 9, 3, 8]"}, 2},
      {{"ring.t_req={1: 5 ms}"}, 1},
      {{"ring.t_req={2: 5 ms, 3: 5 ms}", "ring.addresses=[9, 1, 2, 8]"}, 3}};
  for (const auto& [changes, winner] : rings) {
    for (int token = 1; token <= 4; ++token) {
      const Trace trace = play(fmt::format("{{fault: token-loss, token: {}}}", token), changes);
      const auto wins = events_of(trace, mac::events::claim_won);
      REQUIRE(wins.size() == 1);
      CHECK(wins[0].station + 1 == winner);
      for (const RingEvent& adopted : events_of(trace, mac::events::ttrt_adopted)) {
        CHECK(adopted.span == (winner % 2 == 1 ? 5ms : 8ms));
      }
    }
  }
}

TEST_CASE("with a TTRT far below TVX the second expiry of TRT detects the loss") {
  const Trace trace =
      play("{fault: token-loss, token: 7}", {"ring.ttrt=1 ms", "ring.sync_allocation=0 us"});
  CHECK(moments_of(trace, mac::events::trt_expires).at(0) == std::pair(4, 3 * hop + 2ms));
  CHECK(count_of(trace, Counter::tvx_expiries) == 0);
}

TEST_CASE("a corrupted claim frame costs one frame time") {
  const Trace trace =
      play("{fault: token-loss, token: 7}, {fault: claim-error, at: 1 ms, station: 4}");
  CHECK(moments_of(trace, mac::events::claim_won) == Timeline{{4, won + claim_time}});
}

TEST_CASE("a claim that cannot finish turns into a beacon from the station after the break") {
  const Trace trace = play("{fault: break, at: 0.1 ms, station: 1, for: 200 ms}");
  // The token that station 1 passes on at 4 hops never arrives; station 2 last had it at 1 hop.
  CHECK(moments_of(trace, mac::events::beacon_starts).at(0) ==
        std::pair(2, hop + token_time + tvx + 165ms));
  // When the link is mended, its own beacon is already there.
  CHECK(moments_of(trace, mac::events::claim_starts).at(4) == std::pair(2, 200100us + claim_time));
  CHECK(events_of(trace, mac::events::claim_won).size() == 1);
}

TEST_CASE("a dead holder stops the ring until it returns without its frames") {
  const Trace trace = play("{fault: holder-death, token: 2, for: 20 ms}",
                           {"traffic.period=10 ms", "traffic.phase=5 ms"});
  CHECK(moments_of(trace, events::station_returns) == Timeline{{2, hop + 20ms}});
  CHECK(events_of(trace, events::ring_restored).at(0).span > 20ms);
  CHECK(trace.accounts.at(0).dropped == 2);
}

TEST_CASE("a duplicate token is stripped by a station that is sending") {
  const Trace trace = play("{fault: duplicate-token, token: 2}",
                           {"traffic={stations: 3, period: 5 ms, phase: 1 ms, frame: 4000 byte}"});
  CHECK(events_of(trace, events::token_stripped).at(0).station == 2);
  CHECK(count_of(trace, Counter::claims_won) == 0);
}

TEST_CASE("a duplicate token that meets no sender is ended by a claim after T_Max") {
  const Trace trace = play("{fault: duplicate-token, token: 2}");
  CHECK(events_of(trace, mac::events::claim_starts).at(0).time == hop + 165ms);
  CHECK(count_of(trace, Counter::stripped_tokens) == 2);
}

TEST_CASE("after any schedule of faults the ring has one token and accounts for every frame") {
  FrameAccount total;
  std::int64_t beacons = 0;
  for (std::uint64_t seed = 0; seed < (sanitized ? 40 : 1000); ++seed) {
    CAPTURE(seed);
    Random random(StreamKey(seed) / 1);
    TimedTokenRing ring = random_mac(seed);
    ring.faults.script = random_script(ring.size(), random);
    Point point;
    point.ring = model_of(ring);
    point.seed = seed;
    Ticks end = 200ms + 2 * ring.t_max;
    for (const ScriptedFault& fault : ring.faults.script) {
      end += fault.lasts;
    }
    const Trace trace = trace_point(point, {end - 50ms, end});
    CHECK(one_token_circulates(trace, 40ms));
    // One station has every token in turn, so there it shows only in their number.
    CHECK(1 + count_of(trace, Counter::duplicate_tokens) + count_of(trace, Counter::claims_won) -
              count_of(trace, Counter::token_losses) - count_of(trace, Counter::holder_deaths) -
              count_of(trace, Counter::stripped_tokens) ==
          1);
    check_accounts(trace);
    for (const FrameAccount& own : trace.accounts) {
      total.dropped += own.dropped;
      total.destroyed += own.destroyed;
    }
    beacons += count_of(trace, Counter::beacons);
  }
  CHECK(total.dropped > 0);
  CHECK(total.destroyed > 0);
  CHECK(beacons > 0);
}

}  // namespace
}  // namespace fddisim::test
