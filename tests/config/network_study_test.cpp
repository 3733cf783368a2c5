#include <filesystem>

#include "config/network/study_reader.hpp"
#include "report/value_text.hpp"
#include "support/networks.hpp"

namespace fddisim::test::networks {
namespace {

const std::string ring_study = R"(network:
  topology: dual-ring
  stations: 2
components:
  fibre: {failure_rate: 0.001 /h}
times: [5 h, 10 h]
)";

std::string refusal_of(const Overrides& overrides, const std::string& yaml = ring_study) {
  try {
    study_of(yaml, overrides);
  } catch (const config::InputError& error) {
    return error.what();
  }
  return "accepted";
}

Life fibre_life(const std::string& figure) {
  return study_of(ring_study, {"components.fibre={" + figure + "}"})
      .points.at(0)
      .network.lives()
      .at(3);
}

TEST_CASE("a component's figure is read in the ways that people write it") {
  for (const std::string figure :
       {"failure_rate: 0.001/h", "failure_rate: 0.024 per day", "failure_rate: 8.766 /y",
        "failure_rate: 1e6 FIT", "failure_rate: 1e-3 1/h", "mtbf: 1000 hours", "mtbf: 60000 min",
        "mtbf: [1 h, 2 h, 3 h, 1000 h]"}) {
    CHECK(fibre_life(figure).failure.per_hour == near(0.001, 1e-14));
  }
  for (const std::string figure :
       {"reliability: 0.99999999999875", "reliability: 9.99999999998750e-1",
        "reliability: 99.999999999875 %", "unreliability: 1.25e-12"}) {
    CHECK(fibre_life(figure).at_start.down == near(1.25e-12, 1e-15));
  }
  CHECK(fibre_life("reliability: 1.0").perfect());
  CHECK(fibre_life("reliability: 0").at_start == impossible);
  CHECK(study_of(ring_study, {"times={from: 0 d, to: 0.3 d, step: 0.1 d}"})
            .points.at(0)
            .times.size() == 4);
}

TEST_CASE("a list of figures goes to the components in their documented order") {
  // Only the link from the second node of module 1 to the first node of module 2 is any good.
  const NetworkResult drrn = solved(R"(
network: {topology: drrn, modules: 2}
components:
  node: {reliability: [0.1, 0.9, 0.8, 0.2]}
  link: {reliability: [0, 0, 0.5, 0, 1, 1, 1, 1]})");
  CHECK(reliability_of(drrn) == near(0.9 * 0.5 * 0.8));
  CHECK(drrn.importance.at(0).component == "link 2 -> 3");
  CHECK(drrn.importance[0].birnbaum == near(0.9 * 0.8));

  const Topology homing = DualHoming{2, 1};
  CHECK(name_of(homing, 3) == "drop_fibre S1 -> 1");
  CHECK(name_of(homing, 4) == "drop_fibre 2 -> P2");
  CHECK(name_of(homing, 10) == "root_fibre S1 -> S2");
  CHECK(name_of(homing, 19) == "concentrator P2");
  CHECK(name_of(Flbh{9, 3}, 1) == "link 1 -> 7");
  CHECK(name_of(DualRing{3}, 5) == "fibre 1 -> 3");
}

TEST_CASE("several networks share the size and the figures that fit them") {
  const NetworkStudy study = study_of(R"(
network:
  - {topology: dual-ring}
  - {topology: dual-homing, pairs: 2}
  - {topology: drrn, modules: 3}
  - {topology: drrn, components: {node: {mtbf: 2 h}}}
components: {fibre: {mtbf: 1 h}, node: {mtbf: 4 h}}
sweep: {size: [4, 6]})");
  REQUIRE(study.points.size() == 8);
  CHECK(std::get<DualRing>(study.points[4].network.topology).stations == 6);
  CHECK(std::get<DualHoming>(study.points[5].network.topology).stations_per_pair == 3);
  CHECK(std::get<Drrn>(study.points[6].network.topology).modules() == 3);
  CHECK(study.points[6].network.lives().at(0).failure.per_hour == 0.25);
  CHECK(study.points[7].network.lives().at(0).failure.per_hour == 0.5);
  CHECK(study.points[7].name == "drrn 4");
  Workers workers(1);
  CHECK(contains(run_network(study.points[1], 0, workers).warnings.at(0),
                 "no component of this dual-homing can fail"));
}

TEST_CASE("each mistake in a reliability study is named with its cause") {
  const Overrides flbh = {"network={topology: flbh, nodes: 9}", "components={link: {mtbf: 1 h}}"};
  const std::vector<std::pair<Overrides, std::string>> mistakes = {
      {{"network.topology=dual-rings"}, "expected one of dual-ring, dual-homing, flbh"},
      {{"network.topology=drrn"},
       "net.yaml:3:3: network.stations does not apply to drrn, only to dual-ring"},
      {{"network.stations=null"}, "network.stations is missing"},
      {{"network.statoins=3"}, "did you mean 'stations'?"},
      {{"network.stations=1"}, "a whole number from 2"},
      {{"deadline=1 ms"}, "deadline belongs to a study with 'ring'"},
      {{"estimator.method=direct"}, "estimator.method belongs to a study with 'ring'"},
      {{"components.link.mtbf=1 h"}, "unknown kind of component 'link'; the kinds here are fibre"},
      {{"network.components.node.mtbf=1 h"}, "unknown kind of component 'node'"},
      {{"components.fibre.mtbf=1 h"}, "'mtbf' is a second figure"},
      {{"components.fibre={mttr: 1 h}"}, "unknown key 'mttr'; use one of failure_rate"},
      {{"components.fibre=0.9"}, "expected one figure, such as"},
      {{"components.fibre.failure_rate=0.001"}, "needs a unit"},
      {{"components.fibre.failure_rate=5 h"}, "'h' is not a unit of a rate"},
      {{"components.fibre.failure_rate=-1 /h"}, "not negative"},
      {{"components.fibre={mtbf: 0 h}"}, "out of range"},
      {{"components.fibre={reliability: 1.5}"}, "expected a chance from 0 to 1"},
      {{"components.fibre={reliability: [0.9, 0.9, 0.9]}"},
       "the list has 3 values, but the network has 4"},
      {{"components.fibre={reliability: [0.9]}"}, "the list has 1 values"},
      {{"components.fibre={reliability: 0.9}", "repair_rate=1 /h"},
       "repair needs rates of failure"},
      {{"repair_rate=0 /h"}, "must be above 0"},
      {{"times=5"}, "needs a unit (s, min, h, d, y)"},
      {{"times={from: 2 h, to: 1 h, step: 1 h}"}, "must run forward"},
      {{"times={from: 0 h, to: 1 y, step: 1 s}"}, "more than 1000 times"},
      {{"network=[{topology: dual-ring, name: a}, {topology: drrn, name: a}]", "size=3"},
       "two networks are called 'a'"},
      {{"network={topology: dual-homing, pairs: 2}", "size=5"},
       "cannot be shared evenly by 2 pairs"},
      {{"network={topology: dual-homing, stations_per_pair: 1, policy: published}",
        "components={concentrator: {reliability: [0.9, 0.8]}}"},
       "needs the components of each kind alike"},
      {flbh + Overrides{"network.hop=2", "network.scheme=best"},
       "holds only where nodes is the square of hop"},
      {flbh + Overrides{"network.nodes=10"}, "10 is not a square"},
      {flbh + Overrides{"network.hop=9"}, "a whole number from 1 to 8"},
      {flbh + Overrides{"network.min_alive=10"}, "a whole number from 1 to 9"},
      {{"network={topology: drdt, kind: IV, stages: 3}"}, "expected one of I, II, III, SR, UDLR"},
      {{"network={topology: drdt, kind: I, stages: 3, weights: [1]}"}, "a list of 2 weights"},
      {{"network={topology: drrn, modules: 3, criterion: source, live_modules: 2}"},
       "only criterion: relay"},
      {{"network={topology: graph, file: nowhere.gml}"},
       "network.file: nowhere.gml: cannot read the file"}};
  for (const auto& mistake : mistakes) {
    const std::string error = refusal_of(mistake.first);
    CHECK_MESSAGE(contains(error, mistake.second), error, " lacks ", mistake.second);
  }
  CHECK(refusal_of({}, "network: {topology: drrn, modules: 2}\ncomponents:\n  fibre: {mtbf: 1 h}")
            .starts_with("net.yaml:3:3: "));
}

TEST_CASE("the resolved settings of every reliability example are a study with the same settings") {
  int examples = 0;
  for (const auto& file :
       std::filesystem::directory_iterator(FDDISIM_SOURCE_DIR "/examples/reliability")) {
    if (file.path().extension() == ".yaml") {
      const NetworkStudy study =
          config::read_reliability_study(config::StudyFile::load(file.path()));
      const std::string once = report::block_yaml(study.resolved);
      const NetworkStudy again = config::read_reliability_study({once, file.path()});
      CHECK(report::block_yaml(again.resolved) == once);
      CHECK(again.points.size() == study.points.size());
      ++examples;
    }
  }
  CHECK(examples >= 5);
  // The defaults of one topology must not stick to the others of a sweep.
  const NetworkStudy swept = study_of(
      "{network: {topology: flbh, nodes: 4}, sweep: {network.topology: [flbh, simple-ring]}}");
  CHECK(study_of(report::block_yaml(swept.resolved)).points.size() == 2);
}

}  // namespace
}  // namespace fddisim::test::networks
