#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/jain.hpp"
#include "support/traces.hpp"

// Timed-token rings in which every station always has data to send.

namespace fddisim::test {
namespace {

TimedTokenRing saturated_mac(const SaturatedRing& row, int frame_bytes, int token_bytes) {
  return timed(point_of(
      {}, fmt::format("ring: {{protocol: timed-token, stations: {}, fibre: {} km, ttrt: {} ms, "
                      "station_latency: 1 us, token: {} byte, tvx: 5 ms}}\n"
                      "traffic: {{saturated: true, frame: {} byte}}",
                      row.macs, row.fibre_km, row.ttrt_ms, token_bytes, frame_bytes)));
}

struct Performance {
  double efficiency;
  Ticks access_delay;
};

Performance simulate_rotations(const TimedTokenRing& ring, int rotations) {
  const MacLayout layout(ring);
  Tally tally(layout.columns.count(), 1);
  MacRing(layout, StreamKey(1), Losses::random, Start::at_zero)
      .advance(Passes{rotations} * ring.size(), TallyRow(tally, 0));
  return {tally[Columns::busy][0] / tally[Columns::time][0], tally.peaks.access_delay};
}

/// Rules 1 to 3 and 5, and nothing else.
Performance follow_the_rules(const TimedTokenRing& ring, int rotations) {
  const Ticks frame = ring.flows[0].frame.max();
  std::vector<Ticks> expiry;
  for (Ticks seen = -ring.latency(); const TimedTokenRing::Station& station : ring.stations) {
    expiry.push_back(seen + ring.ttrt());
    seen += station.hop;
  }
  std::vector<Ticks> released(expiry.size());
  Ticks now{0};
  Ticks busy{0};
  Ticks longest{0};
  for (int pass = 0; pass < rotations * ring.size(); ++pass) {
    const int at = pass % ring.size();
    now += pass > 0 ? ring.stations[(pass - 1) % ring.size()].hop : Ticks{0};
    const Ticks holding = expiry[at] - now;
    expiry[at] = std::min(expiry[at], now) + ring.ttrt();
    if (holding > Ticks{0}) {
      longest = std::max(longest, now + ring.token_time - released[at]);
      const Ticks sent = (holding + frame - Ticks{1}) / frame * frame;
      busy += sent;
      released[at] = now += ring.token_time + sent;
    }
  }
  return {Seconds(busy) / now, longest};
}

// R1 takes it that data can be divided at will, and that a capture costs nothing.
TEST_CASE("saturated rings reproduce R1") {
  for (const SaturatedRing& row : jain_rings) {
    INFO(row.macs, " stations, TTRT ", row.ttrt_ms);
    TimedTokenRing ring = saturated_mac(row, 100, 0);
    ring.flows[0].frame = Distribution::constant((ring.ttrt() - ring.latency()) / 100);
    const Performance found = simulate_rotations(ring, 2 * (row.macs + 1));
    CHECK(100 * found.efficiency == near(row.efficiency_percent, 1e-4));
    CHECK(in_seconds(found.access_delay) == near(row.max_access_delay_ms / 1000, 2e-5));
  }
}

TEST_CASE("with whole frames the typical ring and the example reproduce R2") {
  for (const SaturatedRing& row : {jain_rings[0], jain_rings[1], jain_rings[18]}) {
    // Long frames split the holding time among all stations, each of which would add a token time.
    for (const auto& sizes : {std::pair(100, 11), std::pair(100, 0), std::pair(4472, 0)}) {
      const int bytes = sizes.first;
      INFO(row.macs, " stations, TTRT ", row.ttrt_ms, ", bytes ", bytes);
      const double n = row.macs;
      const double latency = row.fibre_km * 5.085e-3 + n * 1e-3;
      const double frame = (bytes + 28) * 80e-6;
      const double held = std::ceil((row.ttrt_ms - latency) / frame) * frame;
      const Performance found = simulate_rotations(saturated_mac(row, bytes, sizes.second), 1000);
      CHECK(std::abs(found.efficiency - n * held / (n * (held + latency) + latency)) < 0.002);
      CHECK(in_seconds(found.access_delay) ==
            near(((n - 1) * (held + latency) + 2 * latency) / 1000, 0.01));
    }
  }
}

TEST_CASE("a saturated ring does just what the rules say even where R2 does not hold") {
  for (const int row : {1, 7, 18}) {
    for (const int bytes : {500, 4472}) {
      const TimedTokenRing ring = saturated_mac(jain_rings.at(row), bytes, 11);
      const Performance found = simulate_rotations(ring, 1000);
      const Performance expected = follow_the_rules(ring, 1000);
      CHECK(found.efficiency == near(expected.efficiency));
      CHECK(found.access_delay == expected.access_delay);
    }
  }
}

}  // namespace
}  // namespace fddisim::test
