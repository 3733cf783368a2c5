// The peer of the speed benchmark: the middle cell of the published study on ns-3.
//
// It is written to be fair, which means fast. It uses only ns-3's scheduler and random variables:
// no nodes, devices, packets or trace sources, one event for each token pass and one for each
// arrival. It keeps the same statistics as fddisim.
//
// Usage: ns3_ring PASSES SCHEDULER     (a scheduler such as ns3::MapScheduler)
// Prints one JSON object.

#include <ns3/nstime.h>
#include <ns3/object-factory.h>
#include <ns3/random-variable-stream.h>
#include <ns3/simulator.h>

#include <array>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <deque>
#include <iostream>
#include <string>
#include <vector>

namespace {

constexpr std::uint32_t station_count = 20;
constexpr double load = 0.5;
constexpr double token_loss = 5e-5;
constexpr std::int64_t frame_ns = 25'600;
constexpr std::int64_t switchover_ns = 4'220;
constexpr std::int64_t ttrt_ns = station_count * frame_ns;

struct Batch {
  std::int64_t frames = 0;
  std::int64_t misses = 0;
  std::int64_t wait_ns = 0;
};

class Ring {
 public:
  /// Runs one batch more than it reports; the first is the warm-up.
  Ring(std::int64_t passes_per_batch, std::size_t batches)
      : passes_per_batch_(passes_per_batch), passes_left_(passes_per_batch), batches_(batches + 1) {
    draw_next_loss();
    for (std::uint32_t station = 0; station < station_count; ++station) {
      schedule_arrival(station);
    }
    ns3::Simulator::ScheduleNow(&Ring::token_arrives, this, 0U);
  }

  [[nodiscard]] const std::vector<Batch>& batches() const { return batches_; }

 private:
  void draw_next_loss() {
    until_loss_ =
        1 + std::llround(std::floor(exponential_->GetValue(1, 0) / -std::log1p(-token_loss)));
  }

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
      Batch& batch = batches_[batch_];
      batch.frames += 1;
      batch.misses += wait_ns > 2 * ttrt_ns ? 1 : 0;
      batch.wait_ns += wait_ns;
      delay_ns += frame_ns;
    }
    std::uint32_t next = station + 1 == station_count ? 0 : station + 1;
    if (--until_loss_ == 0) {
      delay_ns += std::llround(uniform_->GetValue(0.5 * ttrt_ns, 1.5 * ttrt_ns));
      next = uniform_->GetInteger(0, station_count - 1);
      draw_next_loss();
    }
    if (--passes_left_ == 0) {
      passes_left_ = passes_per_batch_;
      if (++batch_ == batches_.size()) {
        ns3::Simulator::Stop();
        return;
      }
    }
    ns3::Simulator::Schedule(ns3::Time(delay_ns), &Ring::token_arrives, this, next);
  }

  ns3::Ptr<ns3::ExponentialRandomVariable> exponential_ =
      ns3::CreateObject<ns3::ExponentialRandomVariable>();
  ns3::Ptr<ns3::UniformRandomVariable> uniform_ = ns3::CreateObject<ns3::UniformRandomVariable>();
  std::array<std::deque<std::int64_t>, station_count> queues_;
  std::int64_t passes_per_batch_;
  std::int64_t passes_left_;
  std::int64_t until_loss_ = 0;
  std::vector<Batch> batches_;
  std::size_t batch_ = 0;
};

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments.size() != 2) {
    std::cerr << "usage: ns3_ring PASSES SCHEDULER\n";
    return 2;
  }
  constexpr std::int64_t batches = 100;
  const std::int64_t passes_per_batch = std::llround(std::stod(arguments[0]) / (batches + 1));
  ns3::Simulator::SetScheduler(ns3::ObjectFactory(arguments[1]));
  const Ring ring(passes_per_batch, batches);

  const auto start = std::chrono::steady_clock::now();
  ns3::Simulator::Run();
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  ns3::Simulator::Destroy();

  std::printf(R"({"token_passes": %ld, "seconds": %.6f, "batches": [)",
              passes_per_batch * (batches + 1), seconds.count());
  for (std::size_t index = 1; index < ring.batches().size(); ++index) {
    const Batch& batch = ring.batches()[index];
    std::printf(R"(%s{"frames": %ld, "misses": %ld, "wait_s": %.9f})", index == 1 ? "" : ", ",
                batch.frames, batch.misses, static_cast<double>(batch.wait_ns) * 1e-9);
  }
  std::puts("]}");
  return 0;
}
