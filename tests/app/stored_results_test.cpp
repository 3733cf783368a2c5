#include <cmath>

#include "app/checkpoint/cbor.hpp"
#include "app/checkpoint/identity.hpp"
#include "app/checkpoint/upgrades.hpp"
#include "config/study_file.hpp"
#include "support/networks.hpp"

namespace fddisim::test::stored_results {
namespace {

using app::ResultKind;
using nlohmann::json;

json fields_in(const PointResult& result) {
  return app::stored::parse_cbor(app::stored_result(ResultKind::ring, to_bytes(result)));
}

PointResult result_from(const json& fields) {
  return from_bytes<PointResult>(
      app::journal_result(ResultKind::ring, app::stored::cbor_of(fields)));
}

PointResult small_result() {
  PointResult result;
  result.converged = true;
  result.ttrt = Ticks{7};
  result.outcome.emplace().method = Method::strata;
  return result;
}

TEST_CASE("a stored result comes back bit for bit") {
  Workers workers(2);
  PointResult ring = run_point(
      point_of(published + Overrides{"estimator.precision=0.5", "estimator.validate=true"}), 0,
      {workers});
  ring.parameters = {{"z", {2.0}},
                     {"a", {Value::List{{std::uint64_t{2}}, {true}, {}, {std::string("\xff")}}}},
                     {"m", {Value::Map{{"y", {Value::List{}}}, {"x", {Value::Map{}}}}}}};
  ring.outcome.value().rotation = {std::nan(""), 5e-324, HUGE_VAL, 0.1};
  // Metrics are not stored; the run works them out again.
  const PointResult restored = result_from(fields_in(ring));
  ring.protocol_metrics = ring.method_metrics = {};
  CHECK(to_bytes(restored) == to_bytes(ring));

  for (const std::string network :
       {"{topology: flbh, nodes: 9, scheme: approx}", "{topology: drdt, kind: II, stages: 4}"}) {
    const Bytes whole = to_bytes(networks::checked(
        "{components: {node: {mtbf: 100 h}}, times: 5 h, repair_rate: 1 /h, network: " + network +
        "}"));
    CHECK(app::journal_result(ResultKind::network,
                              app::stored_result(ResultKind::network, whole)) == whole);
  }
}

TEST_CASE("a missing field takes its default, and an unknown one is ignored") {
  json fields = fields_in(small_result());
  CHECK(fields["outcome"].erase("engine") == 1);
  CHECK(fields.erase("ttrt") == 1);
  fields["outcome"]["yet_to_come"] = {1, 2};
  const PointResult result = result_from(fields);
  CHECK(result.outcome.value().engine == Engine::event);
  CHECK(result.outcome->method == Method::strata);
  CHECK(result.ttrt == Ticks{0});
  CHECK(result.converged);
}

TEST_CASE("enumerators are stored by name, and a value that makes no sense is refused") {
  const json whole = fields_in(small_result());
  CHECK(whole["outcome"]["method"] == "strata");
  for (const char* patch : {R"({"outcome": {"method": "yet to come"}})", R"({"confidence": 1.5})",
                            R"({"ttrt": 0.5})", R"({"warnings": "one"})", R"({"capacity": 3})"}) {
    CAPTURE(patch);
    json fields = whole;
    fields.merge_patch(json::parse(patch));
    CHECK_THROWS_AS(result_from(fields), FormatMismatch);
  }
}

TEST_CASE("an upgrade fills in a field wherever it is missing, and nowhere else") {
  const auto doubled = [](const json& owner) { return json(2 * owner.at("old").get<int>()); };
  json result =
      json::parse(R"({"old": 1, "list": [{"old": 2}, {"old": 3, "new": null}], "empty": null})");
  app::stored::upgrade(result, {{{"new"}, doubled},
                                {{"list", "new"}, doubled},
                                {{"empty", "new"}, doubled},
                                {{"absent", "new"}, doubled}});
  CHECK(result == json::parse(R"({"old": 1, "new": 2, "empty": null,
                                  "list": [{"old": 2, "new": 4}, {"old": 3, "new": null}]})"));
}

TEST_CASE("an identity does not depend on which keys with defaults its program knew") {
  const config::StudyFile file(
      "{ring: {stations: 4, switchover: 5 us}, estimator: {precision: 0.2}, traffic: [{load: 0.1, "
      "frame: 1 kbit, name: '007'}, {load: 0.2, frame: 2 kbit, stations: [2]}]}",
      "test.yaml");
  const app::Identity here = app::identity_of("run", file.without_defaults(), {});
  app::Identity there = app::identity_of("run", file.resolved(), {});
  CHECK(contains(there.at("traffic"), "stations: all"));
  CHECK(app::without_defaults(there) == here);
  CHECK(there.erase("estimator.confidence") == 1);
  CHECK(app::without_defaults(there) == here);
  there["estimator.yet_to_come"] = "1";
  CHECK(app::without_defaults(there) != here);
}

}  // namespace
}  // namespace fddisim::test::stored_results
