#include "analysis/protocol/own_results.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include "analysis/wording.hpp"

namespace fddisim {

Estimate OwnResults::operator[](std::string_view name) const {
  const auto found = std::ranges::find(estimates, name, &Named::name);
  return found != estimates.end() ? found->estimate : Estimate{NAN, NAN, NAN, NAN};
}

std::string rate_name(const CounterName& counter) {
  return fmt::format("{}_per_s.{}", counter.group, counter.name);
}

MetricTable rate_table(std::span<const CounterName> counters, const OwnResults& results) {
  MetricTable table{"Faults and recovery", {}, MetricTable::Form::with_intervals};
  for (const CounterName& counter : counters) {
    const Estimate rate = results[rate_name(counter)];
    const bool seen = rate.value > 0;
    table.rows.push_back({metric("", seen ? "event" : "", words_of(counter.name)),
                          metric(rate_name(counter), seen ? "in a second" : "", rate)});
  }
  return table;
}

}  // namespace fddisim
