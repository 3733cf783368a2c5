#include "report/json_parts.hpp"
#include "report/reliability/network_cells.hpp"
#include "report/reliability/network_report.hpp"

namespace fddisim::report {
namespace {

using reliability::NetworkResult;

template <class Number>
Json or_null(const std::optional<Number>& number) {
  return number ? Json(*number) : Json();
}

/// A whole number where the double holds one exactly.
Json from_count(double count) {
  return count < 0x1p53 ? Json(static_cast<std::uint64_t>(count)) : Json(count);
}

Json from_chance(reliability::Chance chance) {
  return {{"value", chance.up}, {"unreliability", chance.down}};
}

/// All but the analytic figure itself.
Json cross_check_of(const reliability::Figure& figure) {
  Json json = {{"simulated", nullptr}, {"verdict", name_of(figure.verdict())}};
  if (figure.simulated) {
    json["simulated"] = joined(with_error(figure.simulated->estimate),
                               {{"trials", from_count(figure.simulated->trials)}});
  }
  if (figure.standing != reliability::Standing::exact) {
    json["standing"] = name_of(figure.standing);
    json["exact"] = or_null(figure.exact);
    json["gap"] = or_null(figure.gap());
  }
  return json;
}

Json from_moment(const reliability::Moment& moment) {
  Json json = {{"time_h", moment.time ? Json(moment.time->count()) : Json()},
               {"value", moment.chance ? Json(moment.chance->up) : Json()},
               {"unreliability", or_null(moment.unreliability.analytic)}};
  json.update(cross_check_of(moment.unreliability));
  const auto& simulated = moment.unreliability.simulated;
  json["simulated_reliability"] =
      simulated ? with_error(complement_of(simulated->estimate)) : Json();
  for (const auto& [name, chance] : moment.bounds) {
    json["bounds"][std::string(name)] = from_chance(chance);
  }
  for (std::size_t stage = 1; stage < moment.stages.size(); ++stage) {
    json["stages"].push_back(joined({{"stage", stage + 1}}, from_chance(moment.stages[stage])));
  }
  return json;
}

void add_topology_metrics(const NetworkResult& result, Json& json) {
  for (const reliability::Fact& fact : result.facts) {
    json[std::string(fact.key)] = or_null(fact.value);
  }
  for (std::size_t index = 0; index < result.link_failures.size(); ++index) {
    const auto& [fatal, sets] = result.link_failures[index];
    json["link_failures"].push_back({{"failure", index + 1},
                                     {"fatal", fatal},
                                     {"tolerable_sets", sets ? from_count(*sets) : Json()}});
  }
  for (std::size_t stage = 1; stage < result.paths.size(); ++stage) {
    const auto& [count, sets] = result.paths[stage];
    json["path_sets"].push_back({{"stage", stage + 1},
                                 {"count", from_count(count)},
                                 {"sets", sets.empty() ? Json() : Json(sets)}});
  }
}

Json from_network(const NetworkResult& result) {
  Json json = {
      {"parameters", from_map(result.parameters)},
      {"network", result.name},
      {"topology", result.topology},
      {"method", result.method},
      {"standing", result.method == "simulation" ? Json() : Json(name_of(result.standing))},
      {"connected", result.connected},
      {"converged", result.converged},
      {"reliability", array_of(result.moments, from_moment)},
      {"mttf_h", result.mttf ? or_null(result.mttf->analytic) : Json()},
      {"unavailability",
       result.unavailability ? or_null(result.unavailability->analytic) : Json()}};
  if (result.mttf) {
    json["mttf_check"] = cross_check_of(*result.mttf);
  }
  if (result.unavailability) {
    json["unavailability_check"] = cross_check_of(*result.unavailability);
  }
  add_topology_metrics(result, json);
  json["importance"] =
      array_of(result.importance, [](const reliability::ComponentImportance& own) -> Json {
        return {{"component", own.component},
                {"birnbaum", own.birnbaum},
                {"unreliability", own.unreliability}};
      });
  add_spares(result.spares, json);
  if (result.engine) {
    json["exact_engine"] = {{"width", result.engine->width}, {"states", result.engine->states}};
  }
  json["checks"] = array_of(result.checks, from_check);
  json["warnings"] = result.warnings;
  return json;
}

}  // namespace

std::string json_of(const NetworkReport& report) {
  return document(report, from_network, [](const NetworkResult& result) -> Json {
    return {{"seconds", in_seconds(result.seconds)}};
  });
}

std::string json_of(const NetworkCheckReport& report) {
  Json json = heading();
  json["experiment"] = from_value(report.experiment);
  json["points"] = array_of(report.points, [](const reliability::NetworkReview& point) -> Json {
    Json components = Json::object();
    for (const auto& [name, count] : point.components) {
      components[std::string(name)] = count;
    }
    return {{"parameters", from_map(point.parameters)},
            {"network", point.name},
            {"topology", point.topology},
            {"components", components},
            {"connected", !point.flaws.disconnected},
            {"warnings", point.flaws.warnings}};
  });
  return json.dump(2) + "\n";
}

}  // namespace fddisim::report
