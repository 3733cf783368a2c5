#include "protocols/polling/formulas/polling_tail.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "analysis/queueing/tail_inversion.hpp"

namespace fddisim {
namespace {

/// Below this size an exponent is taken as linear. What that leaves out is about its square.
constexpr double linear_exponent = 1e-8;
/// The secant method doubles its digits in under two steps, so a step this small is the last.
constexpr double last_secant_step = 1e-11;
/// The secant method needs more steps than this only at or beyond a busy period's singularity.
constexpr int most_secant_steps = 40;
/// An exponent shrinks by about the load in each rotation, so it is linear after some
/// 20 / (1 - load) of them. One that needs this many times 1 / (1 - load) is at a singularity.
constexpr double most_rotations_back = 60;

/// The transforms of the waits in a ring. With L the arrival rate of a station and B the transform
/// of its frames, a(s) = L (1 - B(s)) is the exponent of the work that arrives there.
class PollingTransforms {
 public:
  PollingTransforms(const PollingRing& ring, WorkBudget& budget)
      : stations_(ring.service.size()),
        switchover_(ring.switchover),
        recovery_(ring.faults.recovery),
        token_loss_(ring.faults.token_loss.value()),
        idle_pass_(in_seconds(ring.switchover.mean() + token_loss_ * ring.faults.recovery.mean())),
        budget_(&budget) {
    double longest = in_seconds(ring.switchover.max());
    for (std::size_t flow = 0; flow < ring.flows.size(); ++flow) {
      const Distribution& frame = ring.flows[flow].frame;
      const auto same = std::ranges::find(ring.flows, frame, &Flow::frame) - ring.flows.begin();
      frames_.emplace_back(frame);
      budget.spend(same + 4 * std::ssize(frame.bins()));
      longest = std::max(longest, frame.second_moment() / in_seconds(frame.mean()));
      for (const Source& source : ring.flows[flow].sources) {
        const auto index = static_cast<std::size_t>(source.station);
        Station& station = stations_[index];
        station.gated = ring.service[index].gate;
        station.rates[static_cast<std::size_t>(same)] += source.rate();
        station.load += source.rate() * in_seconds(frame.mean());
        load_ += source.rate() * in_seconds(frame.mean());
      }
    }
    rotation_ = ring.stations() * idle_pass_ / (1 - load_);
    const double outages = ring.stations() * token_loss_ * ring.faults.recovery.second_moment();
    spread_ = rotation_ + (longest + std::sqrt(outages)) / (1 - load_);
  }

  [[nodiscard]] bool stable() const { return load_ < 1; }

  /// The fewest stations by which the ring can be turned and look the same.
  [[nodiscard]] std::size_t symmetry() const {
    for (std::size_t turn = 1; turn < stations_.size(); ++turn) {
      if (stations_.size() % turn == 0 &&
          std::equal(stations_.begin() + static_cast<std::ptrdiff_t>(turn), stations_.end(),
                     stations_.begin())) {
        return turn;
      }
    }
    return stations_.size();
  }

  /// E[exp(-sW)] for the wait W at a station.
  [[nodiscard]] Complex wait(std::size_t station, Complex s) const {
    const Complex work = arriving_work(stations_[station], s);
    if (s.imag() == 0 && !((s - work).real() / s.real() > 0)) {
      return std::nan("");  // beyond the pole of the station's own M/G/1 queue
    }
    const Complex first = stations_[station].gated ? window(station, work) : 1;
    return (first - window(station, s)) / (rotation_ * (s - work));
  }

 private:
  struct Station {
    bool gated = true;
    /// Frames per second, by the first flow that has such frames.
    std::map<std::size_t, double> rates;
    double load = 0;

    bool operator==(const Station&) const = default;
  };

  [[nodiscard]] Complex arriving_work(const Station& station, Complex s) const {
    Complex sum = 0;
    for (const auto& [flow, rate] : station.rates) {
      sum += rate * frames_[flow].complement(s, *budget_);
    }
    return sum;
  }

  /// The exponent of the arriving work with a busy period in place of each frame: the root of y =
  /// a(s + y) at which |a'| < 1. Plain iteration leads there, and secant steps speed it up.
  [[nodiscard]] Complex arriving_busy_periods(const Station& station, Complex s) const {
    Complex before = 0;
    Complex excess_before = arriving_work(station, s);
    Complex root = excess_before;
    for (int step = 0; step < most_secant_steps && std::isfinite(std::norm(root)); ++step) {
      const Complex excess = arriving_work(station, s + root) - root;
      const Complex run = root - before;
      const Complex fall = excess_before - excess;
      budget_->spend(1);
      const bool contracts = std::norm(run - fall) < std::norm(run);
      const Complex move = contracts ? excess * (run * std::conj(fall) / std::norm(fall)) : excess;
      before = root;
      excess_before = excess;
      root += move;
      if (std::norm(move) <= last_secant_step * last_secant_step * std::norm(root)) {
        return root;
      }
    }
    return std::nan("");
  }

  /// The transform of a switch-over, with the outage that it may have.
  [[nodiscard]] Complex pass(Complex s) const {
    const Complex plain = 1.0 - switchover_.complement(s, *budget_);
    return token_loss_ > 0 ? plain * (1.0 - token_loss_ * recovery_.complement(s, *budget_))
                           : plain;
  }

  /// E[exp(-sT)], where T is the time in which the frames that the token finds at a station have
  /// arrived: since the start of its last visit if it is gated, and since the end if exhaustive.
  /// Each step takes the joint transform of all stations' such times one pass back.
  [[nodiscard]] Complex window(std::size_t station, Complex s) const {
    std::vector<Complex> exponents(stations_.size());
    exponents[station] = s;
    Complex product = 1;
    std::size_t at = station;
    for (int back = 0; back * (1 - load_) < most_rotations_back && !budget_->spent(); ++back) {
      Complex sum = 0;
      double size = 0;
      for (const Complex exponent : exponents) {
        sum += exponent;
        size += std::abs(exponent.real()) + std::abs(exponent.imag());
      }
      if (size * spread_ < linear_exponent) {
        return product * (1.0 - mean_exponent(station, exponents));
      }
      if (!std::isfinite(size)) {
        break;
      }
      for (std::size_t step = 0; step < stations_.size(); ++step) {
        at = previous(at);
        product *= pass(sum);
        const Complex others = sum - exponents[at];
        exponents[at] = stations_[at].gated ? arriving_work(stations_[at], sum)
                                            : arriving_busy_periods(stations_[at], others);
        sum = others + exponents[at];
      }
    }
    return std::nan("");
  }

  /// The sum of each station's exponent times its mean T, when the token reaches `station`.
  [[nodiscard]] Complex mean_exponent(std::size_t station,
                                      const std::vector<Complex>& exponents) const {
    Complex sum = 0;
    double since = 0;
    for (std::size_t step = 0; step < stations_.size(); ++step) {
      station = previous(station);
      const double visit = stations_[station].load * rotation_;
      since += idle_pass_ + visit;
      sum += exponents[station] * (stations_[station].gated ? since : since - visit);
    }
    return sum;
  }

  [[nodiscard]] std::size_t previous(std::size_t station) const {
    return (station == 0 ? stations_.size() : station) - 1;
  }

  std::vector<Station> stations_;
  /// The transform of each flow's frame time.
  std::vector<TimeTransform> frames_;
  TimeTransform switchover_;
  TimeTransform recovery_;
  double token_loss_;
  double load_ = 0;
  /// Means in seconds, outages included: of a pass that sends nothing, and of a rotation.
  double idle_pass_;
  double rotation_ = 0;
  /// Roughly the root of a rotation's second moment, or more; in seconds.
  double spread_ = 0;
  WorkBudget* budget_;
};

}  // namespace

bool has_wait_transforms(const PollingRing& ring) {
  const bool returns_next = !ring.faults.token_loss.possible() || ring.stations() == 1 ||
                            ring.faults.token_return.rule == TokenReturn::Rule::next;
  return returns_next && !any_source(ring.flows, [&](const Source& source) {
           return !source.poisson() || source.saturated || source.jittered() ||
                  source.gap.min() > Ticks{0} ||
                  ring.service[static_cast<std::size_t>(source.station)].limit !=
                      Service::unlimited;
         });
}

std::optional<ExactTail> polling_tail(const PollingRing& ring, std::size_t flow, Ticks deadline,
                                      WorkBudget& budget) {
  if (!has_wait_transforms(ring) || deadline <= Ticks{0}) {
    return {};
  }
  const PollingTransforms transforms(ring, budget);
  if (!transforms.stable()) {
    return {};
  }
  // Poisson arrivals of all flows at a station wait alike, and so do stations that a turn swaps.
  const std::size_t symmetry = transforms.symmetry();
  std::map<std::size_t, double> rates;
  double all = 0;
  for (const Source& source : ring.flows[flow].sources) {
    rates[static_cast<std::size_t>(source.station) % symmetry] += source.rate();
    all += source.rate();
  }
  const auto wait = [&](Complex s) {
    Complex sum = 0;
    for (const auto& [station, rate] : rates) {
      sum += rate / all * transforms.wait(station, s);
    }
    return sum;
  };
  const std::optional<InvertedTail> tail = invert_wait_transform(wait, deadline, budget);
  if (!tail) {
    return {};
  }
  return ExactTail{Probability(tail->probability), tail->relative_error, "polling tail"};
}

}  // namespace fddisim
