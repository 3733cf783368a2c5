#include "analysis/trace/typical_miss.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "analysis/performability/degraded.hpp"
#include "analysis/trace/hardware_miss.hpp"
#include "analysis/trace/replayed_miss.hpp"
#include "analysis/trace/split_miss.hpp"
#include "analysis/wording.hpp"

namespace fddisim {
namespace {

/// How long a search waits, at the engine's nominal speed, for misses to come by themselves: for a
/// typical one, and for the first.
constexpr Seconds typical_patience{0.1};
constexpr Seconds first_patience{0.5};
/// A search may take this share of estimator.max_time, but at least the time below.
constexpr double search_time_share = 0.05;
constexpr Seconds least_search_time{2};
/// Flows and causes with less than this share of the misses are not searched.
constexpr double minor_share = 0.05;
/// Without a run to go by, a search climbs to misses of this many a second.
constexpr double rarest_per_second = 1e-25;

Seconds search_time(const Point& point) {
  return std::max(search_time_share * point.settings.max_time, least_search_time);
}

std::string not_found_text(const MissSearch& search) {
  return search.interrupt.raised()
             ? "the search for one was interrupted; repeat the command"
             : fmt::format(
                   "a search of {} found none. Shorten the deadline, or raise estimator.max_time, "
                   "of which the search gets {}",
                   duration_text(search.clock.elapsed(), 2), percent_text(search_time_share));
}

/// The point with only the deadline that `choose` gives for each flow, of which every miss counts.
template <class Choose>
Point with_one_deadline(Point point, const Choose& choose) {
  std::vector<Flow> flows = point.ring->flows();
  for (Flow& flow : flows) {
    const std::optional<Ticks> deadline = choose(flow);
    flow.deadlines = deadline ? std::vector{*deadline} : std::vector<Ticks>{};
    flow.rule = {.on_delivery = flow.rule.on_delivery};
  }
  point.ring = point.ring->with_flows(flows);
  return point;
}

std::optional<Ticks> nth_deadline(const Flow& flow, std::size_t index) {
  std::vector<Ticks> sorted = flow.deadlines;
  std::ranges::sort(sorted);
  return sorted.empty() ? std::nullopt : std::optional(sorted[std::min(index, sorted.size() - 1)]);
}

std::vector<bool> flows_with_deadlines(const Point& point) {
  std::vector<bool> flows;
  for (const Flow& flow : point.ring->flows()) {
    flows.push_back(!flow.deadlines.empty());
  }
  return flows;
}

/// Draws from the misses of each cause, and then among the causes by how many misses they have.
class CauseDraw {
 public:
  /// `expected_per_second` and `by_cause` are what a run has found, or else 0 and empty.
  CauseDraw(const MissSearch& search, const SimulationModel& model, double expected_per_second,
            std::span<const MissCause> by_cause)
      : search_(&search),
        model_(&model),
        expected_(expected_per_second),
        by_cause_(by_cause),
        key_(StreamKey(search.point.seed) / ~std::uint64_t{0}),
        reservoir_(key_) {}

  DrawnMiss run() {
    using enum MissCause::On;
    double whole = 1;
    if (search_->point.ring->has_failing_hardware()) {
      const FailingRing ring(search_->point.ring);
      const StateEnumeration states(ring);
      add(draw_hardware_miss(*search_, *model_, states, key_ / 0, 1.0 / 3), 1);
      if (matters({running_wrapped})) {
        add_degraded(ring, states);
      }
      whole = states.groups().front().probability;
    }
    if (whole > 0 && (!drawn_.trace || matters({queueing, token_loss, queueing_or_token_loss}))) {
      add(draw_from_whole_ring(), whole);
    }
    drawn_.per_second = reservoir_.total();
    return std::move(drawn_);
  }

 private:
  /// `share` is that of the time in which the ring has such misses.
  void add(DrawnMiss miss, double share) {
    if (miss.trace && reservoir_.takes(share * miss.per_second)) {
      drawn_ = std::move(miss);
    }
  }

  /// False if the run has shown these causes to be minor ones.
  [[nodiscard]] bool matters(std::initializer_list<MissCause::On> causes) const {
    double all = 0;
    double theirs = 0;
    for (const MissCause& own : by_cause_) {
      all += own.estimate.value;
      theirs += std::ranges::count(causes, own.cause) > 0 ? own.estimate.value : 0;
    }
    return theirs >= minor_share * all;
  }

  [[nodiscard]] double negligible() const {
    return std::max(minor_share * std::max(expected_, reservoir_.total()), rarest_per_second);
  }

  /// Of the configurations that are damaged but work, only the likeliest group is searched.
  void add_degraded(const FailingRing& ring, const StateEnumeration& states) {
    using enum StateEnumeration::State;
    const auto weight = [](const StateEnumeration::Group& own) {
      return own.state == rerouted || own.state == wrapped ? own.probability : 0;
    };
    const auto& group = *std::ranges::max_element(states.groups(), {}, weight);
    double frames_per_second = 0;
    for (const Flow& flow : search_->point.ring->flows()) {
      frames_per_second += flow.deadlines.empty() ? 0 : flow.rate();
    }
    if (weight(group) * frames_per_second > negligible()) {
      DrawnMiss miss = split_for_miss(*search_, mixture_of(ring, states, group), key_ / 1,
                                      negligible() / group.probability, 1, 0.6);
      miss.method += fmt::format(". It comes while the ring is {}, as with {} down",
                                 name_of(group.state), states.example_of(group));
      add(std::move(miss), group.probability);
    }
  }

  DrawnMiss draw_from_whole_ring() {
    // A run leaves a script out, but a ring that starts at time 0 would play it.
    const bool scripted = !search_->point.ring->script().empty();
    DirectSearch direct(*search_, *model_, false);
    if (!scripted) {
      direct.run(typical_patience);
    }
    if (direct.has_enough()) {
      return direct.draw();
    }
    // While far fewer misses are found than expected, each attempt tries twice as hard.
    DrawnMiss best = direct.draw();
    for (int effort = 1; !search_->spent(); effort *= 2) {
      DrawnMiss split =
          split_for_miss(*search_, *model_, key_ / 2 / effort, negligible(), effort, 1);
      if (split.trace && split.per_second > minor_share * best.per_second) {
        best = std::move(split);
      }
      if (!best.trace && !drawn_.trace && !scripted) {
        direct.run(effort * typical_patience);
        best = direct.draw();
      }
      if (best.per_second + reservoir_.total() > minor_share * expected_) {
        break;
      }
    }
    return best;
  }

  const MissSearch* search_;
  const SimulationModel* model_;
  double expected_;
  std::span<const MissCause> by_cause_;
  StreamKey key_;
  Reservoir reservoir_;
  DrawnMiss drawn_;
};

/// The misses of a point that a picture is to show.
struct Subject {
  double probability = 0;
  /// Which of each flow's deadlines they miss, unless it is the one that meets the target.
  std::size_t index = 0;
  std::optional<Ticks> target = {};
  std::span<const MissCause> by_cause = {};
};

/// The results for the deadlines that were asked for, of one flow or of all together.
std::vector<const MissResult*> asked_misses(const Outcome& outcome, std::string_view flow) {
  std::vector<const MissResult*> rows;
  for (const MissResult& miss : outcome.misses) {
    if (miss.flow == flow && miss.asked) {
      rows.push_back(&miss);
    }
  }
  return rows;
}

std::optional<Subject> subject_of(const PointResult& result) {
  if (!result.outcome) {
    return {};
  }
  const std::vector<const MissResult*> rows = asked_misses(*result.outcome, all_flows);
  for (std::size_t index = rows.size(); index-- > 0;) {
    if (const double probability = rows[index]->finding.estimate.value; probability > 0) {
      return Subject{probability, index, {}, rows[index]->by_cause};
    }
  }
  if (const auto& target = result.outcome->target;
      target && std::isfinite(target->deadline.value)) {
    return Subject{target->miss.value(), 0, nearest_tick(Seconds(target->deadline.value))};
  }
  return rows.empty() ? std::nullopt : std::optional(Subject{});
}

TypicalMiss draw_for(std::size_t number, const Point& ran, const Outcome& outcome,
                     const Subject& subject, Interrupt& interrupt) {
  const Point point = with_one_deadline(ran, [&](const Flow& flow) {
    return subject.target ? subject.target : nth_deadline(flow, subject.index);
  });
  MissSearch search{point, flows_with_deadlines(point), interrupt, search_time(point)};
  const std::vector<Flow>& flows = point.ring->flows();
  // Each flow's misses in a second.
  std::vector<double> rates;
  for (const Flow& flow : flows) {
    const auto rows = asked_misses(outcome, flow.name);
    const double share =
        subject.target || rows.empty()
            ? subject.probability
            : rows[std::min(subject.index, rows.size() - 1)]->finding.estimate.value;
    rates.push_back(flow.deadlines.empty() ? 0 : share * flow.rate());
  }
  double expected = 0;
  for (std::size_t flow = 0; flow < flows.size(); ++flow) {
    const bool minor =
        flows[flow].rate() > 0 && rates[flow] < minor_share * std::ranges::max(rates);
    search.flows[flow] = search.flows[flow] && !minor;
    expected += rates[flow];
  }
  const SimulationModel model = point.ring->simulation(Engine::event);
  DrawnMiss drawn = CauseDraw(search, model, expected, subject.by_cause).run();
  if (!drawn.trace) {
    drawn.method = not_found_text(search);
  }
  const bool doubtful = drawn.per_second < minor_share * expected;
  return {number, std::move(drawn), doubtful};
}

}  // namespace

std::optional<TypicalMiss> typical_miss(std::span<const Point> points,
                                        std::span<const PointResult> results,
                                        Interrupt& interrupt) {
  std::optional<Subject> subject;
  std::size_t worst = 0;
  for (std::size_t index = 0; index < results.size(); ++index) {
    if (const std::optional<Subject> own = subject_of(results[index]);
        own && (!subject || own->probability > subject->probability)) {
      subject = own;
      worst = index;
    }
  }
  if (!subject) {
    return {};
  }
  if (subject->probability == 0) {
    return TypicalMiss{worst, {.method = "the run saw none. To see one, shorten the deadline"}};
  }
  const PointResult& result = results[worst];
  return draw_for(worst,
                  result.found
                      ? std::get<Point>(points[worst].search->point_at(result.found->shown_at))
                      : points[worst],
                  *result.outcome, *subject, interrupt);
}

Trace first_miss(const Point& point, Interrupt& interrupt) {
  const Point single =
      with_one_deadline(point, [](const Flow& flow) { return nth_deadline(flow, 0); });
  const SimulationModel model = single.ring->simulation(Engine::event);
  const MissSearch waiting{single, flows_with_deadlines(single), interrupt,
                           point.settings.max_time};
  DirectSearch direct(waiting, model, true);
  direct.run(first_patience);
  if (std::optional<Trace> first = direct.draw().trace) {
    return std::move(*first);
  }
  const MissSearch search{single, waiting.flows, interrupt, search_time(point)};
  DrawnMiss drawn = CauseDraw(search, model, 0, {}).run();
  Trace trace = drawn.trace ? std::move(*drawn.trace) : blank_trace(point);
  trace.complete = drawn.trace.has_value();
  trace.warnings.push_back(
      trace.complete
          ? fmt::format("no frame missed its deadline by itself for a long time, so this is a "
                        "typical miss instead of the first: {}. To learn how rare it is, use "
                        "fddisim run",
                        drawn.method)
          : "no frame missed its deadline by itself, and " + not_found_text(search));
  return trace;
}

}  // namespace fddisim
