#include "report/json_parts.hpp"

#include <boost/version.hpp>

#include "report/metric_tables.hpp"
#include "report/version.hpp"

namespace fddisim::report {

Json joined(Json first, const Json& second) {
  first.update(second);
  return first;
}

Json from_map(const Value::Map& map) {
  Json object = Json::object();
  for (const auto& [key, value] : map) {
    object[key] = from_value(value);
  }
  return object;
}

Json from_value(const Value& value) {
  return std::visit(
      []<class T>(const T& content) -> Json {
        if constexpr (std::is_same_v<T, std::monostate>) {
          return nullptr;
        } else if constexpr (std::is_same_v<T, Value::List>) {
          return array_of(content, from_value);
        } else if constexpr (std::is_same_v<T, Value::Map>) {
          return from_map(content);
        } else {
          return content;
        }
      },
      value.content);
}

Json from_estimate(const Estimate& estimate) {
  return {{"estimate", estimate.value}, {"low", estimate.low}, {"high", estimate.high}};
}

Json with_error(const Estimate& estimate) {
  return joined(from_estimate(estimate), {{"standard_error", estimate.standard_error}});
}

void add_spares(const SpareRanking& spares, Json& owner) {
  owner["spares"] = array_of(spares.parts, [&](const Spare& own) {
    Json json = {{"component", own.component}, {"saves", own.saves.value}};
    if (spares.simulated) {
      json.update({{"low", own.saves.low},
                   {"high", own.saves.high},
                   {"standard_error", own.saves.standard_error}});
    }
    return json;
  });
  Json& basis = owner["spares_basis"];
  if (!spares.parts.empty()) {
    const char* by_formula = spares.approximate ? "approximation" : "exact";
    basis = {{"of", spares.of_downtime ? "downtime" : "unreliability"},
             {"time_h", spares.hours ? Json(*spares.hours) : Json()},
             {"standing", spares.simulated ? "simulated" : by_formula},
             {"omitted", spares.omitted}};
  } else if (!spares.remark.empty()) {
    basis = {{"remark", spares.remark}};
  }
}

Json from_check(const Check& check) {
  return {{"name", check.name},
          {"expected", check.expected},
          {"simulated", check.simulated},
          {"agrees", check.agrees}};
}

void add_metrics(const Metrics& metrics, Json& point) {
  for_each_metric(metrics, [&](const Metric& metric) {
    std::string pointer = "." + metric.path;
    std::ranges::replace(pointer, '.', '/');
    if (const auto* estimate = std::get_if<Estimate>(&metric.value); !metric.path.empty()) {
      Json& place = point[Json::json_pointer(pointer)];
      place = estimate != nullptr ? joined(place, from_estimate(*estimate))
                                  : from_value(std::get<Value>(metric.value));
    }
  });
}

Json heading() {
  return {{"format", format_version}, {"version", program_version()}, {"boost", BOOST_LIB_VERSION}};
}

}  // namespace fddisim::report
