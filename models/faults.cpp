#include "models/faults.hpp"

#include <algorithm>
#include <cmath>

namespace fddisim {

std::optional<ScriptedFault> take_armed(std::vector<ScriptedFault>& armed, ScriptedFault::Kind kind,
                                        int sender) {
  const auto found = std::ranges::find_if(armed, [&](const ScriptedFault& fault) {
    return fault.kind == kind && fault.station.value_or(sender) == sender;
  });
  if (found == armed.end()) {
    return {};
  }
  const ScriptedFault fault = *found;
  armed.erase(found);
  return fault;
}

double MacFaults::hazard(double octets, Probability error) const {
  // The 4B/5B code. An error in the preamble does no harm.
  constexpr double code_bits_per_octet = 10;
  constexpr double preamble_octets = 8;
  const double bits = std::max(octets - preamble_octets, 1.0) * code_bits_per_octet;
  return -std::log1p(-error.value()) - bits * std::log1p(-bit_error.value());
}

FaultMix::FaultMix(std::vector<std::pair<double, ScriptedFault::Kind>> chances)
    : shares_(std::move(chances)) {
  std::erase_if(shares_, [](const auto& fault) { return fault.first == 0; });
  if (shares_.empty()) {
    shares_.emplace_back(1, ScriptedFault::Kind::token_loss);
  }
  double total = 0;
  for (const auto& fault : shares_) {
    total += fault.first;
  }
  for (auto& fault : shares_) {
    fault.first /= total;
  }
  std::ranges::sort(shares_);
}

ScriptedFault::Kind FaultMix::pick(Probability rarity) const {
  std::size_t fault = 0;
  for (double left = rarity.value(); fault + 1 < shares_.size() && left > shares_[fault].first;) {
    left -= shares_[fault++].first;
  }
  return shares_[fault].second;
}

}  // namespace fddisim
