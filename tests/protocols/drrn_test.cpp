#include <fmt/format.h>

#include <set>

#include "support/random_macs.hpp"
#include "support/traces.hpp"

// The protocol of the double ring with redundant nodes.

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;
using Counted = drrn::Counter;

const std::string small_drrn = R"(
ring: {protocol: drrn, stations: 6, fibre: 6 km, mfct: 400 us}
network: {topology: drrn, modules: 3}
traffic: {load: 0.2, frame: 1000 byte}
)";
constexpr Ticks mfct = 400us;

Trace play_drrn(const std::string& script, const Overrides& changes = {}) {
  return trace_of(changes + Overrides{"faults.script=[" + script + "]"}, small_drrn, 30ms);
}

/// The stations that have become the monitor and not resigned, after the first.
std::set<int> monitors_of(const Trace& trace) {
  std::set<int> monitors{0};
  for (const RingEvent& event : trace.events) {
    if (event.kind == drrn::events::election_won || event.kind == events::token_duplicated) {
      monitors.insert(event.station);
    } else if (event.kind == drrn::events::monitor_resigns || event.kind == events::station_dies) {
      monitors.erase(event.station);
    } else if (event.kind == events::part_fails) {
      monitors.erase(static_cast<int>(event.number - trace.ring->hardware()->part_of(0)));
    }
  }
  return monitors;
}

void check_settled(const Trace& trace) {
  CHECK(one_token_circulates(trace, 5ms));
  CHECK(monitors_of(trace).size() == 1);
  check_accounts(trace);
}

void check_undisturbed(const Trace& trace) {
  CHECK(one_token_circulates(trace, trace.until));
  CHECK(count_of(trace, Counted::ballots) == 0);
  CHECK(count_of(trace, Counted::replaced_tokens) == 0);
  CHECK(trace.accounts[0].destroyed + trace.accounts[0].dropped == 0);
  CHECK(trace.accounts[0].delivered > 30);
}

TEST_CASE("without faults a DRRN has one token that each station forwards once in a lap") {
  check_undisturbed(trace_of({}, small_drrn, 50ms));
  check_undisturbed(
      trace_of({"ring.forwarding=store-and-forward", "ring.mfct=auto", "traffic.load=0.1"},
               small_drrn, 50ms));
}

TEST_CASE("stations that start together elect the smallest address and hold no further election") {
  std::string restarts;
  for (int station = 1; station <= 6; ++station) {
    restarts += fmt::format("{{fault: fail, at: 1 ms, station: {}, for: 1 ms}},", station);
  }
  const Trace trace = play_drrn(restarts);
  CHECK(moments_of(trace, drrn::events::ballot_sent).back().second == 2ms + 5 * mfct / 2);
  CHECK(count_of(trace, Counted::elections_won) == 1);
  CHECK(monitors_of(trace) == std::set{0});
  check_settled(trace);
}

TEST_CASE("losing one copy or one node of each module loses no data and causes no election") {
  std::string copies;
  for (int pass = 1; pass < 500; ++pass) {
    copies += fmt::format("{{fault: frame-error, token: {}}},", pass);
  }
  check_undisturbed(play_drrn(copies));
  check_undisturbed(
      play_drrn(R"({fault: fail, at: 1 ms, part: node 1}, {fault: fail, at: 2 ms, part: node 4},
                                 {fault: fail, at: 3 ms, part: node 5})"));
}

TEST_CASE("the monitor replaces a lost token within MFCT and without an election") {
  for (int pass = 20; pass < 40; ++pass) {
    const Trace trace =
        play_drrn(fmt::format("{{fault: token-loss, token: {}}}", pass), {"traffic.load=0.01"});
    const Ticks outage = events_of(trace, drrn::events::token_replaced).at(0).time -
                         events_of(trace, events::token_lost).at(0).time;
    CHECK(outage <= mfct);
    CHECK(outage > mfct / 2);
    CHECK(count_of(trace, Counted::ballots) == 0);
    check_settled(trace);
  }
  // With one time-out for all, as in the paper, a station before the monitor gets in first.
  CHECK(count_of(play_drrn("{fault: token-loss, at: 1 ms, station: 1}", {"ring.patience=1"}),
                 Counted::ballots) > 0);
}

TEST_CASE("a DRRN settles after a dead monitor and ownerless ballots and very late copies") {
  const Trace dead = play_drrn("{fault: holder-death, at: 1 ms, station: 1, for: 5 ms}");
  CHECK(count_of(dead, Counted::elections_won) == 1);
  check_settled(dead);
  const Trace ownerless =
      play_drrn(R"({fault: claim, at: 1 ms, station: 2}, {fault: claim, at: 1 ms, station: 5},
      {fault: fail, at: 1.001 ms, station: 2, for: 9 ms}, {fault: fail, at: 1.001 ms, station: 5, for: 9 ms})");
  CHECK(events_of(ownerless, drrn::events::election_won).at(0).time < 3ms);
  check_settled(ownerless);
  for (const std::string delay : {"35 us", "100 us", "5 ms"}) {
    check_settled(play_drrn("{fault: late-copy, at: 1 ms, station: 3, for: " + delay + "}"));
  }
  const Trace twins = play_drrn("{fault: duplicate-token, at: 1 ms}");
  CHECK(count_of(twins, Counted::dropped_tokens) > 0);
  check_settled(twins);
}

TEST_CASE("the monitor frees the token of a sender that has died") {
  const Trace trace = play_drrn("{fault: fail, at: 1.06 ms, station: 4, for: 9 ms}",
                                {"traffic={stations: 4, to: 5, saturated: true, frame: 9 byte}",
                                 "ring.fibre=300 km", "ring.mfct=auto"});
  CHECK(moments_of(trace, drrn::events::token_freed).size() == 1);
  CHECK(count_of(trace, Counted::replaced_tokens) == 0);
}

TEST_CASE("an unpaired shortcut raises the alarm at the next station and a death does not") {
  for (const int skipped : {2, 3, 4, 6}) {
    const std::string script =
        fmt::format("{{fault: shortcut, at: 1 ms, station: {}, for: 9 ms}}", skipped);
    const Trace trace = play_drrn(script);
    const Timeline alarms = moments_of(trace, drrn::events::alarm_raised);
    REQUIRE(alarms.size() == 1);
    CHECK(alarms[0].first == skipped % 6 + 1);
    for (const RingEvent& frame : events_of(trace, events::frame_sent)) {
      CHECK((frame.time < 3ms || frame.time > 10ms || frame.station != skipped % 6));
    }
    check_settled(trace);
    CHECK(count_of(play_drrn(script, {"ring.alarm=report"}), Counted::ballots) == 0);
    CHECK(count_of(
              play_drrn(fmt::format("{{fault: fail, at: 1 ms, station: {}, for: 9 ms}}", skipped)),
              Counted::alarms) == 0);
  }
}

TEST_CASE("a token completes laps as often as the criterion relay says") {
  const Point point = point_of({"ring.stations=4", "network.modules=4"}, small_drrn);
  const drrn::Layout layout(description<DrrnModel>(point.ring));
  const int runs = sanitized ? 1000 : 10'000;
  Random random{StreamKey(1)};
  int lapping = 0;
  for (int run = 0; run < runs; ++run) {
    Damage damage = layout.ring.hardware->undamaged();
    for (Part part = 0; part < layout.ring.hardware->part_of(0); ++part) {
      damage[part] = random.uniform() < 0.1;
    }
    Tally tally(layout.columns.count(), 1);
    RunningDrrn ring(layout, StreamKey(run), Losses::random, Start::anywhere, damage);
    ring.advance(20, TallyRow(tally, 0));
    const bool laps =
        tally[layout.columns.own(static_cast<std::size_t>(Counted::replaced_tokens))][0] == 0;
    REQUIRE(laps == ring.carries_frames());
    lapping += laps ? 1 : 0;
  }
  // By Malinowski's matrices with live stations, for every node and link at 0.9.
  constexpr double relay = 0.936769864850;
  CHECK(std::abs(lapping - runs * relay) < 4 * std::sqrt(runs * relay * (1 - relay)));
}

TEST_CASE("after any schedule of faults a DRRN has one monitor and one token") {
  using Kind = ScriptedFault::Kind;
  std::int64_t elections = 0;
  for (std::uint64_t seed = 0; seed < (sanitized ? 40 : 1000); ++seed) {
    CAPTURE(seed);
    Random random{StreamKey(seed)};
    Point point = point_of({fmt::format("ring.stations={}", 2 + random.below(7)),
                            fmt::format("network.modules={}", 2 + random.below(4)),
                            fmt::format("ring.alarm={}", seed % 3 == 0 ? "report" : "halt"),
                            fmt::format("seed={}", seed)},
                           small_drrn);
    auto ring = description<DrrnModel>(point.ring);
    std::vector<ScriptedFault>& script = ring.faults.script =
        random_failures(*ring.hardware, random);
    for (ScriptedFault fault : random_script(ring.size(), random)) {
      const Kind own = random.below(2) == 0 ? drrn::shortcut : drrn::late_copy;
      fault.kind = fault.kind == Kind::link_break ? own : fault.kind;
      script.push_back(fault);
    }
    Ticks end = 30ms;
    for (ScriptedFault& fault : script) {
      fault.at = *fault.at / 20;
      end += fault.lasts /= 50;
    }
    point.ring = model_of(ring);
    const Trace trace = trace_point(point, {Ticks{0}, end});
    check_settled(trace);
    elections += count_of(trace, Counted::elections_won);
  }
  CHECK(elections > 20);
}

TEST_CASE("a DRRN's waits are those of a polling ring whose frames take a lap") {
  const Overrides alike{"ring.stations=3", "estimator.precision=0.01", "ring.drop=0 m"};
  const Estimate wait = outcome_of(alike, small_drrn).mean_wait.estimate;
  // A hop is 2 km, a station and two nodes. The service is a lap and the frame itself.
  const double hop = (2 * 5.085 + 3 * 0.6) * 1e-6;
  const double frame = 1028 * 80e-9;
  const double rate = 0.2 / frame;
  const double service = 3 * hop + frame;
  // Takagi's mean wait for symmetric 1-limited polling.
  check_agrees(wait, (rate * service * service + hop * (3 + rate * service)) /
                         (2 * (1 - rate * (service + hop))));
}

TEST_CASE("forced faults on a DRRN agree with direct simulation" * doctest::skip(sanitized)) {
  const Overrides ring{"faults={token_loss: 2.0e-4, duplicate_token: 2.0e-4}", "deadline=2 ms",
                       "traffic.load=0.1"};
  check_agrees(miss_of(outcome_of(ring + Overrides{"estimator.method=strata"}, small_drrn)),
               miss_of(outcome_of(ring + Overrides{"estimator.method=direct"}, small_drrn)));
}

}  // namespace
}  // namespace fddisim::test
