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

/// Adds the columns that count a flow's frames, sent or not.
void count_frames(const Columns& columns, std::size_t flow, Measure& measure) {
  measure.denominator.push_back(columns.frames(flow));
  if (columns.lossy()) {
    measure.denominator.push_back(columns.dropped(flow));
  }
}

/// Of the flows from `first` up to, but not including, `end`.
std::optional<Measures::Lost> add_lost(std::vector<Measure>& list, const Columns& columns,
                                       std::size_t first, std::size_t end) {
  if (!columns.lossy()) {
    return {};
  }
  Measure dropped{{}, {}, false, true};
  Measure destroyed = dropped;
  for (std::size_t flow = first; flow < end; ++flow) {
    dropped.numerator.push_back(columns.dropped(flow));
    destroyed.numerator.push_back(columns.destroyed(flow));
    count_frames(columns, flow, dropped);
    count_frames(columns, flow, destroyed);
  }
  return Measures::Lost{add(list, dropped), add(list, destroyed)};
}

}  // namespace

Measures::Measures(const std::vector<Flow>& flows, const Columns& columns) {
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
      Measure share{{column}, {}, true};
      count_frames(columns, flow, share);
      misses.push_back({add(list, share), flow, deadlines[deadline], column});
    }
  }
  for (std::size_t deadline = 0; deadline < most_deadlines; ++deadline) {
    Measure together{{}, {}, true};
    for (std::size_t flow = 0; flow < flows.size(); ++flow) {
      if (const std::size_t count = flows[flow].deadlines.size(); count > 0) {
        together.numerator.push_back(columns.misses(flow, std::min(deadline, count - 1)));
        count_frames(columns, flow, together);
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
                       add(list, {{columns.frames(flow)}, {Columns::time}}),
                       add_lost(list, columns, flow, flow + 1)});
  }
  lost = add_lost(list, columns, 0, flows.size());
}

void Measures::add_own(Measure measure) { own.push_back(add(list, std::move(measure))); }

}  // namespace fddisim
