#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "analysis/spares.hpp"
#include "report/report.hpp"

// Helpers for every JSON output. Only the sources of report/ include this file.

namespace fddisim::report {

using Json = nlohmann::ordered_json;

template <class Items, class Convert>
Json array_of(const Items& items, const Convert& convert) {
  Json array = Json::array();
  for (const auto& item : items) {
    array.push_back(convert(item));
  }
  return array;
}

Json joined(Json first, const Json& second);
Json from_value(const Value& value);
Json from_map(const Value::Map& map);
Json from_estimate(const Estimate& estimate);
/// An estimate with its standard error.
Json with_error(const Estimate& estimate);
Json from_check(const Check& check);
/// Adds the fields `spares` and `spares_basis`.
void add_spares(const SpareRanking& spares, Json& owner);

/// Puts each metric that has a path at that place in a point.
void add_metrics(const Metrics& metrics, Json& point);

/// The versions of the format and the program.
Json heading();

/// A whole report. `convert` gives the figures of a point, and `time` its entry under `timing`.
template <class Result, class Convert, class Time>
std::string document(const Report<Result>& report, const Convert& convert, const Time& time) {
  const Json body = {{"experiment", from_value(report.experiment)},
                     {"points", array_of(report.points, convert)},
                     {"timing",
                      {{"seconds", in_seconds(report.timing.seconds)},
                       {"threads", report.timing.threads},
                       {"ranks", report.timing.ranks},
                       {"instruction_set", report.timing.instruction_set},
                       {"points", array_of(report.points, time)}}}};
  Json start = heading();
  if (report.interrupted) {
    start["interrupted"] = true;
  }
  return joined(start, body).dump(2) + "\n";
}

}  // namespace fddisim::report
