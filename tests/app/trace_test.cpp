#include <array>
#include <map>
#include <nlohmann/json.hpp>
#include <numeric>

#include "protocols/timed_token/model/mac_ring.hpp"
#include "support/random_macs.hpp"
#include "support/traces.hpp"
#include "support/tshark.hpp"
#include "support/workplace.hpp"

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

const std::string examples_folder = FDDISIM_SOURCE_DIR "/examples/";

TEST_CASE_FIXTURE(Workplace, "tshark reads every kind of frame and finds none malformed") {
  const Printed printed =
      program({"trace", examples_folder + "token-loss.yaml", "--pcap", path("mac.pcap"), "--set",
               "faults.script=[{fault: break, at: 1 ms, station: 2, for: 20 ms}]", "--set",
               "ring.t_max=10 ms"});
  REQUIRE(printed.status == 0);
  const std::string kinds = tshark(path("mac.pcap"), "fddi", "fddi.fc");
  for (const std::string control : {"0x80", "0xc2", "0xc3", "0x50", "0xd0"}) {
    CHECK(contains(kinds, control));
  }
  const std::string faulty = "_ws.malformed || _ws.expert.severity >= warning";
  CHECK(tshark(path("mac.pcap"), faulty, "frame.number").empty());
  REQUIRE(execute("trace", {"--pcap", path("polling.pcap")}).status == 0);
  CHECK(tshark(path("polling.pcap"), faulty, "frame.number").empty());
}

TEST_CASE("tracing changes no result") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    TimedTokenRing ring = random_mac(seed);
    ring.faults.token_loss = ring.faults.duplicate_token = ring.faults.frame_error =
        Probability(0.01);
    const MacLayout layout(ring);
    const Observer observer = [](const RingEvent&) {};
    Tally tally(layout.columns.count(), 2);
    MacRing plain(layout, StreamKey(seed), Losses::random);
    MacRing watched = plain;
    watched.watch(&observer);
    plain.advance(2000, TallyRow(tally, 0));
    for (int pass = 0; pass < 2000; ++pass) {
      watched.advance(1, TallyRow(tally, 1));
    }
    CHECK(watched.now() == plain.now());
    for (Column column = 0; column < tally.columns(); ++column) {
      CHECK(tally[column][0] == doctest::Approx(tally[column][1]).epsilon(1e-12));
    }
  }
}

TEST_CASE("a trace ends at the time asked for while the token is missing") {
  const std::string death =
      "faults.script=[{fault: holder-death, at: 0.5 ms, station: 2, for: 3 s}]";
  const Trace trace = trace_of({death}, R"(
ring: {protocol: timed-token, stations: 4}
traffic: {period: 1 ms, phase: 0.2 ms, frame: 80 byte, buffer: 3})",
                               7ms);
  CHECK(trace.complete);
  CHECK(trace.until == 7ms);
  CHECK(trace.events.back().time <= 7ms);
  // Each station sends its first frame, keeps the next three, and drops three more.
  CHECK(trace.accounts[0].arrived == 28);
  CHECK(trace.accounts[0].delivered == 4);
  CHECK(trace.accounts[0].queued == 12);
  CHECK(trace.accounts[0].dropped == 12);
  CHECK(count_of(trace, Counter::holder_deaths) == 1);
  CHECK(count_of(trace, Counter::beacons) == 0);
  CHECK(count_of(trace, Counter::claims_won) == 0);
}

/// The accounts and counters of a trace from time 0 must be those of its events.
void check_totals_against_events(const Trace& trace) {
  const auto told = [&](const EventKind& kind) { return std::ssize(events_of(trace, kind)); };
  const FrameAccount& account = trace.accounts[0];
  check_accounts(trace);
  CHECK(account.arrived == told(events::frame_arrives));
  CHECK(account.delivered + account.destroyed == told(events::frame_sent));
  CHECK(account.dropped == told(events::frame_dropped));
  const std::map<std::string_view, const EventKind*> counted{
      {"TransmitCts", &events::frame_sent},
      {"token_losses", &events::token_lost},
      {"holder_deaths", &events::station_dies}};
  for (std::size_t counter = 0; counter < trace.counters.size(); ++counter) {
    if (const auto kind = counted.find(trace.ring->counters()[counter].name);
        kind != counted.end()) {
      CHECK(trace.counters[counter] == told(*kind->second));
    }
  }
}

TEST_CASE("a trace with an end is the start of a longer one for every protocol") {
  const std::string traffic = "\ntraffic: {load: 0.3, frame: 500 byte, buffer: 2}\n";
  const std::string faults =
      "faults: {token_loss: 0.002, script: [{fault: holder-death, at: 2 ms, station: 2, for: 4 "
      "ms}]}";
  const std::vector<std::string> rings{
      "ring: {protocol: polling, stations: 4, switchover: 1 us}" + traffic +
          "faults: {token_loss: 0.002, recovery: 1 ms}",
      "ring: {protocol: timed-token, stations: 4, fibre: 1 km}" + traffic + faults,
      "ring: {protocol: drrn, stations: 4, fibre: 1 km}\nnetwork: {topology: drrn, modules: 2}" +
          traffic + faults};
  for (const std::string& ring : rings) {
    CAPTURE(ring);
    const Point point = point_of({}, ring);
    const Trace longer = trace_point(point, {0ms, 40ms});
    for (Ticks end = 100us; end < 30ms; end += 937us) {
      CAPTURE(end);
      const Trace trace = trace_point(point, {0ms, end});
      CHECK(trace.until == end);
      CHECK(std::ssize(trace.events) ==
            std::ranges::count_if(longer.events,
                                  [&](const RingEvent& event) { return event.time <= end; }));
      check_totals_against_events(trace);
    }
  }
}

TEST_CASE_FIXTURE(Workplace, "the first miss is shown with the loss that caused it") {
  write("ring.yaml", middle_cell.substr(0, middle_cell.find("deadline")) +
                         "deadline: 3 ms\nfaults: {token_loss: 1.0e-4, recovery: 3 ms}");
  for (const std::string& file : {examples_folder + "control.yaml", path("ring.yaml")}) {
    const Printed printed =
        program({"trace", file, "--first-miss", "--json", "-", "--set", "faults.token_loss=1e-4"});
    REQUIRE(printed.status == 0);
    const nlohmann::json events = nlohmann::json::parse(printed.out)["events"];
    const auto loss = std::find_if(events.begin(), events.end(), [](const auto& event) {
      return event["event"] == "token_lost";
    });
    const auto miss = std::find_if(events.begin(), events.end(),
                                   [](const auto& event) { return event.value("miss", false); });
    REQUIRE(miss != events.end());
    CHECK(loss < miss);
  }
}

TEST_CASE_FIXTURE(Workplace, "a trace has a modest length and a timeline keeps names as text") {
  const Printed printed =
      execute("trace", {"--html", path("out.html")}, {"traffic.name='<script>alert(1)</script>'"});
  CHECK(printed.status == 0);
  CHECK(std::ranges::count(printed.out, '\n') > 40);
  CHECK(std::ranges::count(printed.out, '\n') < 400);
  CHECK(contains(read("out.html"), "&#60;script&#62;alert"));
  CHECK_FALSE(contains(read("out.html"), "<script>alert"));
}

}  // namespace
}  // namespace fddisim::test
