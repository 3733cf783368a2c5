#include "analysis/run/boundary_search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

#include "analysis/run/root_finder.hpp"
#include "analysis/study/summary.hpp"
#include "analysis/wording.hpp"

namespace fddisim {
namespace {

/// Whether a point asks for figures that the trials of a search leave out.
bool asks_for_more(const Point& point) {
  return point.target || !point.percentiles.empty() || !point.settings.extrapolate.empty() ||
         point.settings.validate || std::ranges::any_of(point.ring->flows(), [](const Flow& flow) {
           return flow.rule.by_station || flow.rule.target ||
                  (!flow.rule.requirement && !flow.deadlines.empty());
         });
}

Point for_requirements_only(Point point, const VerdictRule& rule) {
  std::vector<Flow> flows = point.ring->flows();
  for (Flow& flow : flows) {
    flow.rule.by_station = false;
    flow.deadlines.resize(flow.rule.requirement ? flow.deadlines.size() : 0);
  }
  point.ring = point.ring->with_flows(flows);
  point.settings.until_verdict = rule;
  point.settings.precision = rule.precision;
  point.settings.extrapolate.clear();
  point.settings.validate = false;
  return point;
}

class BoundarySearch {
 public:
  BoundarySearch(const Point& point, Trials& trials)
      : point_(&point),
        search_(point.search.get()),
        trials_(&trials),
        finder_(*search_, point.settings.precision) {
    found_.key = search_->key;
    found_.largest = search_->largest;
    found_.unit = search_->unit;
    found_.whole = search_->whole;
  }

  PointResult run(PointResult (*answer)(const Point&, Trials&)) {
    for (auto next = finder_.next(); next && (results_.empty() || !trials_->spent());
         next = finder_.next()) {
      finder_.add(*next, observe(*next));
      const Found::Trial& last = found_.trials.back();
      trials_->listener().decided(
          "{} = {} {}, with {}", search_->key, text_of(last.value),
          last.verdict == Verdict::undecided ? "is near the boundary" : name_of(last.verdict),
          last.share ? "misses of " + share_text(*last.share) : "no stable ring");
    }
    if (results_.empty()) {
      throw std::runtime_error("find has no ring to try: " + refusal_);
    }
    const bool complete = finder_.conclude(found_);
    found_.shown_at = finder_.best_tried(found_);
    PointResult result = results_.at(found_.shown_at);
    if (asks_for_more(*point_) && result.outcome && !trials_->spent()) {
      Point shown = std::get<Point>(search_->point_at(found_.shown_at));
      shown.settings.until_verdict.reset();
      result = answer(shown, *trials_);
      std::erase_if(result.warnings,
                    [](const std::string& own) { return own.starts_with("the verdict"); });
    } else {
      result.converged = result.answered = !asks_for_more(*point_) || !result.outcome;
    }
    result.parameters = point_->parameters;
    for (const std::string& warning : point_->warnings) {
      if (std::ranges::count(result.warnings, warning) == 0) {
        result.warnings.push_back(warning);
      }
    }
    result.converged = result.converged && complete;
    result.answered = result.answered && complete;
    add_remarks(complete, result);
    result.verdict = std::isnan(found_.value.value) ? Verdict::undecided : Verdict::meets;
    result.verdict = found_.range == Found::Range::none_meets ? Verdict::fails : result.verdict;
    result.found = found_;
    return result;
  }

 private:
  [[nodiscard]] std::string text_of(double value) const {
    return quantity_text(value, search_->unit);
  }

  RootFinder::Observation observe(const RootFinder::Request& request) {
    constexpr Estimate overloaded{HUGE_VAL, HUGE_VAL, HUGE_VAL, 0};
    Found::Trial& trial = found_.trials.emplace_back(Found::Trial{request.value, Verdict::fails});
    const std::variant<Point, std::string> built = search_->point_at(request.value);
    if (const auto* refusal = std::get_if<std::string>(&built)) {
      refusal_ = fmt::format(
          "values such as {} count as failing, because there is no such ring: {}. Narrow "
          "find.between to leave them out",
          text_of(request.value), *refusal);
      return {overloaded, Verdict::fails, false};
    }
    const PointResult& result = results_[request.value] =
        trials_->run(for_requirements_only(std::get<Point>(built), request.rule));
    // Queues that were seen to grow have no upper limit on their waits.
    if (!result.outcome || (std::isinf(result.outcome->mean_wait.estimate.high) &&
                            !trials_->spent() && !result.answered)) {
      return {overloaded, Verdict::fails};
    }
    // A trial that has the finest precision gets no second look.
    const double factor = request.rule.precision <= point_->settings.precision && search_->whole
                              ? 1
                              : widening_at_look(point_->settings.confidence, 1);
    RootFinder::Observation seen{{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL, 0}, Verdict::meets};
    for (const auto& [flow, share, requirement] : judged_shares(*result.outcome)) {
      const auto excess = [most = requirement.value()](double own) { return std::log(own / most); };
      if (!trial.share || excess(share.high) > seen.excess.high) {
        trial = {request.value, trial.verdict, flow, share, requirement};
      }
      seen.excess = {std::max(seen.excess.value, excess(share.value)),
                     std::max(seen.excess.low, excess(share.low)),
                     std::max(seen.excess.high, excess(share.high)), 0};
      seen.verdict = std::max(seen.verdict, verdict_of(widened(share, factor), requirement));
    }
    trial.verdict = seen.verdict;
    return seen;
  }

  void add_remarks(bool complete, PointResult& result) const {
    std::vector<std::string>& warnings = result.warnings;
    if (!complete) {
      warnings.emplace_back(
          trials_->spent()
              ? "estimator.max_time ran out before the search was done, so its interval is a wide "
                "one; raise it, or narrow find.between"
              : "the misses stay so near the requirement that the search could not close in on a "
                "value; ask for more precision, or change the requirement");
    }
    if (!found_.monotonic) {
      warnings.push_back(
          fmt::format("the misses are not monotonic in {}: they both rise and fall over the range. "
                      "So not every "
                      "{} value meets the requirement, and a narrow band that does may have been "
                      "overlooked; sweep the key to see its course",
                      search_->key, search_->largest ? "smaller" : "larger"));
    }
    if (!refusal_.empty()) {
      warnings.push_back(refusal_);
    }
    for (const auto& [value, other] : results_) {
      if (value != found_.shown_at && other.outcome &&
          !std::ranges::all_of(other.outcome->checks, &Check::agrees)) {
        take_over_faults(other, "at " + text_of(value), result);
      }
    }
  }

  const Point* point_;
  const Search* search_;
  Trials* trials_;
  RootFinder finder_;
  Found found_;
  /// The latest trial at each value.
  std::map<double, PointResult> results_;
  std::string refusal_;
};

}  // namespace

PointResult search_boundary(const Point& point, Trials& trials,
                            PointResult (*answer)(const Point&, Trials&)) {
  return BoundarySearch(point, trials).run(answer);
}

}  // namespace fddisim
