#include <fmt/format.h>

#include "models/network/structure_function.hpp"
#include "support/random_macs.hpp"
#include "support/traces.hpp"

// Failing hardware under the timed-token protocol. The times are worked out on paper.

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

/// A hop takes 20 us. Only what the tests add is sent.
const std::string dual_ring = R"(
ring: {stations: 5, fibre: 0 km, station_latency: 20 us}
network: {topology: dual-ring}
traffic: {period: 9 s, phase: 8 s, frame: 100 byte}
)";
constexpr Ticks link_hop = 20us;
constexpr Ticks claim_frame = 32 * 80ns;

Trace play_on(const std::string& script, const Overrides& changes = {}) {
  return trace_of(changes + Overrides{"faults.script=[" + script + "]"}, dual_ring);
}

std::vector<std::pair<std::size_t, Ticks>> loops_of(const Trace& trace, const EventKind& kind) {
  std::vector<std::pair<std::size_t, Ticks>> loops;
  for (const RingEvent& event : events_of(trace, kind)) {
    loops.emplace_back(event.number, event.span);
  }
  return loops;
}

TEST_CASE(
    "a cut and a second cut and their repairs give the timeline that follows from the timers") {
  const Trace trace = play_on(R"({fault: cut, at: 10 ms, part: fibre 5 -> 1},
                                 {fault: cut, at: 50 ms, part: fibre 3 -> 2},
                                 {fault: repair, at: 100 ms, part: fibre 3 -> 2},
                                 {fault: repair, at: 300 ms, part: fibre 5 -> 1})");
  CHECK(moments_of(trace, mac::events::ring_halts) ==
        Timeline{{1, 10ms}, {1, 50ms}, {3, 200ms}, {1, 200ms}, {1, 400ms}});
  CHECK(moments_of(trace, mac::events::ring_wraps) ==
        Timeline{{1, 15ms}, {3, 55ms}, {1, 55ms}, {1, 204ms}});
  // A wrapped ring goes over each of its spans twice.
  CHECK(loops_of(trace, mac::events::ring_wraps) ==
        std::vector<std::pair<std::size_t, Ticks>>{{5, 160us}, {3, 80us}, {2, 40us}, {5, 160us}});
  CHECK(moments_of(trace, mac::events::ring_closes) == Timeline{{1, 404ms}});

  // Station 1 claims. Each next station reads that, and outbids it. Station 5's claim goes back to
  // 1, and each station that is claiming reads it before it yields.
  const Ticks first_win = 15ms + 4 * (link_hop + claim_frame) + 160us + 5 * claim_frame;
  const Timeline wins = moments_of(trace, mac::events::claim_won);
  CHECK(wins.at(0) == std::pair(5, first_win));
  CHECK(wins.at(1) == std::pair(2, 55ms + link_hop + claim_frame + 40us + 2 * claim_frame));
  CHECK(wins.at(2) == std::pair(5, 55ms + 2 * (link_hop + claim_frame) + 80us + 3 * claim_frame));
  CHECK(wins.size() == 5);
  CHECK(events_of(trace, events::ring_restored).at(0).span == first_win + 160us - 10ms);
  CHECK(count_of(trace, Counter::tvx_expiries) == 0);
}

TEST_CASE("a split ring delivers within its pieces and loses what would cross") {
  const Trace trace =
      trace_of({"faults.script=[{fault: cut, at: 0 ms, part: fibre 2 -> 3}, {fault: cut, at: 0 ms, "
                "part: fibre 5 -> 1}]",
                R"(traffic=[{stations: 1, to: 2, period: 10 ms, phase: 9 ms, frame: 100 byte},
                   {stations: 4, to: 2, period: 10 ms, phase: 9 ms, frame: 100 byte}])"},
               dual_ring, 100ms);
  CHECK(trace.accounts[0].delivered == 10);
  CHECK(trace.accounts[1].destroyed == 10);
}

TEST_CASE("a dead station is wrapped around and then bypassed if it has a bypass") {
  const std::string death = "{fault: fail, at: 1 ms, part: station 3}";
  CHECK(loops_of(play_on(death), mac::events::ring_wraps).at(0) ==
        std::pair(std::size_t{4}, Ticks(120us)));
  CHECK(events_of(play_on(death), mac::events::ring_closes).empty());
  const Trace bypassed =
      play_on(death, {"ring.bypass=true", "traffic={period: 10 ms, phase: 5 ms, frame: 9 byte}"});
  CHECK(moments_of(bypassed, mac::events::ring_closes) == Timeline{{1, 105ms}});
  CHECK(loops_of(bypassed, mac::events::ring_closes).at(0).second == 80us);
  CHECK(bypassed.accounts[0].dropped == 11);
}

TEST_CASE("a station switches over to its secondary and keeps its frames meanwhile") {
  const Overrides homing{
      "network={topology: dual-homing}",
      "traffic={stations: 2, to: 4, period: 1 s, phase: 20 ms, frame: 100 byte}"};
  const Trace trace = play_on("{fault: cut, at: 10 ms, part: drop_fibre 2 -> P1}", homing);
  CHECK(moments_of(trace, mac::events::station_left_out) == Timeline{{2, 15ms}});
  CHECK(moments_of(trace, mac::events::ring_halts) == Timeline{{1, 10ms}, {1, 110ms}});
  CHECK(events_of(trace, events::frame_sent).at(0).time > 114ms);
  CHECK(trace.accounts[0].delivered == 1);
  CHECK(events_of(play_on("{fault: cut, at: 1 ms, part: drop_fibre 2 -> S1}", homing),
                  mac::events::ring_halts)
            .empty());
  const Trace dead = play_on("{fault: fail, at: 1 ms, part: concentrator P1}", homing);
  CHECK(events_of(dead, mac::events::station_left_out).size() == 5);
  CHECK(events_of(dead, mac::events::ring_closes).at(0).number == 5);
}

TEST_CASE("a ring that collapses for good ends its trace with its frames as misses") {
  const Trace trace =
      trace_of({"ring.stations=2", "traffic={period: 1 ms, phase: 0 ms, frame: 9 byte}",
                "faults.script=[{fault: fail, at: 2.5 ms, station: 1}]"},
               dual_ring, 10s);
  CHECK_FALSE(trace.complete);
  CHECK(contains(trace.warnings.at(0), "collapsed for good"));
  CHECK(trace.until < 10ms);
  CHECK(trace.accounts[0].delivered == 6);
  CHECK(trace.accounts[0].dropped == trace.accounts[0].arrived - 6);
}

Overrides random_plant(Random& random) {
  const int pairs = 1 + random.below(3);
  return {fmt::format("ring.stations={}", pairs * (2 + random.below(2))),
          fmt::format("ring.bypass={}", random.below(2) == 0),
          random.below(2) == 0 ? "network={topology: dual-ring}"
                               : fmt::format("network={{topology: dual-homing, pairs: {}}}", pairs),
          "ring.t_max=20 ms", "traffic={load: 0.1, frame: 3000 byte}"};
}

TEST_CASE("a ring is in one piece just when the reliability models' graph is") {
  int broken = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Random random{StreamKey(seed)};
    const Plant plant = timed(point_of(random_plant(random), dual_ring)).plant.value();
    const network::Structure structure = structure_of(plant.hardware->topology);
    network::StructureFunction judge(structure);
    for (int draw = 0; draw < 30; ++draw) {
      Damage damage = plant.hardware->undamaged();
      std::vector<network::Copies> down(structure.components);
      for (int faults = random.below(5); faults > 0; --faults) {
        const int part = random.below(static_cast<int>(down.size()));
        down[part] = 1;
        damage[part] = true;
      }
      const bool split = (judge.broken(down) & 1U) != 0;
      CHECK(route_of(plant, settled_config(plant, damage)).in_one_piece() != split);
      broken += split ? 1 : 0;
    }
  }
  CHECK(broken > 500);
}

TEST_CASE("after any schedule of failures and faults the ring has one token again") {
  for (std::uint64_t seed = 0; seed < (sanitized ? 40 : 1000); ++seed) {
    CAPTURE(seed);
    Random random{StreamKey(seed)};
    Point point = point_of(random_plant(random), dual_ring);
    auto ring = description<TimedTokenModel>(point.ring);
    ring.faults.script = random_failures(*ring.plant->hardware, random);
    Ticks end = 700ms;
    for (ScriptedFault fault : random_script(ring.size(), random)) {
      end += fault.lasts /= 10;
      ring.faults.script.push_back(fault);
    }
    point.ring = model_of(ring);
    const Trace trace = trace_point(point, {end - 20ms, end});
    CHECK(one_token_circulates(trace, 20ms));
    check_accounts(trace);
  }
}

}  // namespace
}  // namespace fddisim::test
