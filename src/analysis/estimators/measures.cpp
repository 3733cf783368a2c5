#include "analysis/estimators/measures.hpp"

#include <algorithm>
#include <utility>

namespace fddisim {
namespace {

/// Equal measures, such as those of an only flow and of all flows, are kept once.
MeasureId add(std::vector<Measure>& list, Measure measure) {
  const auto known = std::ranges::find_if(list, [&](const Measure& other) {
    return other.numerator == measure.numerator && other.denominator == measure.denominator;
  });
  if (known != list.end()) {
    return static_cast<MeasureId>(known - list.begin());
  }
  list.push_back(std::move(measure));
  return list.size() - 1;
}

}  // namespace

Measures::Measures(const std::vector<Flow>& flows) {
  const Columns columns(flows);
  Measure all_waits;
  std::size_t most_deadlines = 0;
  bool saturated = false;
  for (std::size_t flow = 0; flow < flows.size(); ++flow) {
    all_waits.numerator.push_back(columns.wait(flow));
    all_waits.denominator.push_back(columns.frames(flow));
    saturated = saturated || std::ranges::any_of(flows[flow].sources, &Source::saturated);
    const std::vector<Ticks>& deadlines = flows[flow].deadlines;
    most_deadlines = std::max(most_deadlines, deadlines.size());
    for (std::size_t deadline = 0; deadline < deadlines.size(); ++deadline) {
      const Column column = columns.misses(flow, deadline);
      const MeasureId id = add(list, {{column}, {columns.frames(flow)}, true});
      misses.push_back({id, flow, deadlines[deadline], column});
    }
  }
  for (std::size_t deadline = 0; deadline < most_deadlines; ++deadline) {
    Measure together{{}, {}, true};
    for (std::size_t flow = 0; flow < flows.size(); ++flow) {
      if (const std::size_t own = flows[flow].deadlines.size(); own > 0) {
        together.numerator.push_back(columns.misses(flow, std::min(deadline, own - 1)));
        together.denominator.push_back(columns.frames(flow));
      }
    }
    all_misses.push_back(add(list, together));
  }

  const Measure busy{{Columns::busy}, {Columns::time}};
  if (list.empty()) {
    add(list, saturated ? busy : all_waits);
  }
  targets = list.size();

  mean_wait = add(list, all_waits);
  utilisation = add(list, busy);
  pass_time = add(list, {{Columns::time}, {Columns::passes}});
  weighted_wait = add(list, {{Columns::weighted_wait}, {Columns::time}});
  for (std::size_t flow = 0; flow < flows.size(); ++flow) {
    of_flow.push_back({add(list, {{columns.wait(flow)}, {columns.frames(flow)}}),
                       add(list, {{columns.frames(flow)}, {Columns::time}})});
  }
}

}  // namespace fddisim
