#include "analysis/performability/miss_sum.hpp"

#include <algorithm>

#include "analysis/estimators/stopping.hpp"

namespace fddisim {

void MissSum::add(MissCause::On cause, Term term, Stream* stream) {
  entries_.push_back({cause, std::move(term), stream});
}

Estimate MissSum::of_cause(std::optional<MissCause::On> cause, std::size_t target) const {
  std::vector<Estimate> terms;
  for (const Entry& entry : entries_) {
    if (!cause || entry.cause == cause) {
      terms.push_back(entry.term(target));
    }
  }
  const Estimate sum = sum_of(terms);
  return {std::min(sum.value, 1.0), std::clamp(sum.low, 0.0, 1.0), std::min(sum.high, 1.0),
          sum.standard_error};
}

Estimate MissSum::total(std::size_t target) const {
  Estimate sum = of_cause({}, target);
  sum.low = std::max(sum.low - model_error(target), 0.0);
  sum.high = std::min(sum.high + model_error(target), 1.0);
  return sum;
}

double MissSum::ignored_below(std::size_t target) const {
  const Settings& settings = job_->settings;
  const Measures& measures = job_->model.measures;
  const MeasureId id = ids_[target];
  if (const auto& rule = settings.until_verdict; rule && measures.requirements.contains(id)) {
    return measures.requirements.at(id).value() / rule->below;
  }
  if (settings.until_verdict && !measures.needed_beside_verdicts(id)) {
    return 1;
  }
  const auto whole =
      static_cast<std::size_t>(std::ranges::find(ids_, measures.whole_of(id)) - ids_.begin());
  return std::max(settings.ignore_below, ids_[whole] != id ? total(whole).low / rarer_station : 0);
}

double MissSum::width(std::size_t target) const {
  const Estimate sum = total(target);
  const Settings& settings = job_->settings;
  return sum.high <= ignored_below(target) ||
                 sum.high - sum.value <= half_width_below_floor(settings.floor, sum.value)
             ? 0
             : sum.relative_width() / (job_->model.measures.whole_of(ids_[target]) != ids_[target]
                                           ? rougher_station
                                           : 1);
}

std::size_t MissSum::least_precise() const {
  std::size_t worst = 0;
  for (std::size_t target = 1; target < targets_; ++target) {
    worst = width(target) > width(worst) ? target : worst;
  }
  return worst;
}

bool MissSum::within(double precision) const {
  for (std::size_t target = 0; target < targets_; ++target) {
    const Estimate sum = total(target);
    if (sum.high > (job_->settings.until_verdict ? 0 : ignored_below(target)) &&
        sum.relative_width() > precision) {
      return false;
    }
  }
  return true;
}

bool MissSum::answered(double precision) const {
  return targets_ == 0 || width(least_precise()) <= precision;
}

double MissSum::least_half_width_wanted() const {
  const Settings& settings = job_->settings;
  double least = 1;
  for (std::size_t target = 0; target < targets_; ++target) {
    least = std::min(least, std::max({total(target).low, ignored_below(target), settings.floor}));
  }
  return settings.precision * least;
}

bool MissSum::order_for(std::size_t target, double precision) const {
  double widest = 0;
  for (const Entry& entry : entries_) {
    widest = std::max(widest, entry.stream != nullptr ? entry.term(target).half_width() : 0);
  }
  const Estimate sum = total(target);
  // More trials cannot help if the widest term that has a stream is this small a share of the
  // width.
  constexpr double negligible = 0.1;
  if (widest <= negligible * std::max(precision * sum.value, sum.half_width())) {
    return false;
  }
  for (const Entry& entry : entries_) {
    if (entry.stream != nullptr && entry.term(target).half_width() >= widest / 2) {
      entry.stream->order(std::max(1.0, static_cast<double>(entry.stream->batches())));
    }
  }
  return true;
}

void MissSum::refine(double precision, int most_rounds) {
  std::vector<Stream*> streams;
  for (const Entry& entry : entries_) {
    if (entry.stream != nullptr) {
      streams.push_back(entry.stream);
    }
  }
  for (int round = 0; round < most_rounds && !job_->spent(); ++round) {
    bool ordered = false;
    for (std::size_t target = 0; target < targets_; ++target) {
      ordered = (width(target) > precision && order_for(target, precision)) || ordered;
    }
    if (!ordered) {
      return;
    }
    if (on_round_) {
      const std::size_t worst = least_precise();
      const double shortfall = width(worst) / precision;
      on_round_({total(worst), job_->time_left(shortfall * shortfall)});
    }
    Stream::run_round(*job_, streams);
  }
}

}  // namespace fddisim
