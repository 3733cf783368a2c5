#include "report/joined/joined_json.hpp"

namespace fddisim::report {

Json from_blame(const std::vector<Blame>& blame) {
  Json json = Json::object();
  for (const Blame& own : blame) {
    json[std::string(own.name())] = from_estimate(own.estimate);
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

}  // namespace fddisim::report
