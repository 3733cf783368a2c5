#include "analysis/sampling/measures.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "models/clock.hpp"

namespace fddisim {
namespace {

/// Adds a measure and returns its id. Equal measures, such as those of an only flow and of all
/// flows, are kept once.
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

/// The share of frames dropped by the flows from `first` up to, but not including, `end`.
Measure dropped_share(const Columns& columns, std::size_t first, std::size_t end) {
  Measure dropped{{}, {}, true};
  for (std::size_t flow = first; flow < end; ++flow) {
    dropped.numerator.push_back(columns.dropped(flow));
    count_frames(columns, flow, dropped);
  }
  return dropped;
}

/// Adds the dropped and destroyed shares of the flows in [first, end), if the ring can lose frames.
std::optional<Measures::Lost> add_lost(std::vector<Measure>& list, const Columns& columns,
                                       std::size_t first, std::size_t end) {
  if (!columns.lossy()) {
    return {};
  }
  // Unless a buffer has made them a target, these are counts of which none may ever occur.
  const Measure share = dropped_share(columns, first, end);
  const Measure dropped{share.numerator, share.denominator, false, true};
  Measure destroyed{{}, share.denominator, false, true};
  for (std::size_t flow = first; flow < end; ++flow) {
    destroyed.numerator.push_back(columns.destroyed(flow));
  }
  return Measures::Lost{add(list, dropped), add(list, destroyed)};
}

/// Adds the miss share of each source of the flows that count their stations.
std::vector<Measures::StationMiss> add_stations(std::vector<Measure>& list,
                                                const std::vector<Flow>& flows,
                                                const Columns& columns,
                                                const std::vector<Measures::Miss>& misses) {
  std::vector<Measures::StationMiss> stations;
  for (std::size_t index = 0; index < misses.size(); ++index) {
    const auto [id, flow, deadline, column] = misses[index];
    const std::vector<Source>& sources = flows[flow].sources;
    for (std::size_t source = 0; flows[flow].counts_stations() && source < sources.size();
         ++source) {
      const Column own = columns.source_misses(flow, source, column - columns.misses(flow, 0));
      stations.push_back({{list.size(), flow, deadline, own}, sources[source].station, index});
      list.push_back({{own}, {columns.source_frames(flow, source)}, true});
    }
  }
  return stations;
}

/// Adds the part of each miss share that each cause has.
std::vector<Measures::CauseMiss> add_causes(std::vector<Measure>& list, const Columns& columns,
                                            const Measures& measures) {
  std::map<Column, const Measures::Miss*> miss_in;
  std::vector<MeasureId> wholes;
  for (const Measures::Miss& miss : measures.misses) {
    miss_in[miss.column] = &miss;
    wholes.push_back(miss.id);
  }
  std::ranges::copy_if(measures.all_misses, std::back_inserter(wholes),
                       [&](MeasureId id) { return id >= measures.misses.size(); });
  std::vector<Measures::CauseMiss> causes;
  for (const MeasureId whole : wholes) {
    for (const Cause cause : columns.causes()) {
      Measure part = list[whole];
      for (Column& column : part.numerator) {
        const std::size_t flow = miss_in.at(column)->flow;
        column = columns.cause_misses(flow, column - columns.misses(flow, 0), cause);
      }
      causes.push_back({list.size(), whole, cause});
      list.push_back(std::move(part));
    }
  }
  return causes;
}

}  // namespace

Measures::Measures(const std::vector<Flow>& flows, const Columns& columns) {
  Measure all_waits;
  std::size_t most_deadlines = 0;
  for (std::size_t flow = 0; flow < flows.size(); ++flow) {
    all_waits.numerator.push_back(columns.wait(flow));
    all_waits.denominator.push_back(columns.frames(flow));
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
  const Measure time_of_a_pass{{Columns::time}, {Columns::passes}};
  if (flows.empty()) {
    add(list, time_of_a_pass);
  } else if (list.empty()) {
    add(list, any_source(flows, &Source::saturated) ? busy : all_waits);
  }
  first_station = list.size();
  stations = add_stations(list, flows, columns, misses);
  first_overflow = list.size();
  for (std::size_t flow = 0; flow < flows.size(); ++flow) {
    if (flows[flow].can_overflow()) {
      overflows.push_back(
          {add(list, dropped_share(columns, flow, flow + 1)), flow, never, columns.dropped(flow)});
    }
  }
  if (!overflows.empty()) {
    add(list, dropped_share(columns, 0, flows.size()));
  }
  targets = list.size();
  causes = add_causes(list, columns, *this);
  for (const Miss& event : rare_events()) {
    const Flow& flow = flows[event.flow];
    if (flow.rule.requirement && (event.deadline != never || flow.deadlines.empty())) {
      requirements.emplace(event.id, *flow.rule.requirement);
    }
  }

  mean_wait = add(list, all_waits);
  utilisation = add(list, busy);
  pass_time = add(list, time_of_a_pass);
  weighted_wait = add(list, {{Columns::weighted_wait}, {Columns::time}});
  for (std::size_t flow = 0; flow < flows.size(); ++flow) {
    of_flow.push_back({add(list, {{columns.wait(flow)}, {columns.frames(flow)}}),
                       add(list, {{columns.frames(flow)}, {Columns::time}}),
                       add_lost(list, columns, flow, flow + 1)});
  }
  lost = add_lost(list, columns, 0, flows.size());
}

std::vector<Measures::Miss> Measures::rare_events() const {
  std::vector<Miss> events = misses;
  events.insert(events.end(), overflows.begin(), overflows.end());
  return events;
}

std::vector<Measures::Miss> Measures::rare_events_and_stations() const {
  std::vector<Miss> events = rare_events();
  std::ranges::transform(stations, std::back_inserter(events), &StationMiss::miss);
  return events;
}

std::vector<Measures::Miss> Measures::all_miss_counts() const {
  std::vector<Miss> counts = rare_events_and_stations();
  for (const CauseMiss& part : causes) {
    // The measures of the single flows come first in the list.
    if (part.whole < misses.size()) {
      const Miss& whole = misses[part.whole];
      counts.push_back({part.id, whole.flow, whole.deadline, list[part.id].numerator.front()});
    }
  }
  return counts;
}

bool Measures::needed_beside_verdicts(MeasureId id) const {
  const std::vector<Miss> events = rare_events();
  const auto event = std::ranges::find(events, id, &Miss::id);
  return requirements.contains(id) ||
         (event != events.end() && std::ranges::none_of(events, [&](const Miss& other) {
            return other.flow == event->flow && requirements.contains(other.id);
          }));
}

void Measures::add_own(std::string name, Measure measure) {
  own.emplace_back(std::move(name), add(list, std::move(measure)));
}

}  // namespace fddisim
