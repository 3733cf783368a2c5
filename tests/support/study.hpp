#pragma once

#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "analysis/run/run_point.hpp"
#include "protocols/drrn/drrn_model.hpp"
#include "protocols/polling/polling_model.hpp"
#include "protocols/timed_token/timed_token_model.hpp"
#include "support/reference.hpp"

namespace fddisim::test {

/// Sanitizers slow the engines down some twentyfold. Under them, loops over seeds and cases take
/// only a few turns, and each with the same tolerance.
#ifdef __SANITIZE_ADDRESS__
inline constexpr bool sanitized = true;
#else
inline constexpr bool sanitized = false;
#endif

using Overrides = std::vector<std::string>;
Overrides operator+(Overrides left, const Overrides& right);

/// The middle cell of the published study, with default settings for the estimator.
extern const std::string middle_cell;

/// The estimator of that study.
inline const Overrides published = {"estimator.method=injection", "estimator.affected_passes=1000"};

Overrides changes_for(const PublishedCell& cell);
Overrides changes_for(const KnownMiss& known);

Point point_of(const Overrides& overrides, const std::string& yaml = middle_cell);

/// The model of a description.
inline RingPtr model_of(const PollingRing& ring) { return std::make_shared<PollingModel>(ring); }
inline RingPtr model_of(const TimedTokenRing& ring) {
  return std::make_shared<TimedTokenModel>(ring);
}
inline RingPtr model_of(const DrrnRing& ring) { return std::make_shared<DrrnModel>(ring); }

/// The description in a model.
template <class Model>
auto description(const RingPtr& ring) {
  return dynamic_cast<const Model&>(*ring).ring;
}
inline PollingRing polling(const Point& point) { return description<PollingModel>(point.ring); }
inline TimedTokenRing timed(const Point& point) { return description<TimedTokenModel>(point.ring); }

PointResult result_of(const Point& point, int threads = 2);
PointResult result_of(const Overrides& overrides, const std::string& yaml = middle_cell);
/// Requires that the point converged, and that its cross-checks agree.
Outcome outcome_of(const Overrides& overrides, const std::string& yaml = middle_cell);

/// Of all flows, at the first deadline.
Estimate miss_of(const Outcome& outcome);

/// Checks that an estimate is within four standard errors of the truth, and that those four are
/// less than 45 % of it, so that an estimate of 0, or of twice the truth, would fail.
void check_agrees(const Estimate& estimate, double truth, double truth_error = 0);
void check_agrees(const Estimate& one, const Estimate& other);

/// Within a share of the expected value.
inline doctest::Approx near(double expected, double share = 1e-9) {
  return doctest::Approx(expected).epsilon(share).scale(0);
}

inline bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

bool warns(const PointResult& result, const std::string& part);

}  // namespace fddisim::test
