#include "models/timed_token/timed_token_ring.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace fddisim {
namespace {

/// Jain, "Error characteristics of Fiber Distributed Data Interface (FDDI)".
constexpr double exposed_code_bits_of_token = 31;

}  // namespace

Ticks TimedTokenRing::latency() const {
  Ticks sum{0};
  for (const Station& station : stations) {
    sum += station.hop;
  }
  return sum;
}

Ticks TimedTokenRing::allocated() const {
  Ticks sum{0};
  for (const Station& station : stations) {
    sum += station.sync_allocation;
  }
  return sum;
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

Probability TimedTokenRing::token_loss() const {
  const double spared =
      1 - faults.token_loss.value() - faults.duplicate_token.value() - faults.holder_death.value();
  const double hit =
      -std::expm1(exposed_code_bits_of_token * std::log1p(-faults.bit_error.value()));
  return Probability(faults.token_loss.value() + spared * hit);
}

Probability TimedTokenRing::token_fault() const {
  return Probability(std::min(
      1.0, token_loss().value() + faults.duplicate_token.value() + faults.holder_death.value()));
}

double TimedTokenRing::frame_hazard(Seconds length) const {
  return faults.hazard(length / octet, faults.frame_error);
}

double TimedTokenRing::claim_hazard() const {
  return faults.hazard(claim_time() / octet, faults.claim_error);
}

}  // namespace fddisim
