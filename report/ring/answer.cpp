#include "report/ring/answer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "analysis/wording.hpp"
#include "report/cells.hpp"
#include "report/spares_text.hpp"

namespace fddisim::report {
namespace {

using Sentences = std::vector<std::string>;

/// An estimate that is not even good to a factor of two is quoted by its upper limit.
bool only_a_bound(const Estimate& estimate) {
  return !(estimate.value > 0) || estimate.low <= 0 || estimate.high > 4 * estimate.value;
}

/// Such a figure fails its requirement by its lower limit, so that is the one to quote.
bool only_a_lower_bound(const Estimate& estimate, bool failing) {
  return failing && estimate.low > 0 && only_a_bound(estimate);
}

std::string in_brackets(const PointResult& point, const std::string& interval) {
  return fmt::format(" ({:g} % interval: {})", 100 * point.confidence.value(), interval);
}

std::string probability_words(const PointResult& point, const Estimate& share, bool failing) {
  if (share.high == 0) {
    return "0";
  }
  if (only_a_lower_bound(share, failing)) {
    return fmt::format("at least {:.1e}", share.low);
  }
  if (only_a_bound(share) && share.low <= 0 && share.high >= 1) {
    return "still unknown";
  }
  if (only_a_bound(share) && point.negligible(share)) {
    return fmt::format("negligible, below {:g}", point.floor);
  }
  return as_shown(share).value > 0 ? share_text(share) + in_brackets(point, share_interval(share))
                                   : fmt::format("below {:.1e}", share.high);
}

/// Who is meant, as in "a frame of control".
std::string frame_words(const Outcome& outcome, std::string_view flow) {
  return flow == all_flows || outcome.flows.empty() ? "a frame"
                                                    : fmt::format("a frame of {}", flow);
}

std::string miss_sentence(const PointResult& point, const MissResult& miss) {
  return fmt::format(
      "The chance that {} {} {}{} is {}.", frame_words(*point.outcome, miss.flow),
      miss.on_delivery ? "is not delivered within" : "misses its deadline of",
      duration_text(miss.deadline.value_or(Ticks{0})),
      miss.in_a_row > 1 ? fmt::format(", as the last of {} in a row,", miss.in_a_row) : "",
      probability_words(point, miss.finding.estimate, fails(miss.judgement)));
}

std::string cause_sentence(const MissResult& miss) {
  constexpr double nearly_all = 0.99;
  if (!miss.main_cause.empty() &&
      only_a_lower_bound(miss.finding.estimate, fails(miss.judgement))) {
    return fmt::format("Of the causes that were seen, the main one is {}.", miss.main_cause);
  }
  if (miss.main_cause.empty() || only_a_bound(miss.finding.estimate)) {
    return "";
  }
  return miss.main_cause_share > nearly_all
             ? fmt::format("The cause is {}.", miss.main_cause)
             : fmt::format("The main cause is {}, with {} of the misses.", miss.main_cause,
                           percent_text(miss.main_cause_share));
}

void add_miss_details(const PointResult& point, const MissResult& miss, Sentences& out) {
  const Estimate& share = miss.finding.estimate;
  if (only_a_lower_bound(share, fails(miss.judgement))) {
    out.push_back(fmt::format("That is at least {} misses a year.", count_text(miss.per_year.low)));
  } else if (share.high > 0 && share.high < 1 && !point.negligible(share)) {
    out.push_back(
        only_a_bound(share)
            ? fmt::format("That is at most {} misses a year.", count_text(miss.per_year.high))
            : fmt::format("That is {} misses a year, or one every {} on average.",
                          per_year_cell(miss), time_between_cell(miss)));
  }
  out.push_back(cause_sentence(miss));
  if (miss.stations.size() > 1 && share.value > 0) {
    const auto [best, worst] = std::ranges::minmax(
        miss.stations, {}, [](const StationMisses& own) { return own.estimate.value; });
    // Of many stations that are alike, one always comes out well above another.
    const bool differ = widened(worst.estimate, 2).low > widened(best.estimate, 2).high;
    out.push_back(differ ? fmt::format("Station {} suffers most, with {}.",
                                       point.number_of(worst.station), share_text(worst.estimate))
                         : "No station was shown to suffer more than another.");
  }
}

/// The drops that are worst off against their requirement, or else those of all flows.
void add_drops(const PointResult& point, Sentences& out) {
  const Outcome& outcome = *point.outcome;
  std::pair<std::string_view, std::optional<LostFrames>> shown{all_flows, outcome.lost};
  for (const FlowResult& flow : outcome.flows) {
    const auto verdict = [](const std::optional<LostFrames>& lost) {
      return lost && lost->judgement ? std::optional(lost->judgement->verdict) : std::nullopt;
    };
    if (verdict(flow.lost) > verdict(shown.second)) {
      shown = {flow.name, flow.lost};
    }
  }
  const std::optional<LostFrames>& lost = shown.second;
  if (lost && lost->buffered && (lost->judgement || outcome.misses.empty())) {
    out.push_back(fmt::format("The chance that {} finds its buffer full is {}.",
                              frame_words(outcome, shown.first),
                              probability_words(point, lost->dropped, fails(lost->judgement))));
  }
}

void add_targets(const PointResult& point, Sentences& out) {
  const auto add = [&](std::string_view flow, const std::optional<TargetResult>& target) {
    if (target) {
      out.push_back(fmt::format(
          "The smallest deadline that {} misses with a chance of {:g} or less is {}.",
          frame_words(*point.outcome, flow), target->miss.value(),
          std::isfinite(target->deadline.value)
              ? time_text(target->deadline) + in_brackets(point, time_interval(target->deadline))
              : "still unknown"));
    }
  };
  add(all_flows, point.outcome->target);
  for (const FlowResult& flow : point.outcome->flows) {
    add(flow.name, flow.target);
  }
}

std::string found_sentence(const PointResult& point, const Found& found) {
  const std::string_view most = found.largest ? "largest" : "smallest";
  switch (found.range) {
    case Found::Range::boundary:
      return fmt::format(
          "The {} {} that meets the requirement is {}{}.", most, found.key, found_cell(found),
          found.value.low < found.value.high ? in_brackets(point, found_interval(found)) : "");
    case Found::Range::all_meet:
      return fmt::format(
          "Every {} that was tried meets the requirement, as far as the end of the range at {}. "
          "Widen find.between to find the limit.",
          found.key, found_cell(found));
    case Found::Range::end_meets:
      return fmt::format(
          "The {} {} of the range, {}, meets the requirement, but {} ones may not. To find that "
          "limit, ask for the {}.",
          most, found.key, found_cell(found), found.largest ? "smaller" : "larger",
          found.largest ? "smallest" : "largest");
    case Found::Range::none_meets:
      return fmt::format(
          "No {} in the range meets the requirement: every value that was tried FAILS.", found.key);
    default:
      return fmt::format("No {} in the range was shown to meet the requirement.", found.key);
  }
}

std::string verdict_sentence(const PointResult& point, Verdict verdict) {
  const MissResult* miss = point.outcome ? leading_miss(point) : nullptr;
  const std::string requirement =
      miss != nullptr && miss->judgement && miss->judgement->verdict == verdict
          ? fmt::format("its requirement of {:g}", miss->judgement->requirement.value().value())
          : "its requirement";
  if (verdict == Verdict::undecided) {
    return fmt::format("It is undecided whether the ring meets {}.", requirement);
  }
  return fmt::format("The ring {} {}.", verdict == Verdict::meets ? "meets" : "FAILS", requirement);
}

Sentences sentences_of(const PointResult& point) {
  Sentences out;
  if (point.found) {
    out.push_back(found_sentence(point, *point.found));
  } else if (point.verdict) {
    out.push_back(verdict_sentence(point, *point.verdict));
  }
  if (!point.outcome) {
    out.emplace_back("The ring is overloaded.");
    return out;
  }
  const MissResult* miss = leading_miss(point);
  if (point.found) {
    out.push_back(miss != nullptr ? cause_sentence(*miss) : "");
    return out;
  }
  add_targets(point, out);
  if (miss != nullptr) {
    out.push_back(miss_sentence(point, *miss));
    add_miss_details(point, *miss, out);
  }
  add_drops(point, out);
  if (const auto& hardware = point.outcome->joined; hardware && !hardware->spares.parts.empty()) {
    out.push_back(fmt::format("The ring is not in one piece for {} a year, which is its downtime.",
                              yearly_downtime(hardware->unavailability)));
  }
  out.push_back(point.outcome->joined ? spares_sentence(point.outcome->joined->spares) : "");
  for (const MetricTable& table : point.protocol_metrics) {
    for (std::size_t row = 0; table.form == MetricTable::Form::answer && row < table.rows.size();
         ++row) {
      out.push_back(table.rows[row].front().text.value());
    }
  }
  if (const Estimate& wait = point.outcome->mean_wait.estimate;
      point.outcome->misses.empty() && point.has_traffic()) {
    out.push_back(fmt::format("A frame waits {} on average{}, and the ring is busy {} of the time.",
                              time_text(wait), in_brackets(point, time_interval(wait)),
                              percent_text(point.outcome->utilisation.value)));
  }
  return out;
}

/// How badly a point does, to pick the worst of a sweep.
std::pair<Verdict, double> badness_of(const PointResult& point) {
  const MissResult* miss = leading_miss(point);
  const Outcome& outcome = *point.outcome;
  double figure = outcome.lost && outcome.lost->buffered ? outcome.lost->dropped.value
                                                         : outcome.mean_wait.estimate.value;
  figure = point.has_traffic() ? figure : outcome.rotation.value;
  figure = outcome.target ? outcome.target->deadline.value : figure;
  figure = miss != nullptr ? miss->finding.estimate.value : figure;
  return {point.verdict.value_or(Verdict::meets), figure};
}

Sentences sentences_of_sweep(const std::vector<PointResult>& points) {
  const auto count = [&](Verdict verdict) {
    return std::ranges::count(points, std::optional(verdict), &PointResult::verdict);
  };
  if (const std::optional<Found>& found = points.front().found) {
    return {fmt::format(
        "At {} of the {} points, some {} meets the requirement. The table has the {} at each.",
        count(Verdict::meets), points.size(), found->key, found->largest ? "largest" : "smallest")};
  }
  Sentences out;
  if (std::ranges::any_of(points,
                          [](const PointResult& point) { return point.verdict.has_value(); })) {
    out.push_back(fmt::format(
        "The requirement is met at {} of the {} points, fails at {}, and is undecided at {}.",
        count(Verdict::meets), points.size(), count(Verdict::fails), count(Verdict::undecided)));
  }
  if (const PointResult* worst = worst_point(points)) {
    std::vector<std::string> settings;
    const Table::Cells values = parameter_cells(worst->parameters);
    settings.reserve(values.size());
    for (std::size_t index = 0; index < values.size(); ++index) {
      settings.push_back(fmt::format("{} {}", worst->parameters[index].key, values[index]));
    }
    const bool all_ran = std::ranges::all_of(
        points, [](const PointResult& point) { return point.outcome.has_value(); });
    out.push_back(fmt::format(
        "The worst {} is point {}, with {}.",
        all_ran ? fmt::format("of the {} points", points.size()) : "that is not overloaded",
        worst - points.data() + 1, fmt::join(settings, " and ")));
    const Sentences own = sentences_of(*worst);
    out.insert(out.end(), own.begin() + (worst->verdict ? 1 : 0), own.end());
  }
  return out;
}

}  // namespace

const MissResult* leading_miss(const PointResult& point) {
  const MissResult* leading = nullptr;
  const auto rank = [&](const MissResult& miss) {
    const Estimate& share = miss.finding.estimate;
    if (miss.judgement) {
      return std::tuple(2 + static_cast<int>(miss.judgement->verdict),
                        share.high / miss.judgement->requirement.value().value());
    }
    return std::tuple(point.negligible(share) ? 0 : 1, share.value > 0 ? share.value : share.high);
  };
  for (const MissResult& miss : point.outcome->misses) {
    if (miss.asked && (miss.flow != all_flows || point.outcome->flows.empty()) &&
        (leading == nullptr || rank(miss) > rank(*leading))) {
      leading = &miss;
    }
  }
  return leading;
}

const PointResult* worst_point(const std::vector<PointResult>& points) {
  const PointResult* worst = nullptr;
  for (const PointResult& point : points) {
    worst = point.outcome && (worst == nullptr || badness_of(point) > badness_of(*worst)) ? &point
                                                                                          : worst;
  }
  return worst;
}

Answer answer_of(const RunReport& report) {
  const std::vector<PointResult>& points = report.points;
  Answer answer{points.size() > 1 ? sentences_of_sweep(points) : sentences_of(points.front()), {}};
  std::erase(answer.sentences, "");
  Remarks warnings("", points.size());
  for (std::size_t index = 0; index < points.size(); ++index) {
    warnings.add_all(index, points[index].warnings);
  }
  answer.warnings = warnings.lines();
  return answer;
}

Estimate as_shown(const Estimate& share) {
  return share.high <= 10 * share.value || share.high >= 1 ? share : Estimate{0, 0, share.high, 0};
}

bool fails(const std::optional<Judgement>& judgement) {
  return judgement && judgement->verdict == Verdict::fails;
}

std::string share_cell(const PointResult& point, const Estimate& share, bool failing) {
  if (only_a_lower_bound(share, failing)) {
    return fmt::format("> {:.1e}", share.low);
  }
  if (!point.negligible(share) || share.high == 0) {
    return share_text(as_shown(share));
  }
  // A value without precision would only mislead.
  return share.relative_width() < 1 ? share_text(share) + " (negligible)"
                                    : fmt::format("negligible (below {:g})", point.floor);
}

std::string per_year_cell(const MissResult& miss) {
  if (only_a_lower_bound(miss.per_year, fails(miss.judgement))) {
    return "> " + count_text(miss.per_year.low);
  }
  return only_a_bound(miss.per_year) && miss.per_year.high > 0
             ? "< " + count_text(miss.per_year.high)
             : count_text(miss.per_year.value);
}

std::string time_between_cell(const MissResult& miss) {
  const Estimate time = miss.time_between();
  if (!std::isfinite(time.low)) {
    return "";
  }
  if (only_a_lower_bound(miss.per_year, fails(miss.judgement))) {
    return "< " + long_time_text(Seconds(time.high));
  }
  return only_a_bound(miss.per_year) ? "> " + long_time_text(Seconds(time.low))
                                     : long_time_text(Seconds(time.value));
}

std::string found_cell(const Found& found) {
  if (std::isnan(found.value.value)) {
    return found.range == Found::Range::none_meets ? "none" : "unknown";
  }
  return quantity_text(found.value.value, found.unit, 3);
}

std::string found_interval(const Found& found) {
  return std::isnan(found.value.low) ? ""
                                     : quantity_text(found.value.low, found.unit, 3) + " .. " +
                                           quantity_text(found.value.high, found.unit, 3);
}

}  // namespace fddisim::report
