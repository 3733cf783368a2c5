#include <fmt/format.h>
#include <algorithm>
#include "analysis/wording.hpp"
#include "protocols/timed_token/model/mac_layout.hpp"
#include "protocols/timed_token/timed_token_model.hpp"

// What `run` reports of a timed-token ring, besides the common figures.

namespace fddisim {

Metrics TimedTokenModel::metrics(const OwnResults& results) const {
  const Peaks& longest = results.longest;
  MetricTable outages{"Outages", {}, MetricTable::Form::with_bars};
  const std::vector<Ticks> edges = outage_edges_of(ring);
  for (std::size_t bin = 0; bin < edges.size(); ++bin) {
    if (Estimate share = results[outage_share(edges[bin])]; share.value > 0) {
      share.high = std::min(share.high, 1.0);
      const std::string at = fmt::format("outage_s.histogram.{}", outages.rows.size());
      outages.rows.push_back(
          {metric(at + ".from_s", "from", edges[bin]),
           metric(at + ".to_s", "to", bin + 1 < edges.size() ? edges[bin + 1] : longest.outage),
           metric(at, "share", share).in(Metric::Unit::share)});
    }
  }
  const bool stalls = !outages.rows.empty();
  const Estimate mean = results[mean_outage];
  const MetricTable times{
      "Timed token",
      {{metric("rotation_s.max", "longest rotation", longest.rotation).in_csv("max_rotation_s"),
        metric("max_access_delay_s", "longest access delay", longest.access_delay)
            .in_csv("max_access_delay_s")
            .plotted_as("longest delay seen"),
        metric("outage_s.mean", "mean outage", mean)
            .in(Metric::Unit::seconds)
            .in_csv("mean_outage_s")
            .shown_as(stalls ? time_text(mean) : ""),
        metric("outage_s.max", "longest outage", longest.outage)
            .shown_as(stalls ? duration_text(longest.outage) : ""),
        metric("outage_s.histogram", "", Value{Value::List{}})}}};
  // The counters of the management information base (MIB, RFC 1512) come first.
  const auto in_mib =
      static_cast<std::size_t>(std::ranges::count(counter_names, "mib", &CounterName::group));
  MetricTable mib{"MIB counters, for each second and all stations together", {{}}};
  for (const CounterName& counter : counters().first(in_mib)) {
    const Estimate rate = results[rate_name(counter)];
    mib.rows.front().push_back(metric(rate_name(counter), std::string(counter.name), rate)
                                   .shown_as(fmt::format("{:.4g}", rate.value)));
  }
  return {times, mib, rate_table(counters().subspan(in_mib), results), outages};
}

}  // namespace fddisim
