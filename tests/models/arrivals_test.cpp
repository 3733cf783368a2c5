#include "models/queues/arrivals.hpp"

#include <cmath>

#include "support/study.hpp"

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

const std::vector<std::string> sources = {
    "load: 0.1",
    "period: 1 ms",
    "period: 1 ms, jitter: 0.9 ms",
    "period: 1 ms, jitter: 0.9 ms, phase: 0.3 ms",
    "load: 0.1, message: 3",
    "load: 0.1, on_time: {exponential: 1 ms}, off_time: {exponential: 3 ms}",
    "load: 0.1, on_time: 1 ms, off_time: {uniform: [1 ms, 3 ms]}",
    "period: 0.4 ms, jitter: 0.3 ms, on_time: {exponential: 1 ms}, off_time: 1 ms"};

ArrivalLaw law_of(const std::string& source) {
  const Point point = point_of(
      {}, "ring: {stations: 1, switchover: 1 us}\ntraffic: {frame: 1000 byte, " + source + "}");
  return ArrivalLaw(polling(point).flows.at(0).sources.at(0));
}

/// Holds the mean number of frames in (from, to] against the source's rate. `prepare` gets each of
/// many sources at time 0, and returns its weight.
template <class Prepare>
void check_rate(const ArrivalLaw& law, Ticks from, Ticks to, const Prepare& prepare) {
  constexpr int count = sanitized ? 10'000 : 40'000;
  double sum = 0;
  double squares = 0;
  Random random(StreamKey(5));
  for (int index = 0; index < count; ++index) {
    Arrivals arrivals(law, StreamKey(random()), Ticks{static_cast<std::int64_t>(random() >> 4U)});
    const double weight = prepare(arrivals, random);
    double frames = 0;
    for (; arrivals.next().arrival <= to; arrivals.step(Ticks{0})) {
      frames += arrivals.next().arrival > from ? weight : 0;
    }
    sum += frames / count;
    squares += frames * frames / count;
  }
  const double error = std::sqrt((squares - sum * sum) / count);
  check_agrees({sum, sum, sum, error}, law.source.rate() * in_seconds(to - from));
}

TEST_CASE("every source has its long-run rate from the first instant") {
  for (const std::string& source : sources) {
    CAPTURE(source);
    check_rate(law_of(source), Ticks{0}, 200us, [](Arrivals&, Random&) { return 1.0; });
  }
}

TEST_CASE("drawing the future again keeps the rate of every source") {
  for (const std::string& source : sources) {
    for (const Ticks now : {Ticks(300us), Ticks(2500us)}) {
      CAPTURE(source);
      check_rate(law_of(source), now, now + 200us, [&](Arrivals& arrivals, Random& random) {
        while (arrivals.next().arrival <= now) {
          arrivals.step(Ticks{0});
        }
        arrivals.redraw(random, now);
        return 1.0;
      });
    }
  }
}

TEST_CASE("a hastened arrival with its weight stands for the natural ones") {
  for (const std::string source : {"load: 0.1", "period: 1 ms", "period: 1 ms, jitter: 0.5 ms"}) {
    CAPTURE(source);
    check_rate(law_of(source), 100us, 300us, [](Arrivals& arrivals, Random&) {
      while (arrivals.next().arrival <= 100us) {
        arrivals.step(Ticks{0});
      }
      return arrivals.can_hasten(100us, 200us) ? arrivals.hasten(100us, 200us) : 1.0;
    });
  }
}

}  // namespace
}  // namespace fddisim::test
