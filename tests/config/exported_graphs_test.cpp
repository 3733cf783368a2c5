#include "config/network_limits.hpp"
#include "support/graph_files.hpp"

// Graph files as other tools write them.

namespace fddisim::test::networks {
namespace {

using TextPairs = std::vector<std::pair<std::string, std::string>>;

/// GML with the nodes a and b, and one link between them.
std::string gml_pair(const std::string& link, const std::string& graph = "",
                     const std::string& node = "") {
  return fmt::format(
      R"(graph [ {} node [ id 1 label "a" {} ] node [ id 2 label "b" ] edge [ source 1 target 2 {} ] ])",
      graph, node, link);
}

/// GraphML with the nodes a and b, and one link between them.
std::string graphml_pair(const std::string& link, const std::string& keys = "",
                         const std::string& node = "") {
  return fmt::format(
      "<graphml>{}<graph edgedefault='undirected'><node id='a'>{}</node><node id='b'/>"
      "<edge source='a' target='b'>{}</edge></graph></graphml>",
      keys, node, link);
}

const std::string yed_drawing = R"(<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key for="graphml" id="d0" yfiles.type="resources"/><key for="node" id="d1" yfiles.type="nodegraphics"/>
<key for="edge" id="d2" yfiles.type="edgegraphics"/><key attr.name="description" for="node" id="d3"/>
<graph edgedefault="directed" id="G">
 <node id="n0" yfiles.foldertype="group">
  <data key="d1"><y:ProxyAutoBoundsNode><y:NodeLabel>Ward</y:NodeLabel></y:ProxyAutoBoundsNode></data>
  <graph edgedefault="directed" id="n0:"><node id="n0::n0"><data key="d3"><![CDATA[new]]></data>
   <data key="d1"><y:ShapeNode><y:Geometry height="20.0" width="40.0" x="100.0" y="50.0"/>
    <y:NodeLabel hasText="false"/><y:NodeLabel>X-ray
room<y:LabelModel/></y:NodeLabel></y:ShapeNode></data>
  </node></graph>
 </node>
 <node id="n1"><data key="d1"><y:SVGNode><y:NodeLabel>Lab</y:NodeLabel></y:SVGNode></data></node>
 <edge id="e0" source="n0::n0" target="n1"><data key="d2"><y:PolyLineEdge>
  <y:Arrows source="none" target="none"/></y:PolyLineEdge></data></edge>
</graph><data key="d0"><y:Resources/></data></graphml>)";

network::Vertex vertex_called(const std::string& bytes, const std::string& name) {
  const config::Node node{
      config::Node::Kind::scalar, {std::make_shared<const std::string>("study")}, name};
  return config::GraphFile(bytes, "g").vertex_named({node, "", ""});
}

std::string first_position(const std::string& bytes) {
  const auto map = config::GraphFile(bytes, "g").map();
  if (map->positions.empty()) {
    return "none";
  }
  REQUIRE(map->positions.size() == map->nodes.size());
  return fmt::format("{} {}{}", map->positions[0].value().x, map->positions[0].value().y,
                     map->geographic ? " on earth" : "");
}

TEST_CASE("a figure is found however its tool has written its name") {
  const std::string key = "<key id='k' for='edge' attr.name='mtbf_h'/>";
  const std::string data = "<data key='k'>4</data>";
  for (const std::string& bytes : std::vector<std::string>{
           gml_pair("mtbfh 4"), gml_pair("failurerateperh 0.25"), gml_pair("FailureRatePerDay 6"),
           gml_pair("mtbf_h 4 reliability NaN"), "from,to,MTBF (h)\na,b,4",
           "from,to,MTBF in minutes\na,b,240", "from,to,Failure rate [1/h]\na,b,0.25",
           "from,to,failure.rate..FIT.\na,b,2.5e8", "My links\nfrom to MTBF (h)\na  b 4",
           "\"\",from,to,mtbf_h,reliability\n1,a,b,4,NA", "Site:,Ennis\nfrom,to,mtbf\na,b,4 h",
           "a b {'note': 'x, y: z', 'pos': (1, 2), 'mtbf': '4 h', 'reliability': None}",
           "a,b,{'mtbf_h': np.float64(4.0)}", graphml_pair("<data key='mtbf_h'>4</data>"),
           graphml_pair(data, changed(key, "edge", "node")),
           graphml_pair(data, key + "<key id='k' for='node' attr.name='label'/>"),
           changed(graphml_pair(data), "</graph>", key + "</graph>"),
           changed(graphml_pair(""), "target='b'", "target='b' mtbf='4 h'"),
           std::string("<n:graphml xmlns:n='x'><n:key id='k' for='edge' attr.name='mtbf_h'>"
                       "<n:default>4</n:default></n:key><n:graph><n:node id='a'/><n:node id='b'/>"
                       "<n:edge source='a' target='b'/></n:graph></n:graphml>")}) {
    CAPTURE(bytes);
    REQUIRE(graph_text(bytes) == "link 1: a -- b 0 0.25; ");
    CHECK(graph_doubts(bytes).empty());
  }
  CHECK(graph_text("from;to;Reliability (%)\na;b;99,875") == "link 1: a -- b 0.00125 0; ");
}

TEST_CASE("a mark that may part thousands is never guessed at") {
  const auto table = [](const std::string& first, const std::string& second) {
    return fmt::format("from;to;mtbf_h\na;b;{}\nb;c;{}\n", first, second);
  };
  for (const auto& [first, second] : TextPairs{{"2.000", "1.250.000"},
                                               {"2.000", "1.250,5"},
                                               {"2,000", "1,250,500"},
                                               {"2 000", ""},
                                               {"2.000,0", ""},
                                               {"2,000.0", ""}}) {
    CHECK(graph_text(table(first, second)).starts_with("link 1: a -- b 0 0.0005; "));
  }
  CHECK(graph_text(table("2.000", "7.5")).starts_with("link 1: a -- b 0 0.5; "));
  CHECK(graph_text(table("2,000", "7,5")).starts_with("link 1: a -- b 0 0.5; "));
  for (const auto& [first, second] :
       TextPairs{{"2.000", "9"}, {"2,000", "9"}, {"2.000", "7,5"}, {"2,000", "7.5"}}) {
    const std::string error = graph_text(table(first, second));
    CHECK(error.starts_with("g:2:5: mtbf: the "));
    CHECK(contains(error, "may be decimal or part thousands; write '2.0000' or '2000'"));
  }
  CHECK(graph_text("from,to,mtbf_h\na,b,2.000") == "link 1: a -- b 0 0.5; ");
  CHECK(graph_doubts("from,to,mtbf_h\na,b,2.000").empty());
  CHECK(contains(graph_doubts("from\tto\tmtbf_h\na\tb\t2.000"), "read as decimal"));
}

TEST_CASE("yEd's groups are no nodes, and its labels name the nodes") {
  CHECK(graph_text(yed_drawing) == "link 1: X-ray room -- Lab; ");
  CHECK(graph_doubts(yed_drawing).empty());
  CHECK(config::GraphFile(yed_drawing, "g").map()->nodes.size() == 2);
  CHECK(vertex_called(yed_drawing, "X-ray room") == 0);
  CHECK(vertex_called(yed_drawing, "n1") == 1);
  CHECK(contains(graph_text(changed(yed_drawing, "source=\"n0::n0\"", "source=\"n0\"")),
                 "g:15:2: the link's source is the group 'n0'"));
  const std::string grouped = gml_pair("", "node [ id 3 isGroup 1 mtbf_h 5 ]", "gid 3");
  CHECK(config::GraphFile(grouped, "g").map()->nodes.size() == 2);
  CHECK(contains(graph_doubts(grouped), "a group is no node"));
  CHECK(graph_text(changed(graphml_pair(""), "</graph>",
                           "<graph edgedefault='directed'><node id='c'/>"
                           "<edge source='b' target='c'/></graph></graph>")) ==
        "link 1: a -- b; link 2: b -> c; ");
}

TEST_CASE("a link's own direction and arrows override the graph's") {
  for (const auto& [arrows, link] :
       TextPairs{{R"(source="none" target="standard")", "X-ray room -> Lab"},
                 {R"(source="delta" target="none")", "Lab -> X-ray room"},
                 {R"(source="delta" target="standard")", "X-ray room -- Lab"}}) {
    CHECK(graph_text(changed(yed_drawing, R"(source="none" target="none")", arrows)) ==
          "link 1: " + link + "; ");
  }
  const std::string yed = "Creator \"yFiles\" ";
  const std::string line = "graphics [ fill \"#000000\" ]";
  for (const auto& [bytes, link] :
       TextPairs{{gml_pair("directed 0", "directed 1"), "a -- b"},
                 {gml_pair("directed 1"), "a -> b"},
                 {gml_pair(line, "directed 1"), "a -> b"},
                 {yed + gml_pair(line, "directed 1"), "a -- b"},
                 {yed + gml_pair("graphics [ sourceArrow \"standard\" ]", "directed 1"), "b -> a"},
                 {gml_pair("graphics [ arrow \"both\" ]", "directed 1"), "a -- b"},
                 {"from,to,Directed\na,b,TRUE", "a -> b"},
                 {"from,to,Link type\na,b,One-way", "a -> b"},
                 {"from,to,type\na,b,fibre", "a -- b"}}) {
    CHECK(graph_text(bytes) == "link 1: " + link + "; ");
  }
  for (const std::string& bytes :
       {gml_pair("graphics [ arrow \"last\" ]"), changed(yed_drawing, "y:Arrows", "y:Style")}) {
    CHECK(contains(graph_doubts(bytes), "set network.directed"));
    CHECK(graph_doubts(bytes, false).empty());
  }
}

TEST_CASE("what is ignored is named, unless it cannot bear on the answer") {
  for (const auto& [bytes, name] : TextPairs{
           {gml_pair("availability 0.9"), "availability"},
           {gml_pair("", "", "lambda 1e-5"), "lambda"},
           {gml_pair("", "reliability 0.9"), "reliability"},
           {gml_pair("data [ p 0.9 ]"), "data"},
           {gml_pair("value 2.0"), "value"},
           {gml_pair("label \"0.99\""), "label"},
           {gml_pair("mtbf_source \"the vendor\""), "mtbf_source"},
           {graphml_pair("<data key='d7'>0.9</data>"), "d7"},
           {graphml_pair("", "<key id='k' attr.name='status'><default>down</default></key>"),
            "status"},
           {changed(graphml_pair(""), "</graph>", "<link/></graph>"), "link"},
           {changed(yed_drawing, "<y:Arrows", "<y:EdgeLabel>99 %</y:EdgeLabel><y:Arrows"), "label"},
           {"from,to,R\na,b,0.9", "R"},
           {"from,to,,note\na,b,0.9", "column 3"},
           {"from,to,可用性\na,b,0.9", "可用性"}}) {
    const std::string doubts = graph_doubts(bytes);
    CHECK_MESSAGE(doubts.ends_with("or failure_rate: '" + name + "'"), doubts);
  }
  for (const std::string& bytes : std::vector<std::string>{
           gml_pair("LinkSpeedRaw 1e9 LinkLabel \"OC-3\" value 1.0 key 0 availability NaN",
                    "Creator \"me\" DateYear 1994", "geocodecountry \"Chile\" Internal 1 r 153"),
           "Source,Target,Type,Id,Label,timeset,Weight,Length (km),mttf\na,b,Undirected,0,,,1,4",
           "hub,north\nhub,south\nhub,sw-a\nhub,sw-b\nhub,room1\nhub,room2\n", "a b {}\nb c {}"}) {
    CHECK_MESSAGE(graph_doubts(bytes).empty(), bytes);
  }
}

TEST_CASE("two-way links that are listed in both directions are pointed out") {
  const std::string both = "a,b\nb,a\nb,c\nc,b\nc,a\n";
  CHECK(contains(graph_doubts(both), "2 links are listed in both directions, as between 'a' and"));
  CHECK(graph_doubts(both, true).empty());
  CHECK(graph_doubts("a,b\na,b\nb,c\nc,c\n").empty());
  const std::string fibres = gml_pair("", "directed 1 node [ id 3 ] edge [ source 2 target 1 ]");
  CHECK(graph_doubts(fibres).empty());
  CHECK(contains(graph_doubts(fibres, false), "a link is listed in both directions"));
}

TEST_CASE("names that look the same are one node, and those nearly the same are pointed out") {
  const auto ring_with = [](const std::string& name) {
    return "from,to\nSão Luís,x\nx,y\ny," + name;
  };
  for (const std::string name :
       {"São\u00a0Luís", "São  Luís", "Sa\u0303o Lui\u0301s", "São Luís\u200b", "S\xe3o Lu\xeds"}) {
    CHECK(graph_text(ring_with(name)) == graph_text(ring_with("São Luís")));
  }
  CHECK(contains(graph_doubts(ring_with("S\xe3o Lu\xeds")), "line 4 is not in UTF-8"));
  for (const std::string name : {"SÃO LUÍS", "SãoLuís", "Sao Luis", "Ｓão Luís"}) {
    CHECK(contains(graph_doubts(ring_with(name)), "count as different nodes"));
  }
  for (const std::string name : {"São Líus", "São Lus", "São Luíz"}) {
    CHECK_MESSAGE(contains(graph_doubts(ring_with(name)), "misspelt"), name);
  }
  CHECK(contains(graph_doubts(changed(gml_pair(""), "\"b\"", "\"A\"")), "'A', 'a'"));
}

TEST_CASE("a terminal is found by the name that its tool shows") {
  for (const std::string name : {"label \"Z&uuml;rich &amp; Zug\"", "label \"Z&#xfc;rich & Zug\"",
                                 "label \"Zu&#776;rich&nbsp;& Zug\"", "name \"Zürich & Zug\""}) {
    CHECK(vertex_called(changed(gml_pair(""), "label \"b\"", name), "Zürich & Zug") == 1);
  }
  CHECK(vertex_called(graphml_pair("", "", "<data key='label'>&yuml;&#0;</data>"), "ÿ&#0;") == 0);
  CHECK(vertex_called(graphml_pair("", "", "<data key='NodeLabels'><y:Label Text='Lab'/></data>"),
                      "Lab") == 0);
  CHECK(vertex_called("x,é", "e\u0301") == 1);
  const std::string clash = changed(gml_pair(""), "label \"b\"", "name \"1\"");
  CHECK(vertex_called(clash, "1") == 0);
  CHECK(contains(graph_doubts(clash), "nodes go by their ids"));
}

TEST_CASE("nodes keep their positions, with y upward") {
  const std::string drawn = "graphics [ x 3 y 4.5 ]";
  for (const auto& [bytes, position] : TextPairs{
           {gml_pair("", "", "Latitude 53.3 Longitude -6.2 " + drawn), "-6.2 53.3 on earth"},
           {gml_pair("", "", drawn), "3 -4.5"},
           {gml_pair("", "Creator \"Gephi\"", drawn), "3 4.5"},
           {graphml_pair("", "", "<data key='x'>1</data><data key='y'>2</data>"), "1 2"},
           {yed_drawing, "120 -60"},
           {graphml_pair(
                "", "",
                "<data key='NodeGeometry'><y:RectD X='1' Y='2' Width='2' Height='4'/></data>"),
            "2 -4"},
           {gml_pair("", "", "lat 530 lon 6 x 1 y NaN"), "none"}}) {
    CHECK(first_position(bytes) == position);
  }
}

TEST_CASE("a format that is not read is named") {
  for (const auto& [bytes, format] :
       TextPairs{{"// ours\nstrict digraph \"my net\" {\n graph [rankdir=LR]\n a -> b\n}", "DOT"},
                 {"graph{a--b}", "DOT"},
                 {"<?xml version='1.0'?><gexf><graph/></gexf>", "GEXF"},
                 {"*Vertices 2\n1 a\n2 b\n*Edges\n1 2", "Pajek"},
                 {"{\n \"nodes\": []}", "JSON"},
                 {"1 a\n2 b\n#\n1 2", "TGF"},
                 {std::string("PK\x03\x04\0\0", 6), "xlsx"},
                 {"\x1f\x8b\x08", "gzip"}}) {
    const std::string error = graph_text(bytes);
    CHECK_MESSAGE(contains(error, format), error);
    CHECK(contains(error, "only GML, GraphML and CSV are read"));
  }
  CHECK(graph_text("graph,b\nb,c") == "link 1: graph -- b; link 2: b -- c; ");
}

TEST_CASE("a graph file with too many attributes or too deep groups is refused") {
  std::string attributes;
  std::string groups;
  for (std::size_t index = 0; index <= config::limits::attribute_names; ++index) {
    attributes += fmt::format(" q{} 1", index);
  }
  for (int level = 0; level < 40; ++level) {
    groups = fmt::format("<graph><node id='{}'>{}</node></graph>", level, groups);
  }
  CHECK(contains(graph_text(gml_pair(attributes)), "more than 10000 different attributes"));
  CHECK(contains(graph_text(attributes), "more than 10000 columns"));
  CHECK(contains(graph_text(graphml_pair("", "", groups)), "nested more than 32 deep"));
}

}  // namespace
}  // namespace fddisim::test::networks
