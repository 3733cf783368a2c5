#include "analysis/trace/typical_miss.hpp"

#include <nlohmann/json.hpp>

#include "support/traces.hpp"
#include "support/workplace.hpp"

namespace fddisim::test::typical {
namespace {

/// Gives the search so much time that only its nominal costs end it.
const std::string unhurried = "estimator: {precision: 0.3, max_time: 1 h}\n";

struct Shown {
  PointResult result;
  TypicalMiss miss;

  [[nodiscard]] const Trace& trace() const { return miss.drawn.trace.value(); }
  [[nodiscard]] std::ptrdiff_t losses_before_miss() const {
    return std::ranges::count_if(trace().events, [&](const RingEvent& event) {
      return event.kind == events::token_lost && event.time < trace().miss->time;
    });
  }
};

/// The picture must be of a real miss of a sound ring, and the weights by which it was drawn must
/// add up to about the run's misses.
Shown shown_for(const std::string& yaml) {
  const Point point = point_of({}, unhurried + yaml);
  const PointResult result = result_of({}, unhurried + yaml);
  Interrupt interrupt;
  const Shown shown{result, typical_miss({&point, 1}, {&result, 1}, interrupt).value()};
  const Trace& trace = shown.trace();
  CHECK(trace.misses(trace.miss.value()));
  CHECK(std::ranges::is_sorted(trace.events, {}, &RingEvent::time));
  const RingEvent departure = departure_of(*trace.miss, trace.events);
  CHECK(std::ranges::count(moments_of(trace, events::frame_arrives),
                           std::pair(departure.station + 1, departure.time - departure.wait)) > 0);
  const double probability = shown.miss.drawn.per_second / point.ring->flows().front().rate();
  CAPTURE(probability);
  CHECK(std::abs(std::log(probability / result.outcome->compared().value)) < std::log(4));
  CHECK_FALSE(shown.miss.doubtful);
  return shown;
}

TEST_CASE("a typical miss at 1e-12 comes from queueing alone, with frames that never overlap") {
  const Shown shown = shown_for(R"(
ring: {stations: 4, switchover: 5 us, service: gated}
traffic: {load: 0.3, frame: 500 byte}
deadline: 1 ms
faults: {token_loss: 1.0e-20, recovery: 2 ms})");
  CHECK(shown.result.outcome->compared().high < 1e-9);
  CHECK(shown.losses_before_miss() == 0);
  CHECK(one_token_circulates(shown.trace(), shown.trace().until - shown.trace().from));
  const std::vector<RingEvent> frames = events_of(shown.trace(), events::frame_sent);
  CHECK(frames.size() > 25);
  CHECK(std::ranges::adjacent_find(frames, [](const RingEvent& one, const RingEvent& next) {
          return next.time < one.time + one.span;
        }) == frames.end());
}

TEST_CASE("a typical miss has as many token losses as it takes") {
  const std::string ring = R"(
ring: {stations: 5, switchover: 5 us}
traffic: {load: 0.02, frame: 100 byte}
faults: {token_loss: 1.0e-8, recovery: 2 ms}
)";
  CHECK(shown_for(ring + "deadline: 1.5 ms").losses_before_miss() == 1);
  CHECK(shown_for(ring + "deadline: 3.5 ms").losses_before_miss() == 2);
}

TEST_CASE("frequent misses are drawn from a plain ring, and bit errors by their chance") {
  const Shown frequent = shown_for(R"(
ring: {stations: 5, switchover: 5 us}
traffic: {load: 0.5, frame: 500 byte}
deadline: [0.1 ms, 0.6 ms])");
  CHECK(contains(frequent.miss.drawn.method, "came by themselves"));
  CHECK(frequent.trace().miss->wait > std::chrono::microseconds(600));
  const Shown corrupted = shown_for(R"(
ring: {protocol: timed-token, stations: 5, fibre: 2 km}
traffic: {load: 0.1, frame: 500 byte}
deadline: 5 ms
faults: {bit_error_rate: 1.0e-15})");
  CHECK(corrupted.trace().miss->fatal);
}

TEST_CASE("a typical miss of a joined study follows a change of the hardware") {
  const Shown shown = shown_for(R"(
ring: {protocol: timed-token, stations: 4, fibre: 2 km, ttrt: 4 ms}
traffic: {period: 5 ms, frame: 100 byte}
deadline: 3 ms
network: {topology: dual-ring}
components: {fibre: {mtbf: 100 y}}
repair_rate: 6 /h)");
  const auto change =
      std::ranges::find(shown.trace().events, RingEvent::nobody, &RingEvent::station);
  REQUIRE(change != shown.trace().events.end());
  CHECK(change->time < shown.trace().miss->time);
}

TEST_CASE("an interrupted search for a miss says so") {
  const std::string yaml = unhurried + middle_cell;
  const Point point = point_of({}, yaml);
  const PointResult result = result_of({}, yaml);
  Interrupt interrupt;
  interrupt.raise();
  const DrawnMiss drawn = typical_miss({&point, 1}, {&result, 1}, interrupt).value().drawn;
  CHECK_FALSE(drawn.trace);
  CHECK(contains(drawn.method, "interrupted"));
}

TEST_CASE_FIXTURE(Workplace, "a report shows a miss of its worst point, and keeps its figures") {
  write("ring.yaml", unhurried + R"(
ring: {stations: 5, switchover: 5 us}
traffic: {name: "<b>", load: 0.02, frame: 100 byte}
faults: {recovery: 2 ms}
deadline: 1.5 ms
sweep: {faults.token_loss: [1.0e-9, 1.0e-7, 1.0e-8]})");
  CHECK(execute("run", {"--html", path("page.html"), "--csv", "-"}).out ==
        execute("run", {"--csv", "-"}).out);
  const std::string page = read("page.html");
  for (const char* part : {"How a miss happens", "from point 2 ", "the token is lost",
                           "misses its deadline of 1.5 ms", "a frame of &#60;b&#62;"}) {
    CHECK(contains(page, part));
  }
  CHECK_FALSE(contains(page, "<script"));
  CHECK(contains(execute("run", {"--html", "-"}, {"faults.token_loss=0", "deadline=1 s"}).out,
                 "No miss is shown"));
}

TEST_CASE_FIXTURE(Workplace, "a trace finds a miss that takes two losses, and has its accounts") {
  write("ring.yaml", unhurried + R"(
ring: {stations: 5, switchover: 5 us}
traffic: {load: 0.02, frame: 100 byte}
faults: {token_loss: 1.0e-9, recovery: 2 ms}
deadline: 3.5 ms)");
  const Printed printed = execute("trace", {"--first-miss", "--json", "-"});
  CHECK(printed.status == 0);
  CHECK(contains(printed.log, "a typical miss instead of the first"));
  const nlohmann::json trace = nlohmann::json::parse(printed.out);
  CHECK(std::ranges::count(trace["events"], "token_lost",
                           [](const nlohmann::json& event) { return event["event"]; }) == 2);
  CHECK(trace["flows"][0]["delivered"] > 0);
}

}  // namespace
}  // namespace fddisim::test::typical
