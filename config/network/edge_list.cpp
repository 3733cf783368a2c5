#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <optional>

#include "config/csv_table.hpp"
#include "config/field.hpp"
#include "config/network/raw_graph.hpp"

namespace fddisim::config {
namespace {

/// What the columns are, by their attribute names.
using ColumnNames = std::vector<std::string>;

std::string column_name(const std::string& heading) {
  std::string name = lower_case(from_utf8_or_latin1(heading));
  std::ranges::replace(name, ' ', '_');
  return name;
}

/// The columns that a header row names. Empty unless it names both ends of a link.
std::optional<ColumnNames> header_in(const CsvTable::Row& row) {
  constexpr auto ends =
      std::to_array<std::pair<std::string_view, std::string_view>>({{"source", "target"},
                                                                    {"from", "to"},
                                                                    {"src", "dst"},
                                                                    {"source", "destination"},
                                                                    {"node1", "node2"},
                                                                    {"node_a", "node_b"}});
  ColumnNames names;
  for (const CsvTable::Cell& cell : row) {
    names.push_back(column_name(cell.text));
  }
  for (const auto& [from, to] : ends) {
    const auto source = std::ranges::find(names, from);
    const auto target = std::ranges::find(names, to);
    if (source != names.end() && target != names.end()) {
      *source = "source";
      *target = "target";
      return names;
    }
  }
  return {};
}

/// Where commas do not part the cells, one in a number is a decimal comma. But 1,500 stays as it is
/// and is refused later, because it could be either of two numbers.
std::string with_decimal_point(std::string text) {
  const std::size_t comma = text.find(',');
  if (comma != std::string::npos) {
    const std::size_t end = std::min(text.find_first_not_of("0123456789", comma + 1), text.size());
    const bool maybe_thousands = end - comma == 4 && comma <= 3 && !text.starts_with("0,");
    const bool other_marks = text.find('.') != std::string::npos || text.rfind(',') != comma;
    text[comma] = maybe_thousands || other_marks ? ',' : '.';
  }
  return text;
}

RawGraph::Link link_in(const CsvTable& table, const CsvTable::Row& row, const ColumnNames& names) {
  if (row.size() > names.size()) {
    throw InputError(table.place_of(row[names.size()]),
                     "this cell has no heading; start the file with a row such as "
                     "'source,target,reliability', and use decimal points");
  }
  RawGraph::Link link{{Node::Kind::map, table.place_of(row.front())}, false};
  for (std::size_t column = 0; column < row.size(); ++column) {
    const std::string& name = names[column];
    std::string text = row[column].text;
    if (name == "source" || name == "target") {
      text = table.node_of(row[column]).text;
    } else if (name == "type") {  // as Gephi writes it
      link.directed = lower_case(text) == "directed";
    } else if (table.delimiter != ',') {
      text = with_decimal_point(text);
    }
    add_attribute(link.item, name, from_utf8_or_latin1(text), table.place_of(row[column]));
  }
  if (link.item.find("source") == nullptr || link.item.find("target") == nullptr) {
    throw InputError(link.item.place,
                     "a link needs two nodes, parted by a comma, a semicolon or a tab");
  }
  return link;
}

/// The first few names, in quotes.
std::string some_of(std::vector<std::string> names) {
  constexpr std::size_t most_shown = 5;
  const std::size_t count = names.size();
  names.resize(std::min(count, most_shown));
  std::ranges::transform(names, names.begin(), quoted);
  return fmt::format("{}{}", fmt::join(names, ", "),
                     count > most_shown ? fmt::format(" and {} more", count - most_shown) : "");
}

/// An edge list declares neither its columns nor its nodes, so that a slip in a name makes a new
/// one without any error.
std::vector<std::string> doubts_about(const ColumnNames& columns,
                                      const std::map<std::string, std::size_t>& links_at) {
  std::vector<std::string> unused;
  std::ranges::copy_if(columns, std::back_inserter(unused), [](const std::string& name) {
    constexpr std::array<std::string_view, 6> harmless = {"",     "source", "target",
                                                          "type", "id",     "label"};
    return !names_figure(name) && std::ranges::count(harmless, name) == 0;
  });
  std::vector<std::string> lone;
  std::vector<std::string> alike;
  std::map<std::string, std::string> spellings;
  for (const auto& [name, links] : links_at) {
    if (const auto [first, fresh] = spellings.emplace(lower_case(name), name); !fresh) {
      alike.insert(alike.end(), {first->second, name});
    } else if (links == 1) {
      lone.push_back(name);
    }
  }
  std::vector<std::string> doubts;
  const auto add = [&](const std::vector<std::string>& names, std::string_view what) {
    if (!names.empty()) {
      doubts.push_back(fmt::format("{}: {}", what, some_of(names)));
    }
  };
  add(unused,
      "these columns are ignored, since a figure is headed reliability, unreliability, "
      "mtbf or failure_rate");
  add(alike, "these names differ only in letter case, and count as different nodes");
  add(lone, "these nodes are on one link only, which is also how a misspelt name would show");
  return doubts;
}

}  // namespace

RawGraph parse_edge_list(const std::string& text, const Place& file) {
  const CsvTable table = parse_csv(text, *file.source);
  // A title may stand above the header.
  auto row =
      std::ranges::find_if(table.rows, [](const CsvTable::Row& own) { return own.size() > 1; });
  const std::optional<ColumnNames> header =
      row != table.rows.end() ? header_in(*row) : std::nullopt;
  if (!header && table.doubt) {
    throw InputError(*table.doubt);
  }
  const ColumnNames names = header.value_or(ColumnNames{"source", "target"});

  RawGraph raw;
  std::map<std::string, std::size_t> links_at;
  for (row = header ? row + 1 : table.rows.begin(); row != table.rows.end(); ++row) {
    if (header && header_in(*row) == header) {
      throw InputError(table.place_of(row->front()), "the header is repeated here; remove it");
    }
    RawGraph::Link link = link_in(table, *row, names);
    for (const char* end : {"source", "target"}) {
      if (const Node& name = *link.item.find(end); links_at[name.text]++ == 0) {
        RawGraph::Item node{Node::Kind::map, name.place};
        node.put("id", name);
        raw.add_node(std::move(node));
      }
    }
    raw.add_link(std::move(link.item), link.directed);
  }
  const auto only_there = [&](const CsvTable::Cell& cell) { return links_at[cell.text] == 1; };
  if (!header && table.rows.size() > 1 && std::ranges::all_of(table.rows.front(), only_there)) {
    throw InputError(table.place_of(table.rows.front().front()),
                     "these two nodes are on no other link, so the row looks like a header; start "
                     "the file with the row 'source,target'");
  }
  raw.doubts = doubts_about(names, links_at);
  return raw;
}

}  // namespace fddisim::config
