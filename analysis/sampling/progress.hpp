#pragma once

#include <functional>

#include <fmt/format.h>
#include <string>
#include <utility>
#include "analysis/statistics/estimate.hpp"
#include "sim/time.hpp"

namespace fddisim {

/// How an estimation stands after a round.
struct Progress {
  /// The least precise estimate so far.
  Estimate estimate;
  /// The wall-clock time that the estimation is likely to need still.
  Seconds time_left;
};

using OnRound = std::function<void(const Progress&)>;

/// Hears how an estimation is going, on the thread that runs the study. Either function may be
/// empty.
struct Listener {
  OnRound on_round = {};
  /// Gets each decision of the method with its reason, as a sentence.
  std::function<void(const std::string&)> on_decision = {};

  template <class... Args>
  void decided(fmt::format_string<Args...> sentence, Args&&... args) const {
    if (on_decision) {
      on_decision(fmt::format(sentence, std::forward<Args>(args)...));
    }
  }
};

}  // namespace fddisim
