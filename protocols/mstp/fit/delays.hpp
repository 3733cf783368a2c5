#pragma once

#include <map>
#include <vector>

#include "protocols/mstp/fit/exchanges.hpp"
#include "protocols/mstp/fit/samples.hpp"

namespace fddisim::mstp::fit {

/// Each map has only the nodes for which the capture shows the value.
struct Delays {
  std::map<int, Seconds> usage_delay;
  std::map<int, Seconds> usage_timeout;
  /// A single bin is a constant.
  std::map<int, std::vector<Bin<Seconds>>> reply_delay;
  std::map<int, Seconds> postpone_after;
  std::map<int, Seconds> reply_timeout;
  /// The share by which delays were cut, to make up for others that were stamped impossibly short.
  double cut = 0;
};

/// Mean silences, which a coarse clock leaves right. `tick` is that of `coarse_tick`.
Delays measure_delays(const std::vector<Frame>& frames, const Ring& ring,
                      const Exchanges& exchanges, double bits_per_second, Seconds tick);

}  // namespace fddisim::mstp::fit
