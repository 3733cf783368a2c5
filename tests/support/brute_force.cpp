#include "support/brute_force.hpp"

#include <cmath>
#include <cstddef>
#include <map>
#include <random>

namespace fddisim::test {
namespace {

struct Totals {
  double frames = 0;
  double wait = 0;
  double misses = 0;
};

class NaiveRing {
 public:
  NaiveRing(const PollingRing& ring, int seed)
      : ring_(&ring), engine_(seed), stations_(ring.service.size()) {
    for (std::size_t flow = 0; flow < ring.flows.size(); ++flow) {
      for (const Source& source : ring.flows[flow].sources) {
        Station& station = stations_[source.station];
        if (source.saturated) {
          station.queue.emplace(0, flow);
        } else {
          station.streams.push_back({flow, &source, uniform() * draw(source.gap)});
        }
      }
    }
  }

  std::vector<Totals> run(int passes) {
    std::vector<Totals> totals(ring_->flows.size());
    for (; passes > 0; --passes) {
      visit(totals);
      now_ += draw(ring_->switchover);
      at_ = (at_ + 1) % stations_.size();
      if (uniform() < ring_->faults.token_loss.value()) {
        now_ += draw(ring_->faults.recovery);
        const TokenReturn& back = ring_->faults.token_return;
        if (back.rule != TokenReturn::Rule::next) {
          at_ = back.rule == TokenReturn::Rule::fixed ? back.station : engine_() % stations_.size();
        }
      }
    }
    return totals;
  }

  /// If it has room for each flow and station, it gets each frame by its arrival.
  std::vector<std::vector<std::map<double, BruteForceFrame>>> log;

 private:
  struct Arrivals {
    std::size_t flow;
    const Source* source;
    double next;
  };

  struct Station {
    std::vector<Arrivals> streams;
    /// The flow of each frame, by its arrival. Jitter may put some in the future.
    std::multimap<double, std::size_t> queue;
  };

  double uniform() { return std::uniform_real_distribution<>()(engine_); }

  double draw(const Distribution& time) {
    double left = uniform();
    for (const Distribution::Bin& bin : time.bins()) {
      if ((left -= bin.weight) < 1e-12) {
        return in_seconds(bin.low) + uniform() * in_seconds(bin.high - bin.low);
      }
    }
    return -std::log(1 - uniform()) * in_seconds(time.mean());
  }

  void admit(Station& station) {
    for (Arrivals& stream : station.streams) {
      while (stream.next <= now_) {
        if (station.queue.size() < stream.source->buffer) {
          station.queue.emplace(stream.next + draw(stream.source->jitter), stream.flow);
        } else if (!log.empty()) {
          log[stream.flow][at_][stream.next] = {HUGE_VAL, 0};
        }
        stream.next += draw(stream.source->gap);
      }
    }
  }

  void visit(std::vector<Totals>& totals) {
    Station& station = stations_[at_];
    const Service service = ring_->service[at_];
    const double gate = now_;
    for (int sent = 0; sent < service.limit; ++sent) {
      admit(station);
      if (station.queue.empty() || station.queue.begin()->first > (service.gate ? gate : now_)) {
        return;
      }
      const auto [arrival, index] = *station.queue.begin();
      station.queue.erase(station.queue.begin());
      const Flow& flow = ring_->flows[index];
      totals[index].frames += 1;
      totals[index].wait += now_ - arrival;
      // A saturated ring with fixed times can wait exactly the deadline, which is no miss.
      totals[index].misses += now_ - arrival > in_seconds(flow.deadlines[0]) + 1e-12 ? 1 : 0;
      const double length = draw(flow.frame);
      if (!log.empty()) {
        log[index][at_][arrival] = {now_ - arrival, length};
      }
      now_ += length;
      if (flow.sources[0].saturated) {
        station.queue.emplace(now_, index);
      }
    }
  }

  const PollingRing* ring_;
  std::mt19937_64 engine_;
  std::vector<Station> stations_;
  std::size_t at_ = 0;
  double now_ = 0;
};

Estimate per_frame(const std::vector<Totals>& runs, double Totals::*what) {
  double sum = 0;
  double frames = 0;
  for (const Totals& run : runs) {
    sum += run.*what;
    frames += run.frames;
  }
  double squares = 0;
  for (const Totals& run : runs) {
    squares += std::pow(run.*what - sum / frames * run.frames, 2);
  }
  return {.value = sum / frames, .standard_error = std::sqrt(squares) / frames};
}

}  // namespace

std::vector<BruteForceFlow> brute_force(const PollingRing& ring, int replications, int passes) {
  std::vector<std::vector<Totals>> by_flow(ring.flows.size());
  for (int seed = 0; seed < replications; ++seed) {
    NaiveRing naive(ring, seed);
    naive.run(passes / 4);
    const std::vector<Totals> totals = naive.run(passes);
    for (std::size_t flow = 0; flow < totals.size(); ++flow) {
      by_flow[flow].push_back(totals[flow]);
    }
  }
  std::vector<BruteForceFlow> flows;
  flows.reserve(by_flow.size());
  for (const std::vector<Totals>& runs : by_flow) {
    flows.push_back({per_frame(runs, &Totals::wait), per_frame(runs, &Totals::misses)});
  }
  return flows;
}

std::vector<std::vector<std::vector<BruteForceFrame>>> brute_force_frames(const PollingRing& ring,
                                                                          int seed, int passes) {
  NaiveRing naive(ring, seed);
  naive.run(passes / 10);
  naive.log.resize(ring.flows.size(),
                   std::vector<std::map<double, BruteForceFrame>>(ring.service.size()));
  naive.run(passes);
  std::vector<std::vector<std::vector<BruteForceFrame>>> frames;
  for (const auto& flow : naive.log) {
    frames.emplace_back();
    for (const auto& station : flow) {
      frames.back().emplace_back();
      for (const auto& [arrival, frame] : station) {
        frames.back().back().push_back(frame);
      }
    }
  }
  return frames;
}

}  // namespace fddisim::test
