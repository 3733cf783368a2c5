#include "analysis/run/run_point.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "analysis/run/boundary_search.hpp"
#include "analysis/run/rare_stations.hpp"
#include "analysis/run/target_search.hpp"
#include "analysis/study/method_metrics.hpp"
#include "analysis/study/summary.hpp"
#include "analysis/wording.hpp"

namespace fddisim {
namespace {

void explain_undecided(const Point& point, PointResult& result) {
  for (const auto& [flow, share, requirement] : judged_shares(*result.outcome)) {
    if (result.answered && verdict_of(share, requirement) == Verdict::undecided) {
      result.warnings.push_back(fmt::format(
          "the verdict{} is undecided, because the requirement of {:g} lies within the interval, "
          "{}. "
          "Leave a margin in the design, or set estimator.precision to {:.1g} or less",
          point.flows_apart ? " on flow " + flow : "", requirement.value(), share_interval(share),
          std::min(share.relative_width(), point.settings.precision) / 3));
    }
  }
}

/// Answers all that a point asks of its own ring.
PointResult answer(const Point& point, Trials& trials) {
  // The last run of a search for the target has the point's own deadlines too.
  const bool by_target_search = point.target && point.ring->capacity().stable() &&
                                std::ranges::none_of(point.ring->flows(), [](const Flow& flow) {
                                  return flow.rule.requirement || flow.rule.by_station;
                                });
  PointResult result = by_target_search ? search_target(point, trials) : trials.run(point);
  if (result.outcome) {
    explain_undecided(point, result);
    refine_rare_stations(point, trials, result);
    add_tail_figures(point, trials, result);
  }
  return result;
}

}  // namespace

PointResult run_point(const Point& point, std::size_t index, const RunContext& context) {
  const StreamKey key = StreamKey(point.seed) / index;
  PointResult result = context.workers.remember(key, [&] {
    Trials trials(point, key, context);
    PointResult own = point.search ? search_boundary(point, trials, answer) : answer(point, trials);
    trials.add_costs(own);
    return own;
  });
  const Point shown =
      result.found ? std::get<Point>(point.search->point_at(result.found->shown_at)) : point;
  add_summary(shown, result);
  if (result.outcome) {
    result.protocol_metrics = shown.ring->metrics(result.outcome->own);
    result.method_metrics = method_metrics(*result.outcome);
  }
  return result;
}

PointReview review_of(const Point& point) {
  const Capacity capacity = point.ring->capacity();
  PointReview review{point.parameters, point.ttrt,       capacity,
                     point.warnings,   point.understood, !point.ring->flows().empty()};
  if (point.search) {
    review.warnings.push_back(
        fmt::format("find will vary {}, and this is the ring at one value of its range. To check "
                    "another, use --set find=null",
                    point.search->key));
  } else if (!capacity.stable()) {
    review.warnings.push_back(overload_text(capacity));
  }
  std::ranges::move(point.ring->review(), std::back_inserter(review.metrics));
  return review;
}

}  // namespace fddisim
