#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>

#include "protocols/mstp/formulas/load.hpp"
#include "protocols/mstp/model/running_bus.hpp"
#include "support/buses.hpp"

// The rules of MS/TP, against the figures of another implementation and against its own invariants.

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

/// Times are in ms. See support/buses.hpp for their origin.
struct KnownBus {
  std::string yaml;
  double least, mean, most, power_up, damaged_token;
  int dies;
  double as_holder, as_successor;
  /// The addresses with the node that joins.
  std::string with_new_node;
  int joins;
  double mean_wait, most_wait, first_visit, reads;
};

const std::array<KnownBus, 3> known_buses = {{
    {bus_a, 15.63, 45.04, 123.96, 3877.08, 27.08, 7, 535.42, 791.67, "[0, 2, 3, 7, 20, 35]", 20,
     1752, 4121, 388.54, 34.42},
    {bus_b, 97.33, 121.10, 133.38, 4250.00, 36.04, 16, 507.12, 78.17, "[0-31, 40]", 40, 8794, 17580,
     3144.75, 32.34},
    {bus_c, 133.33, 134.97, 161.67, 980.00, 28.33, 9, 535.00, 168.33, "[0-9, 11]", 11, 3544, 7053,
     68.33, 12.10},
}};

void check_to_a_hundredth(Seconds time, double expected_ms) {
  CHECK(std::abs(in_ms(time) - expected_ms) <= 0.01);
}

Ticks first_stop(const KnownBus& known, const std::string& line, const Overrides& more = {}) {
  const Trace trace = trace_of(more + Overrides{"faults.script=[" + line + "]"}, known.yaml, 30s);
  return events_of(trace, events::ring_restored).at(0).span;
}

/// When a station got the token.
std::vector<Ticks> visits_to(const Trace& trace, int station) {
  std::vector<Ticks> times;
  for (const RingEvent& event : events_of(trace, events::token_captured)) {
    if (event.station == station) {
      times.push_back(event.time);
    }
  }
  return times;
}

TEST_CASE("an idle bus has the rotations of the BACnet Stack") {
  for (const KnownBus& known : known_buses) {
    CAPTURE(known.yaml);
    const Outcome outcome = outcome_of({}, known.yaml);
    CHECK(1000 * outcome.rotation.value == near(known.mean, 0.002));
    check_to_a_hundredth(outcome.own.longest.rotation, known.most);
    CHECK(outcome.checks.size() == 2);
    const std::vector<Ticks> visits = visits_to(trace_of({}, known.yaml, 20s), 0);
    Ticks least = never;
    for (std::size_t visit = 1; visit < visits.size(); ++visit) {
      least = std::min(least, visits[visit] - visits[visit - 1]);
    }
    check_to_a_hundredth(least, known.least);
    const mstp::IdleRotation formula = mstp::idle_rotation(bus_of(point_of({}, known.yaml)));
    check_to_a_hundredth(formula.least, known.least);
    check_to_a_hundredth(formula.most, known.most);
  }
}

TEST_CASE("a bus stops for as long as the BACnet Stack's does, and as the formulas say") {
  for (const KnownBus& known : known_buses) {
    CAPTURE(known.yaml);
    const Trace start = trace_of({"faults.script=[{fault: power-up, at: 0 s}]"}, known.yaml, 10s);
    check_to_a_hundredth(visits_to(start, 0).at(0), known.power_up);
    check_to_a_hundredth(first_stop(known, "{fault: token-loss, at: 1 s}"), known.damaged_token);
    check_to_a_hundredth(
        first_stop(known, fmt::format("{{fault: holder-death, at: 1 s, station: {}}}", known.dies)),
        known.as_holder);
    check_to_a_hundredth(
        first_stop(known, fmt::format("{{fault: fail, at: 9 ms, station: {}}}", known.dies)),
        known.as_successor);
    const Overrides more = {"ring.addresses=" + known.with_new_node};
    check_to_a_hundredth(
        first_stop(known, fmt::format("{{fault: join, at: 1 s, station: {}}}", known.joins), more),
        known.first_visit);

    const auto stops_at = [&](const Overrides& changes, int address) {
      const mstp::Bus bus = bus_of(point_of(changes, known.yaml));
      const auto station =
          std::ranges::find(bus.nodes, address, &mstp::Node::address) - bus.nodes.begin();
      return mstp::stops_of(bus, mstp::members_of(bus), station);
    };
    check_to_a_hundredth(stops_at({}, known.dies).as_holder, known.as_holder);
    check_to_a_hundredth(stops_at({}, known.dies).as_successor, known.as_successor);
    check_to_a_hundredth(stops_at(more, known.joins).first_visit, known.first_visit);
  }
}

TEST_CASE("a new node waits for its poll as long as in the BACnet Stack") {
  for (const KnownBus& known : known_buses) {
    CAPTURE(known.yaml);
    const Trace trace = trace_of({"faults.script=[{fault: power-up, at: 0 s}]"}, known.yaml, 800s);
    std::vector<Ticks> polls;
    for (const RingEvent& event : events_of(trace, mstp::events::poll)) {
      if (std::cmp_equal(event.number, known.joins) && event.time > 5s) {
        polls.push_back(event.time);
      }
    }
    // A node that comes on at a random time waits for the next poll, which with its answer and the
    // token takes H.
    const mstp::Bus bus = bus_of(point_of({}, known.yaml));
    const double hand_over = in_ms(3 * bus.short_frame() + 2 * bus.nodes[0].usage_delay);
    double squares = 0;
    double most = 0;
    for (std::size_t poll = 1; poll < polls.size(); ++poll) {
      const double gap = in_ms(polls[poll] - polls[poll - 1]);
      squares += gap * gap;
      most = std::max(most, gap);
    }
    CHECK(squares / 2 / in_ms(polls.back() - polls.front()) + hand_over ==
          near(known.mean_wait, 0.02));
    CHECK(most + hand_over == near(known.most_wait, 0.02));
  }
}

TEST_CASE("a saturated router makes as many reads a second as in the BACnet Stack") {
  for (const KnownBus& known : known_buses) {
    CAPTURE(known.yaml);
    const Outcome outcome =
        outcome_of({"ring.max_info_frames={0: 10}",
                    "traffic={stations: 0, saturated: true, frame: 23 byte, reply: 29 byte}"},
                   known.yaml);
    const double reads = outcome.own["reads of flow1"].value;
    CHECK(reads == near(known.reads, 0.002));
    CHECK(outcome.checks.size() == 2);
    // A list has one read for each other node. The next one's first request is queued as its last
    // request ends, which is one reply before it is done.
    const mstp::Bus bus = bus_of(point_of({}, known.yaml));
    CHECK(outcome.own["poll list of flow1"].value ==
          near((bus.size() - 1) / reads + 0.010 + 29 * in_seconds(bus.octet), 0.002));
  }
}

TEST_CASE("a sole manager polls without a pause, and sends its data between the polls") {
  const std::string alone = "ring: {protocol: mstp, addresses: 5, usage_timeout: 25 ms}\n";
  check_to_a_hundredth(Seconds(outcome_of({}, alone).rotation.value), 27.08);
  const Outcome busy =
      outcome_of({"traffic={load: 0.001, frame: 30 byte}", "estimator.precision=0.02"}, alone);
  CHECK(1000 * busy.mean_wait.estimate.value == near(27.08 / 2, 0.05));
}

const std::string one_read = R"(
ring: {protocol: mstp, addresses: 0-2, subordinates: 200, max_manager: 2, usage_delay: 2 ms}
traffic: {stations: 0, to: 2, period: 100 s, phase: 1 s, frame: 23 byte, reply: 29 byte}
deadline: 1 s
)";

TEST_CASE("a request is repeated after its time-out, and given up after the last") {
  const Trace lost = trace_of({"faults.script=[{fault: frame-error, at: 0 s}]"}, one_read, 20s);
  const RingEvent answer = events_of(lost, events::frame_answered).at(0);
  CHECK(answer.wait > 3s + 23ms);
  CHECK(answer.wait < 3s + 37ms);
  CHECK(lost.misses(answer));
  CHECK(events_of(lost, mstp::events::reply_timed_out).at(0).span == 255ms);

  const Trace dead = trace_of({"faults.dead=2"}, one_read, 20s);
  CHECK(count_of(dead, mstp::Counter::repeats) == 3);
  CHECK(events_of(dead, events::frame_failed).at(0).time == 13s);
  CHECK(dead.accounts[0].destroyed == 1);
}

TEST_CASE("a manager postpones a slow reply, and a subordinate cannot") {
  const Trace postponed = trace_of({"ring.reply_delay=400 ms"}, one_read, 20s);
  const Ticks request_end = events_of(postponed, events::frame_sent).at(0).time +
                            events_of(postponed, events::frame_sent).at(0).span;
  CHECK(events_of(postponed, mstp::events::reply_postponed).at(0).time == request_end + 250ms);
  const Ticks sent = events_of(postponed, mstp::events::reply_sent).at(0).time;
  CHECK(sent >= request_end + 400ms);
  CHECK(sent < request_end + 413ms);
  CHECK(count_of(postponed, mstp::Counter::answered) == 1);

  CHECK(count_of(trace_of({"traffic.to=200"}, one_read, 20s), mstp::Counter::answered) == 1);
  CHECK(count_of(trace_of({"traffic.to=200", "ring.reply_delay=400 ms"}, one_read, 20s),
                 mstp::Counter::failed) == 1);
}

TEST_CASE("a queue that is longer than the time-out fills with repeats") {
  // 200 reads of about 38 ms each: those from the 80th on wait for more than 3 s.
  const Trace trace = trace_of({"traffic.message=200"}, one_read, 30s);
  CHECK(count_of(trace, mstp::Counter::answered) == 200);
  CHECK(count_of(trace, mstp::Counter::repeats) > 100);
}

TEST_CASE("a slow node and a duplicated address make frames collide") {
  CHECK(count_of(trace_of({"ring.usage_delay={3: 26 ms}"}, bus_a, 2s), mstp::Counter::collisions) >
        0);
  CHECK(count_of(trace_of({"ring.usage_delay={3: 24 ms}"}, bus_a, 2s),
                 mstp::Counter::token_repeats) == 0);
  const Trace twins = trace_of({"faults.duplicate_address=2"}, one_read, 20s);
  CHECK(count_of(twins, mstp::Counter::collisions) > 0);
  CHECK(count_of(twins, mstp::Counter::answered) == 0);
}

/// A random bus with reads, one-way data and a script of faults that are all over by 25 s.
std::string random_bus(Random& random) {
  std::vector<int> addresses{random.below(3)};
  for (int count = 1 + random.below(7); count > 0; --count) {
    addresses.push_back(addresses.back() + 1 + (random.below(3) == 0 ? random.below(9) : 0));
  }
  const auto any_node = [&] { return addresses[random.below(static_cast<int>(addresses.size()))]; };
  std::vector<std::string> script;
  for (int count = 1 + random.below(8); count > 0; --count) {
    const std::string lasts =
        fmt::format("station: {}, for: {} ms", any_node(), 1 + random.below(8000));
    const std::array<std::string, 8> lines = {
        "token-loss",
        "token-loss",
        "frame-error",
        "power-up",
        "holder-death, " + lasts,
        "fail, " + lasts,
        "duplicate-address, " + lasts,
        fmt::format("slow, usage_delay: {} ms, {}", 15 + random.below(120), lasts)};
    script.push_back(fmt::format("{{at: {} ms, fault: {}}}",
                                 random.below(count % 2 == 0 ? 300 : 5000),
                                 lines.at(random.below(8))));
  }
  return fmt::format(
      R"(
ring: {{protocol: mstp, rate: {} bit/s, addresses: [{}], subordinates: 130, max_manager: {}, max_info_frames: {},
       usage_delay: {} ms, usage_timeout: {} ms, reply_delay: {{uniform: [1 ms, {} ms]}}}}
traffic:
  - {{stations: {}, period: {} ms, frame: 23 byte, reply: 29 byte}}
  - {{load: 0.004, frame: 40 byte, buffer: 3}}
deadline: 1 s
faults: {{script: [{}]}}
seed: {}
)",
      std::array{19200, 38400, 76800}.at(random.below(3)), fmt::join(addresses, ", "),
      addresses.back() + random.below(10), 1 + random.below(5), 3 + random.below(4),
      20 + random.below(15), random.below(2) == 0 ? 30 : 400, any_node(), 900 + random.below(2000),
      fmt::join(script, ", "), random.below(1000));
}

TEST_CASE(
    "after any schedule of faults a bus has one token again, and all frames are accounted for") {
  Random random(StreamKey(17));
  for (int schedule = 0; schedule < (sanitized ? 20 : 1000); ++schedule) {
    const std::string yaml = random_bus(random);
    CAPTURE(yaml);
    const Trace trace = trace_of({}, yaml, 130s);
    check_accounts(trace);
    const int managers = trace.ring->stations() - 1;
    std::vector<int> holders;
    std::int64_t open = 0;
    std::int64_t recent = 0;
    for (const RingEvent& event : trace.events) {
      if (event.kind == events::token_captured && event.time > 125s) {
        holders.push_back(event.station);
      }
      const bool settles =
          event.kind == events::frame_answered || event.kind == events::frame_failed;
      open += (event.awaits_reply ? 1 : 0) - (settles ? 1 : 0);
      recent += event.awaits_reply && event.time - event.wait > 118s ? 1 : 0;
    }
    REQUIRE(std::ssize(holders) > 2 * managers);
    REQUIRE(std::ranges::adjacent_find(holders, [&](int one, int next) {
              return next != (one + 1) % managers;
            }) == holders.end());
    // Only the requests of the last 12 s can still wait for a reply.
    using enum mstp::Counter;
    REQUIRE(count_of(trace, requests) - count_of(trace, answered) - count_of(trace, failed) ==
            open);
    REQUIRE((open >= 0 && open <= recent));
  }
}

TEST_CASE("a bus that jumps over idle passes is in step with one that makes them") {
  Random random(StreamKey(18));
  const Observer idle = [](const RingEvent& /*event*/) {};
  for (int trial = 0; trial < (sanitized ? 6 : 150); ++trial) {
    const std::string yaml = random_bus(random);
    CAPTURE(yaml);
    Overrides changes = {fmt::format("faults.bit_error_rate={}", trial % 3 * 1e-5),
                         fmt::format("faults.holder_death={}", trial % 2 * 1e-4)};
    if (trial % 5 < 3) {
      changes = changes +
                Overrides{"traffic={stations: all, period: 400 s, frame: 23 byte, reply: 29 byte}"};
    }
    const mstp::Layout layout(bus_of(point_of(changes, yaml)));
    mstp::RunningBus jumping(layout, StreamKey(trial), Losses::random,
                             trial % 2 == 0 ? Start::at_zero : Start::anywhere);
    mstp::RunningBus stepping = jumping;
    stepping.watch(&idle);
    Tally jumped(layout.columns.count(), 1);
    Tally stepped = jumped;
    for (int stretch = 0; stretch < 12; ++stretch) {
      const Ticks span = nearest_tick(Seconds(60 * random.uniform()));
      const Passes most = 1 + random.below(10'000);
      const RunLength one = jumping.run(span, most, TallyRow(jumped, 0), nullptr);
      REQUIRE(one.passes == stepping.run(span, most, TallyRow(stepped, 0), nullptr).passes);
      REQUIRE(jumping.now() == stepping.now());
    }
    for (std::size_t counter = 0; counter <= mstp::counter_names.size(); ++counter) {
      REQUIRE(jumped[layout.columns.own(counter)][0] == stepped[layout.columns.own(counter)][0]);
    }
    REQUIRE(jumped.peaks.rotation == stepped.peaks.rotation);
  }
}

TEST_CASE("a bus runs on as before when its clock starts again") {
  const mstp::Layout layout(bus_of(
      point_of({"faults.bit_error_rate=1e-4", "faults.holder_death=1e-4", "traffic.period=1.1 s"},
               one_read)));
  mstp::RunningBus plain(layout, StreamKey(1), Losses::random, Start::anywhere);
  mstp::RunningBus rewound = plain;
  Tally one(layout.columns.count(), 1);
  Tally other = one;
  for (int stretch = 0; stretch < 500; ++stretch) {
    rewound.forget_phases();
    REQUIRE(plain.run(777ms, 1'000'000, TallyRow(one, 0), nullptr).passes ==
            rewound.run(777ms, 1'000'000, TallyRow(other, 0), nullptr).passes);
  }
  CHECK(one[layout.column(mstp::Counter::repeats)][0] > 10);
  for (Column column = 0; column < layout.columns.count(); ++column) {
    CHECK(one[column][0] == other[column][0]);
  }
}

}  // namespace
}  // namespace fddisim::test
