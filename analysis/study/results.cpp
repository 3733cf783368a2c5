#include "analysis/study/results.hpp"

#include <algorithm>
#include <iterator>

namespace fddisim {

namespace {

std::vector<Estimate> shares_of_terms(const std::vector<Estimate>& terms) {
  std::vector<Estimate> shares;
  for (std::size_t index = 0; index < terms.size() && sum_of(terms).value > 0; ++index) {
    shares.push_back(share_of_term(terms, index));
  }
  return shares;
}

}  // namespace

std::vector<Estimate> MissResult::shares_by_losses() const {
  if (finding.causes.size() < loss_names.size()) {
    return {};
  }
  std::vector<Estimate> terms(loss_names.size());
  for (std::size_t losses = 0; losses < finding.causes.size(); ++losses) {
    Estimate& term = terms[std::min(losses, terms.size() - 1)];
    term = sum_of(std::array{term, finding.causes[losses].estimate});
  }
  return shares_of_terms(terms);
}

std::vector<Estimate> MissResult::shares_by_cause() const {
  std::vector<Estimate> terms;
  std::ranges::transform(by_cause, std::back_inserter(terms), &MissCause::estimate);
  return shares_of_terms(terms);
}

Estimate MissResult::time_between() const {
  const double year = in_seconds(one_year);
  const double value = year / per_year.value;
  return {value, year / per_year.high, year / per_year.low,
          value * per_year.standard_error / per_year.value};
}

const Finding& Outcome::compared_finding() const {
  const auto last = std::ranges::find(misses.rbegin(), misses.rend(), all_flows, &MissResult::flow);
  return last != misses.rend() ? last->finding : mean_wait;
}

bool PointResult::satisfactory() const {
  return answered &&
         (outcome ? std::ranges::all_of(outcome->checks, &Check::agrees) : found.has_value());
}

}  // namespace fddisim
