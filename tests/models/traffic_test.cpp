#include <cmath>

#include "support/traces.hpp"
#include "support/workplace.hpp"

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

const std::string lone_station = R"(
ring: {stations: 1, switchover: 20 us}
traffic: {load: 0.5, frame: 1250 byte}
estimator: {precision: 0.01}
)";

std::vector<Ticks> arrivals_in(const Trace& trace, int station) {
  std::vector<Ticks> times;
  for (const RingEvent& event : events_of(trace, events::frame_arrives)) {
    if (event.station == station) {
      times.push_back(event.time);
    }
  }
  return times;
}

TEST_CASE("a buffer of one frame drops what its Markov chain says and drops are misses") {
  for (const double load : {0.3, 1.5}) {
    const Outcome outcome = outcome_of(
        {"traffic.buffer=1", "traffic.load=" + std::to_string(load), "deadline=1 s"}, lone_station);
    // At each visit the buffer is full if a frame has arrived since the last.
    const double rate = load / 100;
    const double fills_when_idle = -std::expm1(-rate * 20);
    const double full = fills_when_idle / (std::exp(-rate * 120) + fills_when_idle);
    const double dropped = 1 - full / (20 + 100 * full) / rate;
    check_agrees(outcome.lost.value().dropped, dropped);
    check_agrees(miss_of(outcome), dropped);
  }
}

TEST_CASE("messages wait as batches do in a queue with vacations") {
  const Outcome outcome =
      outcome_of({"traffic.message=4", "ring.service=exhaustive"}, lone_station);
  // Pollaczek and Khinchine for whole messages, half a vacation, and the frames ahead in one's own.
  check_agrees(outcome.mean_wait.estimate, (0.5 * 400 / (2 * 0.5) + 10 + 150) * 1e-6);
}

TEST_CASE("bursts keep the load and lengthen the waits") {
  const Outcome bursty = outcome_of({"traffic.on_time={exponential: 2 ms}", "traffic.load=0.3",
                                     "traffic.off_time={exponential: 4 ms}"},
                                    lone_station);
  check_agrees(bursty.utilisation, 0.3);
  CHECK(bursty.mean_wait.estimate.low >
        2 * outcome_of({"traffic.load=0.3"}, lone_station).mean_wait.estimate.high);
}

TEST_CASE("the gap between frames stands still while a source is off") {
  const std::vector<Ticks> times = arrivals_in(
      trace_of({"traffic={period: 1 ms, on_time: 3 ms, off_time: 7 ms, frame: 1250 byte}"},
               lone_station, 100ms),
      0);
  REQUIRE(times.size() >= 30);
  for (std::size_t frame = 3; frame < times.size(); ++frame) {
    CHECK(times[frame] - times[frame - 3] == 10ms);
  }
}

TEST_CASE("periodic frames keep their phase within their jitter") {
  const Trace trace =
      trace_of({"ring.stations=2",
                "traffic={period: 2 ms, phase: [0.5 ms, 1 ms], jitter: 10 us, frame: 100 byte}"},
               lone_station, 200ms);
  for (const int station : {0, 1}) {
    std::vector<Ticks> lateness = arrivals_in(trace, station);
    REQUIRE(lateness.size() == 100);
    for (int frame = 0; frame < 100; ++frame) {
      lateness[frame] -= frame * 2ms + (station + 1) * 500us;
    }
    CHECK(std::ranges::min(lateness) >= 0us);
    CHECK(std::ranges::max(lateness) <= 10us);
    CHECK(std::ranges::max(lateness) - std::ranges::min(lateness) > 9us);
  }
}

TEST_CASE_FIXTURE(Workplace, "a replay is the same however its file was saved") {
  const Overrides replay{"ring.stations=2",
                         "traffic={replay: " + path("frames.csv") + ", repeat: 10 ms}"};
  for (const std::string text :
       {"time_ms,station,size_bytes\n0.5,1,100\n1.25,2,1500\n4,1,200\n",
        "\xef\xbb\xbf"
        "Frames of Monday\r\n\r\nStation;Time (ms);Bytes\r\n1;0,5;100\r\n2;1,25;1500\r\n1;4;200",
        "size\ttime\tstation\n200 byte\t4 ms\t1\n800 bit\t500 us\t1\n1500 byte\t1.25 ms\t2\n"}) {
    write("frames.csv", text);
    const Trace trace = trace_of(replay, lone_station, 15ms);
    CHECK(arrivals_in(trace, 0) == std::vector<Ticks>{500us, 4ms, 10500us, 14ms});
    CHECK(arrivals_in(trace, 1) == std::vector<Ticks>{1250us, 11250us});
    CHECK(events_of(trace, events::frame_sent).at(1).span == 120us);
  }
  check_agrees(outcome_of(replay, lone_station).utilisation, 1800 * 80e-9 / 10e-3);
}

TEST_CASE_FIXTURE(Workplace, "a bad row of a replay is reported with its line") {
  const std::vector<std::pair<std::string, std::string>> rows{
      {"soon,1,100", ":3:1: expected a number"},
      {"#DIV/0!,1,100", ":3:1: '#DIV/0!' may be a comment, a name or a spreadsheet's error"},
      {"2,1,#N/A", ":3:5: '#N/A' is a spreadsheet's error"},
      {"-1,1,100", ":3:1: expected a number that is not negative"},
      {"2,21,100", ":3:3: expected a station from 1 to 20"},
      {"2,1,1.500", ":3:5: expected a size"},
      {"2,1", ":3:3: the row has no size"},
      {"2,5,1,100", ":3:7: the row has 4 cells"}};
  for (const auto& [row, message] : rows) {
    write("frames.csv", "time_ms,station,size_bytes\n1,1,100\n" + row + "\n");
    const Printed printed = execute("check", {}, {"traffic={replay: frames.csv}"});
    INFO(printed.log);
    CHECK(printed.status == 2);
    CHECK(contains(printed.log, "frames.csv" + message));
  }
}

}  // namespace
}  // namespace fddisim::test
