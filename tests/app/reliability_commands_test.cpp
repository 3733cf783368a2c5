#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "config/csv_table.hpp"
#include "report/reliability/network_cells.hpp"
#include "support/workplace.hpp"

namespace fddisim::test::networks {
namespace {

using nlohmann::json;

/// A folder with a study of a graph: a square with a diagonal, and a tail on its corner d.
struct GraphStudy : Workplace {
  GraphStudy() {
    write("ring.yaml",
          "network: {topology: graph, file: net.csv}\ncomponents: {link: {reliability: 0.9}}\n");
    write("net.csv", "source,target\na,b\na,c\nb,c\nb,d\nc,d\nd,e\n");
  }

  void link_all_pairs(int nodes) {
    std::string links;
    for (int from = 0; from < nodes; ++from) {
      for (int to = 0; to < from; ++to) {
        links += fmt::format("{},{}\n", from, to);
      }
    }
    write("net.csv", links);
  }

  [[nodiscard]] json first_point(const Overrides& settings, int status = 0) const {
    const Printed printed = execute("run", {"--json", "-"}, settings);
    REQUIRE_MESSAGE(printed.status == status, printed.log);
    return json::parse(printed.out)["points"][0];
  }
};

const Overrides dual_ring = {"network={topology: dual-ring, stations: 7}",
                             "components={fibre: {failure_rate: 0.001 /h}}", "times=[5 h, 50 h]",
                             "repair_rate=1 /h"};

TEST_CASE_FIXTURE(GraphStudy, "the JSON of a reliability study has the fields of the interface") {
  const json point = first_point(dual_ring);
  const json& first = point["reliability"][0];
  CHECK(point["parameters"] == json::object());
  CHECK(first["time_h"] == 5);
  CHECK(first["value"].get<double>() == near(7 * std::exp(-0.06) - 6 * std::exp(-0.07)));
  CHECK(first["unreliability"].get<double>() == near(1 - first["value"].get<double>()));
  CHECK(first["simulated"]["estimate"].get<double>() == near(0.002011, 0.02));
  CHECK(first["simulated"]["low"] < first["simulated"]["high"]);
  CHECK(first["verdict"] == "agrees");
  CHECK(point["mttf_h"].get<double>() == near(154.8, 1e-3));
  CHECK(point["unavailability"].get<double>() == near(1.66e-4, 1e-2));
  CHECK(point["unavailability_check"]["verdict"] == "agrees");
  CHECK(point["checks"].size() == 6);
  CHECK(point["warnings"].empty());
}

TEST_CASE_FIXTURE(GraphStudy, "a reliability study gives the same on any number of threads") {
  const auto points = [&](const Overrides& flags) {
    return json::parse(execute("run", Overrides{"--json", "-"} + flags, dual_ring).out)["points"];
  };
  const json one = points({"--threads", "1"});
  CHECK(points({"--threads", "3"}) == one);
  CHECK(points({"--seed", "2"}) != one);
}

TEST_CASE_FIXTURE(GraphStudy, "networks stand side by side in the table and the CSV") {
  const Printed printed =
      execute("run", {"--csv", path("out.csv")},
              {"network=[{topology: simple-ring, name: '=1+1'}, {topology: wrapping-ring}]",
               "sweep.size=[2, 3]"});
  CHECK(printed.status == 0);
  CHECK(contains(printed.out,
                 "Reliability, side by side\n  size  =1+1         wrapping-ring\n  2     "
                 "0.810000000  0.990000000\n  3     0.729000000  0.972000000\n"));
  const std::vector<config::CsvTable::Row> rows = config::load_csv(path("out.csv")).rows;
  REQUIRE(rows.size() == 5);
  CHECK(rows[1].at(2).text == "'=1+1");
  CHECK(rows[0].at(5).text == "reliability");
  CHECK(std::stod(rows[4].at(5).text) == near(0.972));
}

TEST_CASE_FIXTURE(GraphStudy, "a graph's terminals and figures are those asked for") {
  const auto reliability = [&](const Overrides& settings) {
    return first_point(settings)["reliability"][0]["value"].get<double>();
  };
  // The bridge network's 2p^2 + 2p^3 - 5p^4 + 2p^5.
  CHECK(reliability({"network.terminals=[a, d]"}) == near(0.97848));
  CHECK(
      reliability({"network.terminals=[a, e]", "components.node.reliability=[0.5, 1, 1, 1, 1]"}) ==
      near(0.97848 * 0.9 * 0.5));
  CHECK(reliability({"network.directed=true", "network.source=a", "network.terminals=c"}) ==
        near(0.9 + 0.1 * 0.81));
  const json tail = first_point({})["importance"][0];
  CHECK(tail["component"] == "link 6: d -- e");
  CHECK(tail["birnbaum"].get<double>() == near(reliability({}) / 0.9));
  write("net.csv", "from,to,reliability\na,b,0.5\nb,c\n");
  CHECK(reliability({}) == near(0.5 * 0.9));
  CHECK(reliability({"components.link.reliability=[0.2, 0.3]"}) == near(0.06));
}

TEST_CASE_FIXTURE(GraphStudy,
                  "a slip in an edge list that would change the answer is pointed out") {
  const auto warnings = [&](const std::string& edges, const Overrides& settings = {}) {
    write("net.csv", edges);
    return first_point(settings)["warnings"].dump();
  };
  CHECK(warnings("source,target\nCork,Sligo\nSligo,Cork\n") == "[]");
  CHECK(contains(warnings("source,target\nCork,Sligo\nSligo,Cork\nCork,Sligo.\n"),
                 "misspelt name would show: 'Sligo.'"));
  CHECK(contains(warnings("a,b\nb,A\nA,c\nc,a\n"), "count as different nodes: 'A', 'a'"));
  CHECK(contains(warnings("source,target,mttf\na,b,1 h\nb,a,1 h\n"), "or failure_rate: 'mttf'"));
  const std::string half_filled = "source,target,reliability\na,b,0.5\nb,a\n";
  CHECK(warnings(half_filled) == "[]");
  CHECK(
      contains(warnings(half_filled, {"components.link=null"}), "no figure for 1 of its 2 links"));
  CHECK(contains(execute("check", {}, {"components.link=null"}).out, "no figure for 1 of"));
}

TEST_CASE_FIXTURE(GraphStudy, "a graph that is disconnected from the start is reported as such") {
  const Overrides one_way = {"network.directed=true", "components.link={mtbf: 1 h}", "times=1 h",
                             "repair_rate=1 /h"};
  const json point = first_point(one_way);
  CHECK(point["connected"] == false);
  CHECK(point["reliability"][0]["value"] == 0);
  CHECK(point["mttf_h"] == 0);
  CHECK(point["unavailability"] == 1);
  CHECK(contains(point["warnings"][0], "no path leads from 'b' to 'a'"));
  CHECK(contains(execute("check", {}, one_way).out, "DISCONNECTED"));
}

TEST_CASE_FIXTURE(GraphStudy, "a graph too wide for the engine still gets its simulated estimate") {
  link_all_pairs(9);
  const json point = first_point({"estimator.max_memory=20 kB", "components.link.reliability=0.6"});
  CHECK(point["method"] == "simulation");
  CHECK(contains(point["warnings"][0], "memory cap of 0.02 MB"));
  const json& found = point["reliability"][0];
  CHECK(found["unreliability"].is_null());
  check_agrees(Estimate{found["simulated"]["estimate"], 0, 0, found["simulated"]["standard_error"]},
               first_point({"components.link.reliability=0.6"})["reliability"][0]["unreliability"]
                   .get<double>());
  // With no formula to fall back on, a missed precision is a failure.
  CHECK(first_point(
            {"estimator.max_memory=20 kB", "estimator.max_time=1 ms", "estimator.precision=1.0e-4"},
            3)["converged"] == false);
}

TEST_CASE_FIXTURE(GraphStudy, "a figure that is only simulated stands under its own name") {
  link_all_pairs(9);
  // At 1 h a link works with a chance of 0.607, and the network with one of 0.9948.
  const Overrides wide = {"estimator.max_memory=20 kB",
                          "components.link={mtbf: 2 h}",
                          "times=1 h",
                          "repair_rate=0.5 /h",
                          "repairers=each",
                          "estimator.precision=0.3"};
  const Printed printed =
      execute("run", {"--verbose", "--csv", path("out.csv"), "--html", path("out.html")}, wide);
  for (const std::string& text : {printed.out, read("out.html")}) {
    for (const std::string part : {"reliability    simulated unreliability", "about 0.99",
                                   "simulated MTTF", "simulated unavailability"}) {
      CHECK_MESSAGE(contains(text, part), printed.out);
    }
  }
  const json moment = first_point(wide)["reliability"][0];
  const json& up = moment["simulated_reliability"];
  CHECK(up["estimate"].get<double>() == near(0.9948, 1e-3));
  CHECK(up["low"].get<double>() == near(1 - moment["simulated"]["high"].get<double>()));
  const std::vector<config::CsvTable::Row> rows = config::load_csv(path("out.csv")).rows;
  CHECK(rows.at(0).back().text == "reliability_high");
  CHECK(std::stod(rows.at(1).back().text) == near(up["high"].get<double>(), 1e-6));
}

TEST_CASE_FIXTURE(GraphStudy, "the text opens with the answer, and names the part to double") {
  // In a triangle, two dead links part the nodes. With loads a, b and c, the downtime is about
  // ab + ac + bc, so doubling the first link saves (3 + 6) / (3 + 6 + 2) of it.
  write("net.csv", "source,target,mtbf\nx,y,2000 h\ny,z,6000 h\nz,x,3000 h\n");
  const Overrides repaired = {"components=null", "repair_rate=10 /h", "repairers=each",
                              "times=1 h"};
  const std::string text = execute("run", {"--csv", path("out.csv")}, repaired).out;
  CHECK_MESSAGE(text.starts_with("Downtime a year: 96.4"), text);
  CHECK(contains(text, "Weakest part: link 1: x -- y. Doubling it saves 82 % of the downtime."));
  CHECK(std::ranges::count(text, '\n') < 24);
  CHECK(!contains(text, "simulated MTTF"));
  CHECK(contains(execute("run", {"--verbose"}, repaired).out, "simulated MTTF"));
  CHECK(contains(read("out.csv"), "link 1: x -- y,0.818"));

  const json point = first_point(repaired);
  CHECK(point["spares"].size() == 3);
  CHECK(point["spares"][1]["component"] == "link 3: z -- x");
  CHECK(point["spares"][1]["saves"].get<double>() == near(8.0 / 11, 1e-3));
  CHECK(point["spares_basis"]["of"] == "downtime");

  const Overrides saving = {"--checkpoint", path("saved"), "--json", "-"};
  CHECK(execute("run", saving, repaired).status == 0);
  const Printed resumed = execute("run", saving, repaired);
  CHECK(contains(resumed.log, "going on from"));
  CHECK(json::parse(resumed.out)["points"][0]["spares"] == point["spares"]);
}

TEST_CASE_FIXTURE(GraphStudy, "the answer of a sweep names its best and its worst point") {
  const std::string text =
      execute("run", {},
              {"network=[{topology: simple-ring}, {topology: wrapping-ring}]", "sweep.size=[4, 5]"})
          .out;
  CHECK_MESSAGE(contains(text, "Best is point 2 (wrapping-ring, size 4). Reliability: 0.9477"),
                text);
  CHECK(contains(text, "Worst is point 3 (simple-ring, size 5). Reliability: 0.59049"));
  CHECK(contains(text, "Weakest parts: link 1 -> 2 and 3 alike."));

  // Too many points for a row each.
  const std::string many =
      execute("run", {},
              {"network=[{topology: simple-ring}, {topology: drrn, criterion: published}]",
               "sweep.size=[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18]",
               "estimator.cross_check=false"})
          .out;
  CHECK_MESSAGE(std::ranges::count(many, '\n') < 34, many);
  CHECK(contains(many, "drrn: published variant"));
}

TEST_CASE("a simulated reliability has the digits that its interval supports") {
  using report::simulated_reliability_text;
  CHECK(simulated_reliability_text({0.04259, 0.0413, 0.0439}) == "about 0.9574");
  CHECK(simulated_reliability_text({3.8e-7, 1e-8, 7e-6}) == "about 0.99999962");
  CHECK(simulated_reliability_text({4e-17, 3e-17, 5e-17}) == "about 1 - 4.00e-17");
  CHECK(simulated_reliability_text({0, 0, 2.8e-6}) == "> 0.9999972");
  CHECK(simulated_reliability_text({0, 0, 1}) == "unknown");
  CHECK(simulated_reliability_text({0, 0, 0}) == "1");
  CHECK(simulated_reliability_text({1, 1, 1}) == "0");
}

TEST_CASE_FIXTURE(GraphStudy, "bad reliability input gives status 2 and harms no file") {
  const std::string graph = read("net.csv");
  const auto refused = [&](const Printed& printed, const std::string& cause) {
    CHECK(printed.status == 2);
    CHECK_MESSAGE(contains(printed.log, cause), printed.log);
  };
  refused(execute("run", {"--csv", path("net.csv")}), "is an input of the experiment");
  CHECK(read("net.csv") == graph);
  refused(execute("run", {}, {"network.terminals=[a, z]"}),
          "has no node 'z'; its nodes are 'a', 'b'");
  refused(execute("run", {}, {"network.terminals=[a, a]"}), "named twice");
  refused(execute("run", {}, {"network.terminals=a"}), "name at least two");
  refused(execute("compare", {}), "is a reliability study");
  write("net.csv",
        R"(graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] edge [ source 1 target 2 ] ])");
  refused(execute("check", {}, {"network.terminals=[x, 1]"}), "several nodes have this label");
  CHECK(execute("check", {}, {"network.terminals=[2, 1]"}).status == 0);
}

}  // namespace
}  // namespace fddisim::test::networks
