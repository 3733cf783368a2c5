// The peer of the timed-token MAC: an FDDI ring with asynchronous Poisson traffic on ns-3.
//
// Like ns3_ring, it uses only ns-3's scheduler and random variables. It has one event for each
// token pass, arrival and frame. A lost token costs one event: the claim is not followed hop by
// hop, and its length is that of a ring whose addresses rise along it.
//
// Usage: ns3_mac PASSES SCHEDULER STATIONS LOAD TOKEN_LOSS DEADLINE_US
// The rest is as in timed-token.yaml. Prints one JSON object.

#include <ns3/nstime.h>

#include <deque>
#include <iostream>

#include "ns3_peer.hpp"

namespace {

constexpr std::int64_t ttrt_ns = 8'000'000;
constexpr std::int64_t tvx_ns = 2'500'000;
constexpr std::int64_t fibre_ns = 20'340;  // 4 km
constexpr std::int64_t station_ns = 600;
constexpr std::int64_t octet_ns = 80;
constexpr std::int64_t token_ns = 11 * octet_ns;
constexpr std::int64_t overhead_octets = 28;
constexpr std::int64_t claim_ns = (overhead_octets + 4) * octet_ns;
/// Frames of 64, 576 and 1500 bytes in the ratio 7:4:1.
constexpr double mean_octets = (7 * 64 + 4 * 576 + 1500) / 12.0 + overhead_octets;

struct Settings {
  std::uint32_t stations;
  double load;
  double token_loss;
  std::int64_t deadline_ns;
};

class Ring {
 public:
  Ring(const Settings& settings, peer::Batches& batches)
      : settings_(settings),
        hop_ns_(station_ns + fibre_ns / settings.stations),
        stations_(settings.stations),
        batches_(&batches),
        until_loss_(peer::passes_to_loss(*exponential_, settings.token_loss)) {
    for (std::uint32_t station = 0; station < settings.stations; ++station) {
      schedule_arrival(station);
    }
    ns3::Simulator::ScheduleNow(&Ring::token_arrives, this, 0U);
  }

 private:
  struct Station {
    std::deque<std::int64_t> arrivals;
    /// When TRT runs out; a time in the past makes the next token late.
    std::int64_t trt_due_ns = ttrt_ns;
    bool operational = true;
  };

  static std::int64_t now_ns() { return ns3::Simulator::Now().GetTimeStep(); }

  void schedule_arrival(std::uint32_t station) {
    const double mean_ns = mean_octets * octet_ns * settings_.stations / settings_.load;
    ns3::Simulator::Schedule(ns3::Time(std::llround(exponential_->GetValue(mean_ns, 0))),
                             &Ring::frame_arrives, this, station);
  }

  void frame_arrives(std::uint32_t station) {
    stations_[station].arrivals.push_back(now_ns());
    schedule_arrival(station);
  }

  void token_arrives(std::uint32_t station) {
    Station& own = stations_[station];
    const std::int64_t now = now_ns();
    holding_ns_ = own.operational ? own.trt_due_ns - now : 0;
    if (!own.operational) {
      own.operational = true;
      own.trt_due_ns = now;
    } else {
      own.trt_due_ns = (holding_ns_ < 0 ? own.trt_due_ns : now) + ttrt_ns;
    }
    if (holding_ns_ > 0 && !own.arrivals.empty()) {
      ns3::Simulator::Schedule(ns3::Time(token_ns), &Ring::holder_ready, this, station);
    } else {
      pass_token(station);
    }
  }

  void holder_ready(std::uint32_t station) {
    std::deque<std::int64_t>& arrivals = stations_[station].arrivals;
    if (holding_ns_ <= 0 || arrivals.empty()) {
      return pass_token(station);
    }
    const std::int64_t wait_ns = now_ns() - arrivals.front();
    arrivals.pop_front();
    batches_->count_frame(wait_ns, wait_ns > settings_.deadline_ns);
    const double kind = uniform_->GetValue(0, 12);
    const std::int64_t longer = kind < 11 ? 576 : 1500;
    const std::int64_t frame_ns = ((kind < 7 ? 64 : longer) + overhead_octets) * octet_ns;
    holding_ns_ -= frame_ns;
    ns3::Simulator::Schedule(ns3::Time(frame_ns), &Ring::holder_ready, this, station);
  }

  void pass_token(std::uint32_t station) {
    std::int64_t delay_ns = hop_ns_;
    std::uint32_t next = station + 1 == settings_.stations ? 0 : station + 1;
    if (--until_loss_ == 0) {
      until_loss_ = peer::passes_to_loss(*exponential_, settings_.token_loss);
      // The last station's TVX runs out, and each station reads its claim before it yields.
      next = settings_.stations - 1;
      delay_ns = tvx_ns + (next - station) * hop_ns_ + settings_.stations * claim_ns;
      for (Station& own : stations_) {
        own.operational = false;
      }
    }
    if (batches_->count_pass()) {
      ns3::Simulator::Schedule(ns3::Time(delay_ns), &Ring::token_arrives, this, next);
    }
  }

  Settings settings_;
  std::int64_t hop_ns_;
  ns3::Ptr<ns3::ExponentialRandomVariable> exponential_ =
      ns3::CreateObject<ns3::ExponentialRandomVariable>();
  ns3::Ptr<ns3::UniformRandomVariable> uniform_ = ns3::CreateObject<ns3::UniformRandomVariable>();
  std::vector<Station> stations_;
  peer::Batches* batches_;
  std::int64_t until_loss_;
  /// THT of the station that has the token.
  std::int64_t holding_ns_ = 0;
};

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments.size() != 6) {
    std::cerr << "usage: ns3_mac PASSES SCHEDULER STATIONS LOAD TOKEN_LOSS DEADLINE_US\n";
    return 2;
  }
  peer::use_scheduler(arguments[1]);
  peer::Batches batches(std::stod(arguments[0]));
  const Ring ring({static_cast<std::uint32_t>(std::stoul(arguments[2])), std::stod(arguments[3]),
                   std::stod(arguments[4]), std::llround(1000 * std::stod(arguments[5]))},
                  batches);
  batches.run_and_report();
  return 0;
}
