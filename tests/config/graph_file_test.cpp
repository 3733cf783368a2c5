#include "config/network/graph_file.hpp"

#include <fmt/format.h>

#include "support/graph_files.hpp"

namespace fddisim::test::networks {
namespace {

const std::string sample_gml = R"(Creator "a tool"
# Two links run from Cork to Köln, and nothing declares it.
graph [
  label "sample [1]"
  node [ id 7 label "Cork" graphics [ x -1.5 fill "#ff0000" ] ]
  node [ id 8 label "K&#246;ln" mtbf "2 h" ]
  node [ id 9 label "R&amp;D" ]
  edge [ source 7 target 8 id "e0" reliability 0.75 ]
  edge [ source 7 target 8 ]
  edge [ source 8 target 9 failure_rate_per_h 0.25 ]
]
)";

const std::string sample_graphml = R"(<?xml version="1.0" encoding="utf-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="node" attr.name="label"/> <key id="d1" for="edge" attr.name="Reliability"/>
  <key id="d2" for="node" attr.name="mtbf_h"/> <key id="d3" for="edge" attr.name="failure_rate"/>
  <key id="d4" for="node" attr.name="id"/>
  <graph edgedefault="undirected">
    <edge source="7" target="8"><data key="d1">75 %</data></edge>
    <node id="7"><data key="d0">Cork</data><data key="d4">70</data></node>
    <node id="8"><data key="d0">Köln</data><data key="d2">2</data></node>
    <node id="9"><data key="d0">R&amp;D</data></node>
    <edge source="7" target="8"/>
    <edge source="8" target="9"><data key="d3">6 /d</data></edge>
  </graph>
</graphml>
)";

const std::string sample_csv =
    "source,target,reliability,failure_rate\nCork,Köln,0.75\nCork,Köln\nKöln,R&D,,0.25 /h\n";

TEST_CASE("the three formats give the same graph") {
  const std::string expected =
      "link 1: Cork -- Köln 0.25 0; link 2: Cork -- Köln; link 3: Köln -- R&D 0 0.25; ";
  for (const std::string& bytes :
       {sample_gml, sample_graphml, sample_csv, "\xef\xbb\xbf" + sample_gml,
        changed(sample_gml, "&#246;", "\xf6"),
        std::string("Links of 1995\r\nTo;Note;From;Reliability;Failure "
                    "rate\r\nKöln;;Cork;0,75\r\nKöln;x;Cork\r\nR&D;;Köln;;0,25 /h")}) {
    CHECK(graph_text(bytes) == expected);
  }
  for (const std::string& bytes : {sample_gml, sample_graphml}) {
    CHECK(config::GraphFile(bytes, "g").lives().at(1).at(1)->failure.per_hour == near(0.5));
  }
  CHECK(graph_text("1,2\n2,3") == "link 1: 1 -- 2; link 2: 2 -- 3; ");
}

TEST_CASE("a first link whose name starts with # is not taken for a comment") {
  CHECK(contains(graph_text("#1,a\na,b\nb,#1"), "g:1:1: '#1' may be a comment, a name"));
  CHECK(graph_text("\"#1\",a\na,#1") == "link 1: #1 -- a; link 2: a -- #1; ");
  for (const std::string top : {"#links\n", "# from, to\n", "#old,new\nfrom,to\n"}) {
    CHECK(graph_text(top + "a,b") == "link 1: a -- b; ");
  }
}

TEST_CASE("links are one-way where the file or the study says so") {
  CHECK(contains(graph_text(changed(sample_gml, "  label", "  directed 1 label")),
                 "link 2: Cork -> Köln"));
  CHECK(contains(graph_text(changed(sample_graphml, "undirected", "directed")),
                 "link 2: Cork -> Köln"));
  CHECK(contains(graph_text(changed(sample_graphml, "\"8\"/>", R"("8" directed="true"/>)")),
                 "Cork -> Köln; link 3: Köln -- R&D"));
  CHECK(graph_text("Source,Target,Type\na,b,Directed\nb,c,Undirected") ==
        "link 1: a -> b; link 2: b -- c; ");
  CHECK(!config::GraphFile(sample_csv, "g", true).map()->links.at(0).two_way);
  const std::string with_default =
      changed(sample_graphml, "\"mtbf_h\"/>", "\"mtbf_h\"><default>4</default></key>");
  CHECK(config::GraphFile(with_default, "g").lives().at(1).at(0)->failure.per_hour == near(0.25));
}

TEST_CASE("a figure in an edge list may be written as a spreadsheet has it") {
  const auto link = [](const std::string& heading, const std::string& cell) {
    return graph_text(fmt::format("source;target;{}\na;b;{}\n", heading, cell));
  };
  for (const std::string cell : {"1250", "1250,0", "1250,000", "1,25E+03", "1250 h"}) {
    CHECK(link("MTBF h", cell) == "link 1: a -- b 0 0.0008; ");
  }
  CHECK(link("reliability", "99,5 %") == "link 1: a -- b 0.005 0; ");
  CHECK(link("reliability", "0,995") == "link 1: a -- b 0.005 0; ");
  CHECK(link("mtbf_h", "n/a") ==
        "g:2:5: mtbf: expected a number that is not negative and has no commas, but found 'n/a'; "
        "write, for example, '1250.5 h'");
}

TEST_CASE("each mistake in a graph file is named with its place") {
  const std::vector<std::pair<std::string, std::string>> mistakes = {
      {"", "g: the file is empty"},
      {changed(sample_gml, "target 9", "target 6"),
       "g:10:26: the link's target is '6', but no node"},
      {changed(sample_gml, "id 9", "id 7"), "g:7:13: the id '7' is repeated from line 5"},
      {changed(sample_gml, "id 9", ""), "g:7:3: this node has no id"},
      {changed(sample_gml, "source 8", "source 8 source 7"), "g:10:26: 'source' is given twice"},
      {changed(sample_gml, "D\" ]", "D\""), "g:7:8: this [ is not closed before the next edge"},
      {changed(sample_gml, "]\n]", "]"), "g:3:7: this [ is never closed"},
      {changed(sample_gml, "\"e0\"", "\"e0"), "g:8:31: this quote is never closed"},
      {sample_gml + "]", "g:12:1: expected a GML key, but found ']'"},
      {sample_gml + "graph [ ]", "g:12:1: this is a second graph"},
      {changed(sample_gml, "  label", "  directed yes label"), "g:4:12: directed must be 0 or 1"},
      {changed(sample_gml, "0.75", "1.75"), "g:8:48: reliability: expected a chance from 0 to 1"},
      {changed(sample_gml, "\"2 h\"", "2"), "g:6:38: mtbf: '2' needs a unit"},
      {changed(sample_gml, "0.75", "0.75 mtbf_h 3"), "second figure"},
      {changed(sample_graphml, "</graph>", ""), "this is not valid XML"},
      {changed(sample_graphml, "id=\"d3\"", "id=\"d1\""), "g:4:48: the key 'd1' is declared twice"},
      {changed(sample_graphml, "</graph>", "</graph><edge/>"), "g:13:11: this element is outside"},
      {sample_graphml + "<graphml/>", "g:15:1: this is a second graph"},
      {changed(sample_graphml, "75 %</data>", "75 %</data><graph/>"), "inside another <edge>"},
      {sample_gml + "edge [ source 7 target 9 ]", "g:12:1: this edge is outside"},
      {changed(sample_gml, "id 9", "id 9 graph [ ]"), "g:7:15: GML has no nested graphs"},
      {"node1,node2\nnode2,node3\n", "g:1:1: this row may be the header or a link"},
      {"a,b\nfrom,to\nb,c\n", "g:1:1: this row above the header may be a title or a link"},
      {"from,to,From\na,b,c\n", "g:1:9: 'From' is given twice"},
      {"from,to\na,b\nFrom,To\n", "g:3:1: the header is repeated"},
      {"New York Boston\n", "g:1:10: this cell has no heading"},
      {changed(sample_graphml, R"(<edge source="7" target="8"/>)", "<hyperedge/>"),
       "g:11:5: hyperedges"},
      {changed(sample_graphml, " target=\"9\"", ""), "g:12:5: this link has no target"},
      {"<html></html>", "g:1:1: expected <graphml>"},
      {"a,b\nb\n", "g:2:1: a link needs two nodes"},
      {"a,b,0.9\n", "g:1:5: this cell has no heading"},
      {"start,end\na,b\n", "g:1:1: these two nodes are on no other link"},
      {changed(sample_csv, "reliability", "MTBF (kh)"), "g:2:12: the name 'MTBF (kh)' is not"},
      {"source,target\n", "fewer than two nodes"}};
  for (const auto& mistake : mistakes) {
    const std::string error = graph_text(mistake.first);
    CHECK_MESSAGE(contains(error, mistake.second), error, " lacks ", mistake.second);
  }
  CHECK(contains(graph_text("x 1", "g.gml"), "g.gml:1:1: this GML file has no 'graph"));
  std::string deep = "graph [";
  for (int level = 0; level < 1000; ++level) {
    deep += " a [";
  }
  CHECK(contains(graph_text(deep), "nested more than 32 deep"));
}

TEST_CASE("a damaged graph file is either read or refused with its name") {
  Random random{StreamKey(1)};
  const std::string letters = " \n\t,;[]<>/&\"#0123456789.e\xff";
  int refused = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    std::string bytes = std::array{sample_gml, sample_graphml, sample_csv}.at(trial % 3);
    for (int damage = 1 + random.below(3); damage > 0; --damage) {
      bytes.replace(random.below(static_cast<int>(bytes.size())), random.below(4), 1,
                    letters[random.below(static_cast<int>(letters.size()))]);
    }
    const std::string text = graph_text(bytes);
    REQUIRE_MESSAGE((text.starts_with("g:") || text.starts_with("link 1") || text.empty()), bytes);
    refused += text.starts_with("g:") ? 1 : 0;
  }
  CHECK(refused > 500);
}

}  // namespace
}  // namespace fddisim::test::networks
