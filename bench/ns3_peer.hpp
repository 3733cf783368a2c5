#pragma once

// What the two ns-3 peers share: their batches, and how they are run and report.

#include <ns3/object-factory.h>
#include <ns3/random-variable-stream.h>
#include <ns3/simulator.h>

#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <string>
#include <vector>

namespace peer {

/// The statistics of a run, in batches of equally many passes. The first is the warm-up.
class Batches {
 public:
  explicit Batches(double passes)
      : passes_per_batch_(std::llround(passes / (reported + 1))), passes_left_(passes_per_batch_) {}

  void count_frame(std::int64_t wait_ns, bool missed) {
    Batch& batch = batches_[current_];
    batch.frames += 1;
    batch.misses += missed ? 1 : 0;
    batch.wait_ns += wait_ns;
  }

  /// Tells whether the run goes on.
  bool count_pass() {
    if (--passes_left_ == 0) {
      passes_left_ = passes_per_batch_;
      if (++current_ == batches_.size()) {
        ns3::Simulator::Stop();
        return false;
      }
    }
    return true;
  }

  /// Runs the simulation, and prints one JSON object.
  void run_and_report() const {
    const auto start = std::chrono::steady_clock::now();
    ns3::Simulator::Run();
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    ns3::Simulator::Destroy();

    std::printf(R"({"token_passes": %ld, "seconds": %.6f, "batches": [)",
                passes_per_batch_ * (reported + 1), seconds.count());
    for (std::size_t index = 1; index < batches_.size(); ++index) {
      const Batch& batch = batches_[index];
      std::printf(R"(%s{"frames": %ld, "misses": %ld, "wait_s": %.9f})", index == 1 ? "" : ", ",
                  batch.frames, batch.misses, static_cast<double>(batch.wait_ns) * 1e-9);
    }
    std::puts("]}");
  }

 private:
  static constexpr std::int64_t reported = 100;

  struct Batch {
    std::int64_t frames = 0;
    std::int64_t misses = 0;
    std::int64_t wait_ns = 0;
  };

  std::int64_t passes_per_batch_;
  std::int64_t passes_left_;
  std::vector<Batch> batches_ = std::vector<Batch>(reported + 1);
  std::size_t current_ = 0;
};

/// The passes up to and including the next that loses the token.
inline std::int64_t passes_to_loss(ns3::ExponentialRandomVariable& exponential, double token_loss) {
  return 1 + std::llround(std::floor(exponential.GetValue(1, 0) / -std::log1p(-token_loss)));
}

inline void use_scheduler(const std::string& name) {
  ns3::Simulator::SetScheduler(ns3::ObjectFactory(name));
}

}  // namespace peer
