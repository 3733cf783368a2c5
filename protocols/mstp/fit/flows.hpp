#pragma once

#include <map>
#include <set>
#include <vector>

#include "protocols/mstp/fit/exchanges.hpp"
#include "protocols/mstp/fit/samples.hpp"

namespace fddisim::mstp::fit {

struct FittedFlow {
  enum class Arrivals : std::uint8_t {
    poisson,
    periodic,
    /// Irregular, but on so busy a bus that the application must be pacing itself.
    paced,
    saturated,
  };
  int source;
  /// Empty for broadcasts.
  std::set<int> to;
  /// The number of frames seen, without repeats.
  std::size_t frames = 0;
  /// Sizes in octets. One-way data has no `reply`.
  std::vector<Bin<double>> frame = {};
  std::vector<Bin<double>> reply = {};
  Arrivals arrivals = Arrivals::poisson;
  /// So many frames arrive together, and usually take this long to leave.
  std::size_t message = 1;
  Seconds burst_time{};
};

struct Traffic {
  std::vector<FittedFlow> flows;
  /// Frames from or to nodes that the fitted bus does not have.
  std::size_t left_out = 0;
  /// Only for the nodes of which the capture tells something.
  std::map<int, Seconds> apdu_timeout;
  std::map<int, int> apdu_retries;
  /// Nodes that repeated nothing, but whose queues may be too long for the default time-out.
  std::set<int> guessed_timeouts;
};

Traffic fit_traffic(const std::vector<Frame>& frames, const Ring& ring, const Exchanges& exchanges);

}  // namespace fddisim::mstp::fit
