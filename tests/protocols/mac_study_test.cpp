#include <cmath>

#include "protocols/timed_token/model/counters.hpp"
#include "support/study.hpp"

// The estimators on the timed-token protocol.

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

const std::string small_mac = R"(
ring: {protocol: timed-token, stations: 5, fibre: 20 km, ttrt: 4 ms}
traffic: {load: 0.4, frame: 1000 byte}
deadline: 2.5 ms
faults: {token_loss: 1.0e-4}
estimator: {precision: 0.1}
)";

Estimate rate_of(const Outcome& outcome, Counter counter) {
  return outcome.own[rate_name(counter_names.at(static_cast<std::size_t>(counter)))];
}

TEST_CASE("every method agrees with direct simulation on the MAC" * doctest::skip(sanitized)) {
  const Overrides periodic{R"(traffic=[
      {class: sync, stations: 1-3, period: 5 ms, phase: 1 ms, frame: 200 byte, deadline: 1.5 ms},
      {stations: 4-5, period: 2.5 ms, phase: 0 ms, message: 5, frame: 2000 byte}])"};
  const Overrides background{"deadline=null", R"(traffic=[
      {class: sync, stations: 1-3, period: 10 ms, frame: 200 byte, deadline: 5 ms},
      {stations: 4-5, saturated: true, frame: 4000 byte}])",
                             "faults.token_loss=2.0e-4"};
  const Overrides all_faults{"faults.duplicate_token=1.0e-4", "faults.holder_death=1.0e-5",
                             "faults.downtime=6 ms"};
  for (const Overrides& ring : {Overrides{}, periodic, background, all_faults}) {
    const Outcome direct = outcome_of(ring + Overrides{"estimator.method=direct"}, small_mac);
    for (const std::string method : {"auto", "strata", "injection"}) {
      INFO(method, " with ", (ring.empty() ? "Poisson traffic" : ring.back()));
      const Outcome other = outcome_of(ring + Overrides{"estimator.method=" + method}, small_mac);
      CHECK(other.method != Method::direct);
      check_agrees(miss_of(other), miss_of(direct));
      check_agrees(other.own[TimedTokenModel::mean_outage],
                   direct.own[TimedTokenModel::mean_outage]);
    }
  }
}

TEST_CASE("splitting agrees with direct simulation on the MAC" * doctest::skip(sanitized)) {
  const Overrides ring{"faults.token_loss=0", "deadline=0.6 ms", "estimator.precision=0.12"};
  const Outcome split = outcome_of(ring + Overrides{"estimator.method=splitting"}, small_mac);
  CHECK(split.method == Method::splitting);
  check_agrees(miss_of(split),
               miss_of(outcome_of(ring + Overrides{"estimator.method=direct"}, small_mac)));
}

TEST_CASE("bit errors lose tokens and destroy frames at Jain's rates") {
  const Outcome outcome = outcome_of(
      {"faults={bit_error_rate: 1.0e-12}", "deadline=null", "estimator.method=strata"}, small_mac);
  check_agrees(rate_of(outcome, Counter::token_losses),
               31e-12 * rate_of(outcome, Counter::tokens).value);
  // Ten code bits for each octet after the preamble, on 2.5 links on average.
  check_agrees(outcome.lost.value().destroyed, 1e-12 * 10 * 1020 * 2.5);
}

TEST_CASE("a destroyed frame is a miss") {
  check_agrees(miss_of(outcome_of({"faults={frame_error: 0.01}"}, small_mac)),
               1 - (0.99 + std::pow(0.99, 2) + std::pow(0.99, 3) + std::pow(0.99, 4)) / 4);
}

TEST_CASE("the outages lie where the timers put them and each ends in one claim") {
  const PointResult result = result_of({"estimator.method=injection"}, small_mac);
  REQUIRE(result.satisfactory());
  const Outcome& outcome = *result.outcome;
  const Metric& first_bin = result.protocol_metrics.back().rows.at(0).at(0);
  CHECK(first_bin.path == "outage_s.histogram.0.from_s");
  const Ticks latency = 20 * 5085ns + 5 * 600ns;
  CHECK(Seconds(std::get<double>(std::get<Value>(first_bin.value).content)) >= 2500us + latency);
  CHECK(outcome.own.longest.outage < 2500us + 4 * latency + 30us);
  check_agrees(rate_of(outcome, Counter::claims_won), rate_of(outcome, Counter::token_losses));
  check_agrees(rate_of(outcome, Counter::ring_operational),
               rate_of(outcome, Counter::token_losses).scaled(5));
}

}  // namespace
}  // namespace fddisim::test
