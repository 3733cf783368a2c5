// The peer of the speed benchmark: the middle cell of the published study on ns-3.
//
// It is written to be fair, which means fast. It uses only ns-3's scheduler and random variables:
// no nodes, devices, packets or trace sources, one event for each token pass and one for each
// arrival. It keeps the same statistics as fddisim.
//
// Usage: ns3_ring PASSES SCHEDULER     (a scheduler such as ns3::MapScheduler)
// Prints one JSON object.

#include <ns3/nstime.h>

#include <array>
#include <deque>
#include <iostream>

#include "ns3_peer.hpp"

namespace {

constexpr std::uint32_t station_count = 20;
constexpr double load = 0.5;
constexpr double token_loss = 5e-5;
constexpr std::int64_t frame_ns = 25'600;
constexpr std::int64_t switchover_ns = 4'220;
constexpr std::int64_t ttrt_ns = station_count * frame_ns;

class Ring {
 public:
  explicit Ring(peer::Batches& batches) : batches_(&batches) {
    draw_next_loss();
    for (std::uint32_t station = 0; station < station_count; ++station) {
      schedule_arrival(station);
    }
    ns3::Simulator::ScheduleNow(&Ring::token_arrives, this, 0U);
  }

 private:
  void draw_next_loss() { until_loss_ = peer::passes_to_loss(*exponential_, token_loss); }

  void schedule_arrival(std::uint32_t station) {
    const double gap_ns = exponential_->GetValue(ttrt_ns / load, 0);
    ns3::Simulator::Schedule(ns3::Time(std::llround(gap_ns)), &Ring::frame_arrives, this, station);
  }

  void frame_arrives(std::uint32_t station) {
    queues_[station].push_back(ns3::Simulator::Now().GetTimeStep());
    schedule_arrival(station);
  }

  void token_arrives(std::uint32_t station) {
    std::int64_t delay_ns = switchover_ns;
    if (auto& queue = queues_[station]; !queue.empty()) {
      const std::int64_t wait_ns = ns3::Simulator::Now().GetTimeStep() - queue.front();
      queue.pop_front();
      batches_->count_frame(wait_ns, wait_ns > 2 * ttrt_ns);
      delay_ns += frame_ns;
    }
    std::uint32_t next = station + 1 == station_count ? 0 : station + 1;
    if (--until_loss_ == 0) {
      delay_ns += std::llround(uniform_->GetValue(0.5 * ttrt_ns, 1.5 * ttrt_ns));
      next = uniform_->GetInteger(0, station_count - 1);
      draw_next_loss();
    }
    if (batches_->count_pass()) {
      ns3::Simulator::Schedule(ns3::Time(delay_ns), &Ring::token_arrives, this, next);
    }
  }

  ns3::Ptr<ns3::ExponentialRandomVariable> exponential_ =
      ns3::CreateObject<ns3::ExponentialRandomVariable>();
  ns3::Ptr<ns3::UniformRandomVariable> uniform_ = ns3::CreateObject<ns3::UniformRandomVariable>();
  std::array<std::deque<std::int64_t>, station_count> queues_;
  peer::Batches* batches_;
  std::int64_t until_loss_ = 0;
};

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments.size() != 2) {
    std::cerr << "usage: ns3_ring PASSES SCHEDULER\n";
    return 2;
  }
  peer::use_scheduler(arguments[1]);
  peer::Batches batches(std::stod(arguments[0]));
  const Ring ring(batches);
  batches.run_and_report();
  return 0;
}
