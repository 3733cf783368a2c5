#include "analysis/study/selftest.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <map>

#include "analysis/queueing/waits.hpp"

namespace fddisim {
namespace {

using namespace std::chrono_literals;

constexpr Ticks frame_time = 25600ns;
constexpr Ticks switchover = 4220ns;

/// The chance of at least so many successes.
double binomial_tail(int successes, int trials, double chance) {
  return successes > trials ? 0 : boost::math::ibeta(successes, trials - successes + 1, chance);
}

PollingRing& polling(Point& point) { return std::get<PollingRing>(point.ring); }

/// A ring of the published kind; saturated if `load` is 0.
Point even_ring(int stations, double load, std::vector<Ticks> deadlines) {
  Point point;
  polling(point).service.resize(static_cast<std::size_t>(stations));
  polling(point).switchover = Distribution::constant(switchover);
  Flow flow{"", Distribution::constant(frame_time), {}, std::move(deadlines)};
  for (int station = 0; station < stations; ++station) {
    flow.sources.push_back(
        load > 0
            ? Source{station, Distribution::exponential(Seconds(frame_time) * stations / load), {}}
            : Source{station, {}, {}, true});
  }
  polling(point).flows = {flow};
  return point;
}

SolvedCase one_station(std::string name, double load, Ticks deadline, int runs) {
  Point point = even_ring(1, load, {deadline});
  return {std::move(name), point, one_station_tail(polling(point), deadline).value().value(), runs};
}

SolvedCase heavy_mean_wait() {
  Point point = even_ring(20, 0.8, {});
  point.settings.precision = 0.01;
  return {"mean wait at 93 % of capacity", point,
          in_seconds(symmetric_mean_wait(polling(point)).value()), 200};
}

/// A loss after which the token goes on to the next station is only a longer switch-over.
SolvedCase wait_from_losses(Method method, std::string name) {
  constexpr double token_loss = 1e-8;
  constexpr Ticks recovery = 10ms;
  Point point = even_ring(20, 0.25, {});
  polling(point).service.assign(20, Service::gated());
  polling(point).faults = {
      Probability(token_loss), Distribution::constant(recovery), {TokenReturn::Rule::next}};
  point.settings.method = method;
  point.settings.precision = 0.001;
  return {std::move(name), point,
          in_seconds(symmetric_mean_wait(losses_as_switchovers(polling(point)).value()).value()),
          100};
}

/// In a saturated ring a frame waits one rotation, less its own frame, plus an outage for each of
/// the passes in between that loses the token.
SolvedCase close_losses(std::string name, int losses, double token_loss, int runs) {
  constexpr int stations = 10;
  constexpr Ticks recovery = 500us;
  const Ticks undisturbed = stations * (frame_time + switchover) - frame_time;
  Point point = even_ring(stations, 0, {undisturbed + losses * recovery - recovery / 2});
  polling(point).faults = {
      Probability(token_loss), Distribution::constant(recovery), {TokenReturn::Rule::next}};
  return {std::move(name), point, binomial_tail(losses, stations, token_loss), runs};
}

}  // namespace

std::vector<SolvedCase> solved_cases() {
  return {heavy_mean_wait(),
          one_station("one station at 93 % of capacity", 0.8, 1ms, 200),
          wait_from_losses(Method::injection, "mean wait with long outages, by injection"),
          wait_from_losses(Method::automatic, "mean wait with long outages"),
          close_losses("two losses in one rotation", 2, 1e-5, 100),
          close_losses("five losses in one rotation", 5, 1e-3, 30),
          one_station("one station, rare tail", 0.5, 500us, 40),
          one_station("one station, very rare tail", 0.5, 1ms, 40)};
}

bool Coverage::plausible() const {
  constexpr double false_alarm = 1e-3;
  return covered == runs ||
         binomial_tail(runs - covered, runs, 1 - confidence.value()) >= false_alarm;
}

Coverage measure_coverage(const SolvedCase& solved, int runs, std::uint64_t seed,
                          const Runner& runner) {
  Point point = solved.point;
  point.seed = seed;
  Coverage coverage{
      solved.name, Method::direct, solved.exact, 0, point.settings.confidence, runs, 0};
  std::map<Method, int> uses;
  for (int run = 0; run < runs; ++run) {
    const Outcome outcome = run_point(point, static_cast<std::size_t>(run), runner).outcome.value();
    const Estimate& found = outcome.misses.empty() ? outcome.mean_wait.estimate
                                                   : outcome.misses.front().finding.estimate;
    coverage.mean += found.value / runs;
    coverage.covered += found.low <= solved.exact && solved.exact <= found.high ? 1 : 0;
    if (++uses[outcome.method] > uses[coverage.method]) {
      coverage.method = outcome.method;
    }
  }
  return coverage;
}

}  // namespace fddisim
