#include "config/network/other_formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>
#include <string>

namespace fddisim::config {
namespace {

struct OtherFormat {
  /// What the file starts with, or the name of its root element.
  std::string_view sign;
  std::string_view name;
  std::string_view fix = "export it as one of these";
};

constexpr std::string_view through_gephi = "open it in Gephi, and export it as GraphML";

constexpr auto binary_formats = std::to_array<OtherFormat>(
    {{"PK\x03\x04", "a zip archive, such as an xlsx or ods workbook or a Gephi project",
      "save the sheet as CSV, or export the graph as GraphML"},
     {"\xd0\xcf\x11\xe0", "an Office file, such as an xls workbook", "save the sheet as CSV"},
     {"\x1f\x8b", "compressed with gzip", "unpack it with gunzip"},
     {"\xfd\x37zXZ", "compressed with xz", "unpack it with unxz"},
     {"%PDF-", "a PDF document"},
     {"\x89PNG", "a PNG picture"},
     {"\xff\xd8\xff", "a JPEG picture"}});

/// The signs are in lower case.
constexpr auto text_formats =
    std::to_array<OtherFormat>({{"*vertices", "in Pajek's format", through_gephi},
                                {"*network", "in Pajek's format", through_gephi},
                                {"nodedef>", "in the GDF format", through_gephi},
                                {"dl n=", "in UCINET's DL format", through_gephi},
                                {"dl\n", "in UCINET's DL format", through_gephi},
                                {"(tlp ", "in Tulip's format", through_gephi},
                                {"leda.graph", "in LEDA's format"},
                                {"?sndlib", "in SNDlib's format"},
                                {"graph td\n", "a Mermaid diagram"},
                                {"graph lr\n", "a Mermaid diagram"},
                                {"flowchart ", "a Mermaid diagram"},
                                {"@startuml", "a PlantUML diagram"}});

constexpr auto xml_formats =
    std::to_array<OtherFormat>({{"gexf", "in the GEXF format", through_gephi},
                                {"graph", "in the XGMML format, or lacks its <graphml> element"},
                                {"gxl", "in the GXL format"},
                                {"mxfile", "a draw.io diagram"},
                                {"svg", "an SVG picture"},
                                {"Workbook", "an Excel workbook", "save the sheet as CSV"}});

[[noreturn]] void refuse_format(const OtherFormat& format, const Place& place) {
  throw InputError(place, fmt::format("this file is {}, but only GML, GraphML and CSV are read; {}",
                                      format.name, format.fix));
}

void refuse_by_start(std::span<const OtherFormat> formats, std::string_view start,
                     const Place& file) {
  for (const OtherFormat& format : formats) {
    if (start.starts_with(format.sign)) {
      refuse_format(format, file);
    }
  }
}

std::string_view from_first_word(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\n"), text.size()));
}

/// The text after the comments, in any of these formats, that it starts with.
std::string_view after_comments(std::string_view text) {
  for (text = from_first_word(text); text.starts_with('#') || text.starts_with('%') ||
                                     text.starts_with("//") || text.starts_with("/*");) {
    const std::string_view end = text.starts_with("/*") ? "*/" : "\n";
    text = from_first_word(
        text.substr(std::min(text.find(end), text.size() - end.size()) + end.size()));
  }
  return text;
}

/// DOT opens with a keyword, perhaps a name, and a brace. GML has a bracket there.
bool opens_dot_graph(std::string_view start) {
  start = from_first_word(start.substr(start.starts_with("strict ") ? 7 : 0));
  start.remove_prefix(start.starts_with("di") ? 2 : 0);
  if (!start.starts_with("graph")) {
    return false;
  }
  start = from_first_word(start.substr(5));
  const std::size_t name_end =
      start.starts_with('"') ? start.find('"', 1) + 1 : start.find_first_of(" \t\n{[,;");
  return from_first_word(start.substr(std::min(name_end, start.size()))).starts_with('{');
}

bool opens_json(std::string_view start) {
  const std::string_view rest = from_first_word(start.substr(start.empty() ? 0 : 1));
  return (start.starts_with('{') && rest.starts_with('"')) ||
         (start.starts_with('[') && (rest.starts_with('{') || rest.starts_with('[')));
}

}  // namespace

void refuse_binary_format(std::string_view bytes, const Place& file) {
  refuse_by_start(binary_formats, bytes, file);
}

void refuse_text_format(std::string_view text, const Place& file) {
  constexpr std::size_t bytes_to_look_at = 1000;
  const std::string start = lower_case(after_comments(text).substr(0, bytes_to_look_at));
  refuse_by_start(text_formats, start, file);
  if (opens_dot_graph(start)) {
    refuse_format({"", "in Graphviz's DOT format", "convert it with gv2gml"}, file);
  }
  if (opens_json(start)) {
    refuse_format({"", "in JSON"}, file);
  }
  if (text.starts_with("%%MatrixMarket")) {
    refuse_format({"", "in the Matrix Market format"}, file);
  }
  // The last two would pass for edge lists with spaces. TGF numbers its nodes, and then has a #.
  const std::string name = lower_case(*file.source);
  if (name.ends_with(".tgf") ||
      (start.starts_with("1 ") && text.find("\n#\n") != std::string::npos &&
       start.find_first_of(",;\t") > start.find('\n'))) {
    refuse_format({"", "in the Trivial Graph Format (TGF)"}, file);
  }
  if (name.ends_with(".lgl")) {
    refuse_format({"", "in the LGL format"}, file);
  }
}

void refuse_xml_format(std::string_view root, const Place& place) {
  if (const auto* format = std::ranges::find(xml_formats, root, &OtherFormat::sign);
      format != xml_formats.end()) {
    refuse_format(*format, place);
  }
  throw InputError(place, fmt::format("expected <graphml>, but the XML starts with the element {}; "
                                      "export the graph as GML, GraphML or CSV",
                                      quoted(root)));
}

}  // namespace fddisim::config
