#pragma once

#include <string>
#include <vector>

#include "report/trace/steps.hpp"

namespace fddisim::report {

/// The picture of a trace, time against station, as pieces of HTML that need `timeline::style` and
/// no script. They belong in an element of the class "timeline".
struct Timeline {
  /// `steps` are the trace's. If `zoomable`, it keeps the detail that only zooming shows, and gives
  /// times on the ring's clock, with an axis that the script labels. Otherwise times count from the
  /// left edge.
  Timeline(const Trace& trace, const std::vector<Step>& steps, bool zoomable);

  std::string legend;
  std::string chart;
  /// The key steps as a list, with the numbers that they have in the chart; empty if it has none.
  std::string story;
};

}  // namespace fddisim::report
