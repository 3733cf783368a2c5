#include "protocols/timed_token/model/timed_token_ring.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>

namespace fddisim {
namespace {

/// The code bits in which an error destroys a token (Jain, "Error characteristics of Fiber
/// Distributed Data Interface (FDDI)").
constexpr double exposed_code_bits_of_token = 31;

}  // namespace

Ticks TimedTokenRing::latency() const {
  return std::transform_reduce(stations.begin(), stations.end(), Ticks{0}, std::plus<>{},
                               std::mem_fn(&Station::hop));
}

Ticks TimedTokenRing::allocated() const {
  return std::transform_reduce(stations.begin(), stations.end(), Ticks{0}, std::plus<>{},
                               std::mem_fn(&Station::sync_allocation));
}

bool TimedTokenRing::outbids(int bidder, int rival) const {
  const Station& own = stations[static_cast<std::size_t>(bidder)];
  const Station& other = stations[static_cast<std::size_t>(rival)];
  return own.t_req != other.t_req ? own.t_req < other.t_req : own.address > other.address;
}

int TimedTokenRing::winner() const {
  int best = 0;
  for (int station = 1; station < size(); ++station) {
    best = outbids(station, best) ? station : best;
  }
  return best;
}

Ticks TimedTokenRing::ttrt() const { return stations[static_cast<std::size_t>(winner())].t_req; }

Probability TimedTokenRing::token_destroyed() const {
  const double spared =
      1 - faults.token_loss.value() - faults.duplicate_token.value() - faults.holder_death.value();
  const double hit =
      -std::expm1(exposed_code_bits_of_token * std::log1p(-faults.bit_error.value()));
  return Probability(faults.token_loss.value() + spared * hit);
}

Probability TimedTokenRing::token_loss() const {
  return Probability(std::min(1.0, token_destroyed().value() + faults.duplicate_token.value() +
                                       faults.holder_death.value()));
}

double TimedTokenRing::frame_hazard(Seconds length) const {
  return faults.hazard(length / octet, faults.frame_error);
}

double TimedTokenRing::claim_hazard() const {
  return faults.hazard(claim_time() / octet, faults.claim_error);
}

}  // namespace fddisim
