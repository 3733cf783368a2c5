#include "report/ring/json.hpp"

#include "report/json_parts.hpp"

namespace fddisim::report {
namespace {

Json from_miss_causes(const MissResult& miss) {
  Json json = Json::object();
  const std::vector<Estimate> shares = miss.shares_by_cause();
  for (std::size_t index = 0; const MissCause& own : miss.by_cause) {
    json[std::string(own.name())] =
        joined(from_estimate(own.estimate),
               {{"share", shares.empty() ? Json() : from_estimate(shares[index++])}});
  }
  return json;
}

Json from_hardware(const JoinedReport& report) {
  Json json = {{"repairers", "each"},
               {"repairs_per_h", report.repairs_per_hour},
               {"failures_per_h", report.failures_per_hour},
               {"unavailability", report.unavailability}};
  if (report.simulated_unavailability) {
    json["simulated_unavailability"] = with_error(*report.simulated_unavailability);
    return json;
  }
  json["overlap"] = report.overlap;
  json["configurations"] = array_of(report.groups, [](const JoinedReport::Group& group) -> Json {
    return {{"state", group.state},
            {"faults", group.faults},
            {"or_more", group.or_more},
            {"merged", group.configurations},
            {"probability", group.probability},
            {"example", group.example},
            {"bounded", group.bounded}};
  });
  return json;
}

Json from_limits(const Estimate& estimate) {
  return {{"low", estimate.low}, {"high", estimate.high}};
}

Json from_gain(const Gain& gain) {
  return {{"optimal_allocation", gain.optimal_allocation},
          {"speedup", gain.speedup},
          {"optimal_speedup", gain.optimal_speedup},
          {"speedup_interval", from_limits(gain.speedup_estimate())},
          {"optimal_speedup_interval", from_limits(gain.optimal_speedup_estimate())}};
}

Json from_extrapolation(const Extrapolation& other) {
  const Json json = joined({{"token_loss", other.token_loss.value()}}, with_error(other.estimate));
  return other.gain ? joined(json, from_gain(*other.gain)) : json;
}

Json from_loss_share(const LossShare& cause) {
  return joined({{"losses", cause.losses}, {"or_more", cause.or_more}, {"splitting", cause.split}},
                from_estimate(cause.estimate));
}

Json from_judgement(const std::optional<Judgement>& judgement) {
  if (!judgement) {
    return Json::object();
  }
  return {{"verdict", name_of(judgement->verdict)},
          {"requirement", judgement->requirement ? Json(judgement->requirement->value()) : Json()}};
}

Json from_target(const std::optional<TargetResult>& target) {
  if (!target) {
    return Json::object();
  }
  return {{"target",
           {{"miss", target->miss.value()}, {"deadline_s", from_estimate(target->deadline)}}}};
}

Json from_found(const Found& found) {
  const Json trials = array_of(found.trials, [](const Found::Trial& trial) {
    const Json json = {{"value", trial.value}, {"verdict", name_of(trial.verdict)}};
    return trial.share ? joined(joined(json, {{"flow", trial.flow},
                                              {"requirement", trial.requirement.value()}}),
                                from_estimate(*trial.share))
                       : json;
  });
  return joined(joined({{"key", found.key}}, from_estimate(found.value)),
                {{"wanted", found.largest ? "largest" : "smallest"},
                 {"unit", found.unit},
                 {"range", Found::range_names.at(static_cast<std::size_t>(found.range))},
                 {"monotonic", found.monotonic},
                 {"shown_at", found.shown_at},
                 {"trials", trials}});
}

Json from_miss(const PointResult& point, const MissResult& miss) {
  const Json deadline = miss.deadline ? Json(in_seconds(*miss.deadline)) : Json();
  Json json =
      joined({{"flow", miss.flow}, {"deadline_s", deadline}}, with_error(miss.finding.estimate));
  json["negligible"] = point.negligible(miss.finding.estimate);
  json.update(from_judgement(miss.judgement));
  json["per_year"] = with_error(miss.per_year);
  json["time_between_s"] = from_estimate(miss.time_between());
  if (!miss.main_cause.empty()) {
    json["main_cause"] = {{"cause", miss.main_cause}, {"share", miss.main_cause_share}};
  }
  if (!miss.stations.empty()) {
    json["stations"] = array_of(miss.stations, [&](const StationMisses& own) {
      return joined(joined({{"station", point.number_of(own.station)}}, with_error(own.estimate)),
                    {{"negligible", point.negligible(own.estimate)}});
    });
  }
  json["extrapolated"] = array_of(miss.finding.extrapolated, from_extrapolation);
  if (!miss.finding.causes.empty()) {
    json["breakdown"] = array_of(miss.finding.causes, from_loss_share);
    json["shares_by_losses"] = array_of(miss.shares_by_losses(), from_estimate);
  }
  if (!miss.by_cause.empty()) {
    json["causes"] = from_miss_causes(miss);
  }
  return json;
}

Json from_capacity(const Capacity& capacity) {
  return {{"stable", capacity.stable()},
          {"load", capacity.offered},
          {"max_load", capacity.limit},
          {"station", capacity.offered > 0 ? Json(capacity.station_number()) : Json()}};
}

Json from_lost(const std::optional<LostFrames>& lost) {
  if (!lost) {
    return Json::object();
  }
  return {{"dropped", joined(with_error(lost->dropped), from_judgement(lost->judgement))},
          {"destroyed", with_error(lost->destroyed)}};
}

void add_figures(const PointResult& point, const Outcome& outcome, Json& json) {
  json["overhead_passes"] = outcome.overhead_passes;
  json["warmup_passes"] = outcome.warmup;
  json.update(from_target(outcome.target));
  if (!outcome.percentiles.empty()) {
    json["percentiles"] = array_of(outcome.percentiles, [](const Percentile& own) -> Json {
      return {{"flow", own.flow}, {"percentile", own.percent}, {"wait_s", from_estimate(own.wait)}};
    });
  }
  json["mean_wait_s"] = with_error(outcome.mean_wait.estimate);
  if (!outcome.mean_wait.extrapolated.empty()) {
    json["mean_wait_s"]["extrapolated"] =
        array_of(outcome.mean_wait.extrapolated, from_extrapolation);
  }
  json["utilisation"] = outcome.utilisation.value;
  json["utilisation_interval"] = {{"low", outcome.utilisation.low},
                                  {"high", outcome.utilisation.high}};
  json["rotation_s"] = {{"mean", outcome.rotation.value},
                        {"low", outcome.rotation.low},
                        {"high", outcome.rotation.high}};
  json.update(from_lost(outcome.lost));
  json["flows"] = array_of(outcome.flows, [](const FlowResult& flow) {
    return joined({{"flow", flow.name},
                   {"mean_wait_s", with_error(flow.mean_wait)},
                   {"frames_per_s", with_error(flow.frames_per_second)}},
                  joined(from_lost(flow.lost), from_target(flow.target)));
  });
  add_metrics(point.protocol_metrics, json);
  if (outcome.joined) {
    json["hardware"] = from_hardware(*outcome.joined);
    add_spares(outcome.joined->spares, json);
  }
  add_metrics(point.method_metrics, json);
}

Json from_point(const PointResult& point) {
  // A point that did not run has the same keys for a script to find, with nothing in them.
  const Outcome outcome = point.outcome.value_or(Outcome{});
  const auto if_run = [&](std::string_view name) { return point.outcome ? Json(name) : Json(); };
  Json json = {{"parameters", from_map(point.parameters)},
               {"method", if_run(name_of(outcome.method))},
               {"engine", if_run(name_of(outcome.engine))},
               {"converged", point.converged},
               {"answered", point.answered},
               {"token_passes", outcome.passes},
               {"misses", array_of(outcome.misses, [&](const MissResult& miss) {
                  return from_miss(point, miss);
                })}};
  if (point.verdict) {
    json["verdict"] = name_of(*point.verdict);
  }
  if (point.found) {
    json["found"] = from_found(*point.found);
  }
  if (!outcome.reason.empty()) {
    json["reason"] = outcome.reason;
  }
  if (point.outcome) {
    add_figures(point, outcome, json);
  }
  json["ttrt_s"] = in_seconds(point.ttrt);
  json["stability"] = from_capacity(point.capacity);
  json["checks"] = array_of(outcome.checks, from_check);
  json["warnings"] = point.warnings;
  return json;
}

Json from_comparison(const Comparison& comparison) {
  Json runs = Json::object();
  Json speedups = Json::object();
  for (const auto& [method, result, speedup] : comparison.runs) {
    const std::string name(name_of(method));
    runs[name] = from_point(result);
    runs[name].erase("parameters");
    if (speedup) {
      const auto& injection = result.outcome->injection;
      speedups[name] = {
          {"formula", injection ? Json(injection->gain.speedup) : Json()},
          {"passes", speedup->passes},
          {"at_least", speedup->at_least},
          {"passes_interval", from_limits(within_factor(speedup->passes, speedup->factor))}};
    }
  }
  return {{"parameters", from_map(comparison.runs.front().result.parameters)},
          {"runs", runs},
          {"speedup", speedups}};
}

Json comparison_timing(const Comparison& comparison) {
  Json json = {{"seconds", Json::object()}, {"speedup", Json::object()}};
  for (const auto& [method, result, speedup] : comparison.runs) {
    json["seconds"][std::string(name_of(method))] = in_seconds(result.seconds);
    if (speedup) {
      json["speedup"][std::string(name_of(method))] = speedup->seconds;
    }
  }
  return json;
}

}  // namespace

std::string json_of(const RunReport& report) {
  return document(report, from_point, [](const PointResult& point) -> Json {
    return {{"seconds", in_seconds(point.seconds)}};
  });
}

std::string json_of(const CompareReport& report) {
  return document(report, from_comparison, comparison_timing);
}

std::string json_of(const CheckReport& report) {
  Json json = heading();
  json["experiment"] = from_value(report.experiment);
  json["points"] = array_of(report.points, [](const PointReview& point) {
    Json own = {{"parameters", from_map(point.parameters)},
                {"ttrt_s", in_seconds(point.ttrt)},
                {"stability", from_capacity(point.capacity)}};
    add_metrics(point.metrics, own);
    if (!point.warnings.empty()) {
      own["warnings"] = point.warnings;
    }
    return own;
  });
  return json.dump(2) + "\n";
}

std::string json_of(const std::vector<Coverage>& cases) {
  Json json = heading();
  json["cases"] = array_of(cases, [](const Coverage& coverage) -> Json {
    return {{"name", coverage.name},
            {"method", name_of(coverage.method)},
            {"exact", coverage.exact},
            {"mean_estimate", coverage.mean},
            {"confidence", coverage.confidence.value()},
            {"runs", coverage.runs},
            {"covered", coverage.covered},
            {"plausible", coverage.plausible()}};
  });
  return json.dump(2) + "\n";
}

std::string json_of(const Value& value) { return from_value(value).dump(2) + "\n"; }

}  // namespace fddisim::report
