#include "analysis/study/method_metrics.hpp"

#include <fmt/format.h>
#include "analysis/wording.hpp"

namespace fddisim {

namespace {

Metric allocation_metric(std::string path, std::string label, double share) {
  return metric(std::move(path), std::move(label), share).shown_as(fmt::format("{:.3f}", share));
}

/// `miss` is the index of the miss probability that the run was tuned for, if there is a deadline.
Metrics metrics_of(const InjectionReport& report, std::optional<std::size_t> miss) {
  const auto stream = [&](const std::string& name, std::string label, const Estimate& estimate) {
    return metric("injection." + name, std::move(label), estimate)
        .shown_as(miss ? share_text(estimate) : figure_text(estimate.value));
  };
  // JSON has `faded` second, and the text has it last.
  Metrics tables{
      {"Injection Simulation",
       {{metric("injection.affected_passes", "period", report.affected_passes),
         metric("injection.faded", "", report.faded),
         metric("injection.batches", "batches", report.batches),
         allocation_metric("injection.allocation", "allocation", report.allocation)
             .in_csv("allocation"),
         allocation_metric("injection.optimal_allocation", "best", report.gain.optimal_allocation),
         metric("injection.speedup", "speed-up", report.gain.speedup),
         metric("injection.optimal_speedup", "", report.gain.optimal_speedup),
         metric("injection.tuned_for", "", miss ? Value{*miss} : Value{}),
         stream("affected", "affected", report.affected),
         stream("error_free", "error-free", report.error_free),
         stream("last_fifth", "last fifth", report.last_fifth),
         metric("", "faded", report.faded)}}},
      {"Sorted direct run", {}}};
  if (const auto& sorted = report.validation) {
    tables.back().rows = {
        {stream("validation.affected", "affected", sorted->affected),
         stream("validation.error_free", "error-free", sorted->error_free),
         metric("injection.validation.agrees", "matches the streams", sorted->agrees)}};
  }
  return tables;
}

MetricTable metrics_of(const StrataReport& report) {
  MetricTable table{"",
                    {{metric("strata.affected_passes", "", report.affected_passes),
                      metric("strata.faded", "", report.faded)}}};
  for (const StratumReport& stratum : report.strata) {
    const std::string at = fmt::format("strata.streams.{}.", table.rows.size() - 1);
    table.rows.push_back(
        {metric(at + "losses", "", stratum.losses), metric(at + "or_more", "", stratum.or_more),
         metric(at + "weight", "", stratum.weight), metric(at + "batches", "", stratum.batches),
         metric(at + "token_passes", "", stratum.passes)});
  }
  return table;
}

}  // namespace

Metrics method_metrics(const Outcome& outcome) {
  Metrics tables =
      outcome.injection ? metrics_of(*outcome.injection, outcome.injection_miss) : Metrics();
  if (outcome.strata) {
    tables.push_back(metrics_of(*outcome.strata));
  }
  if (const auto& splitting = outcome.splitting) {
    tables.push_back({"",
                      {{metric("splitting.ensembles", "", splitting->ensembles),
                        metric("splitting.token_passes", "", splitting->passes)}}});
  }
  return tables;
}

}  // namespace fddisim
