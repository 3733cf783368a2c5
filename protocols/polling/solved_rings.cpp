#include "protocols/polling/solved_rings.hpp"

#include <algorithm>
#include <iterator>
#include "protocols/polling/formulas/exact_tail.hpp"
#include "protocols/polling/formulas/waits.hpp"
#include "protocols/polling/polling_model.hpp"

namespace fddisim {

namespace {

using namespace std::chrono_literals;

constexpr Ticks frame_time = 25600ns;
constexpr Ticks switchover = 4220ns;

Point point_with(PollingRing ring) {
  Point point;
  point.ring = std::make_shared<PollingModel>(std::move(ring));
  return point;
}

/// A ring of the published kind; saturated if `load` is 0.
PollingRing even_ring(int stations, double load, std::vector<Ticks> deadlines) {
  PollingRing ring;
  ring.service.resize(static_cast<std::size_t>(stations));
  ring.switchover = Distribution::constant(switchover);
  Flow flow{"", Distribution::constant(frame_time), {}, std::move(deadlines)};
  for (int station = 0; station < stations; ++station) {
    flow.sources.push_back(
        load > 0
            ? Source{station, Distribution::exponential(Seconds(frame_time) * stations / load), {}}
            : Source{station, {}, {}, true});
  }
  ring.flows = {flow};
  return ring;
}

SolvedCase one_station(std::string name, double load, Ticks deadline, int runs) {
  const PollingRing ring = even_ring(1, load, {deadline});
  return {std::move(name), point_with(ring), one_station_tail(ring, deadline).value().value(),
          runs};
}

SolvedCase heavy_mean_wait() {
  const PollingRing ring = even_ring(20, 0.8, {});
  Point point = point_with(ring);
  point.settings.precision = 0.01;
  return {"mean wait at 93 % of capacity", point, in_seconds(symmetric_mean_wait(ring).value()),
          200};
}

/// A loss after which the token goes on to the next station is only a longer switch-over.
SolvedCase wait_from_losses(Method method, std::string name) {
  constexpr double token_loss = 1e-8;
  constexpr Ticks recovery = 10ms;
  PollingRing ring = even_ring(20, 0.25, {});
  ring.service.assign(20, Service::gated());
  ring.faults = {
      Probability(token_loss), Distribution::constant(recovery), {TokenReturn::Rule::next}};
  Point point = point_with(ring);
  point.settings.method = method;
  point.settings.precision = 0.001;
  return {std::move(name), point,
          in_seconds(symmetric_mean_wait(losses_as_switchovers(ring).value()).value()), 100};
}

/// In a saturated ring a frame waits one rotation, less its own frame, plus an outage for each of
/// the passes in between that loses the token.
SolvedCase close_losses(std::string name, int losses, double token_loss, int runs) {
  constexpr int stations = 10;
  constexpr Ticks recovery = 500us;
  const Ticks undisturbed = stations * (frame_time + switchover) - frame_time;
  PollingRing ring = even_ring(stations, 0, {undisturbed + losses * recovery - recovery / 2});
  ring.faults = {
      Probability(token_loss), Distribution::constant(recovery), {TokenReturn::Rule::next}};
  return {std::move(name), point_with(ring), binomial_tail(losses, stations, token_loss), runs};
}

/// Poisson arrivals at the stations from `first` up to, but not including, `end`.
Flow poisson_flow(int first, int end, double load, const Distribution& frame, Ticks deadline) {
  Flow flow{"", frame, {}, {deadline}};
  for (int station = first; station < end; ++station) {
    flow.sources.push_back(
        {station, Distribution::exponential(frame.mean() * (end - first) / load), {}});
  }
  return flow;
}

Flow without_deadline(Flow flow) {
  flow.deadlines.clear();
  return flow;
}

/// A rare miss of all flows together, which only splitting finds in time.
SolvedCase general_traffic(std::string name, PollingRing ring) {
  constexpr int runs = 10;
  const double exact = exact_tails(ring).of_all.front().value().probability.value();
  return {std::move(name), point_with(std::move(ring)), exact, runs};
}

std::vector<SolvedCase> general_traffic_cases() {
  const auto ring = [](std::size_t stations, Service service, std::vector<Flow> flows) {
    return PollingRing{
        std::vector(stations, service), Distribution::constant(5us), std::move(flows), {}};
  };
  // At 100 Mbit/s: 500 bytes on average; 64, 576 and 1500 bytes; and 128 or 4478 bytes.
  const Distribution exponential = Distribution::exponential(40us);
  const Distribution mixed =
      Distribution::histogram({{5120ns, 5120ns, 7}, {46080ns, 46080ns, 4}, {120us, 120us, 1}});
  const Distribution seldom_long =
      Distribution::histogram({{10240ns, 10240ns, 0.995}, {358240ns, 358240ns, 0.005}});

  PollingRing bursts =
      ring(1, Service::exhaustive(), {poisson_flow(0, 1, 0.6, exponential, 1600us)});
  bursts.switchover = Distribution::exponential(20us);
  bursts.flows[0].sources[0].bursts = std::make_shared<const OnOff>(
      OnOff{Distribution::exponential(1ms), Distribution::exponential(3ms)});
  PollingRing lossy = ring(4, Service::gated(), {poisson_flow(0, 4, 0.3, mixed, 3500us)});
  lossy.faults = {
      Probability(3e-8), Distribution::uniform(2500us, 2700us), {TokenReturn::Rule::next}};
  return {
      general_traffic("exponential frames",
                      ring(4, Service::gated(), {poisson_flow(0, 4, 0.4, exponential, 1800us)})),
      general_traffic(
          "one busy station",
          ring(4, Service::exhaustive(),
               {without_deadline(poisson_flow(0, 1, 0.3, Distribution::constant(327680ns), 9ms)),
                poisson_flow(1, 4, 0.1, mixed, 9ms)})),
      general_traffic("rare long frames",
                      ring(4, Service::gated(), {poisson_flow(0, 4, 0.3, seldom_long, 2ms)})),
      general_traffic("bursts at one station", bursts),
      general_traffic("mixed sizes and token loss", lossy)};
}

}  // namespace

std::vector<SolvedCase> solved_polling_rings() {
  std::vector<SolvedCase> cases = {
      heavy_mean_wait(),
      one_station("one station at 93 % of capacity", 0.8, 1ms, 200),
      wait_from_losses(Method::injection, "mean wait with long outages, by injection"),
      wait_from_losses(Method::automatic, "mean wait with long outages"),
      close_losses("two losses in one rotation", 2, 1e-5, 100),
      close_losses("five losses in one rotation", 5, 1e-3, 30),
      one_station("one station, rare tail", 0.5, 500us, 40),
      one_station("one station, very rare tail", 0.5, 1ms, 40)};
  std::ranges::move(general_traffic_cases(), std::back_inserter(cases));
  return cases;
}

}  // namespace fddisim
