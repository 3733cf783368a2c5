#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <utility>

#include "config/code_page.hpp"
#include "config/csv_table.hpp"
#include "config/limits.hpp"
#include "config/network/link_dictionaries.hpp"
#include "config/network/markup_text.hpp"
#include "config/network/node_names.hpp"
#include "config/network/raw_graph.hpp"
#include "config/network_limits.hpp"
#include "config/text_file.hpp"

namespace fddisim::config {
namespace {

/// The most rows up to and with the header.
constexpr std::size_t most_titles = 20;

/// The columns of a link's source and target.
using EndColumns = std::array<std::size_t, 2>;

/// Empty unless a row is a header that names both ends of a link.
std::optional<EndColumns> end_columns_in(const CsvTable::Row& row) {
  constexpr auto pairs =
      std::to_array<std::array<std::string_view, 2>>({{"source", "target"},
                                                      {"from", "to"},
                                                      {"src", "dst"},
                                                      {"source", "destination"},
                                                      {"sourcenode", "targetnode"},
                                                      {"fromnode", "tonode"},
                                                      {"node1", "node2"},
                                                      {"nodea", "nodeb"}});
  std::vector<std::string> names;
  for (const CsvTable::Cell& cell : row) {
    names.push_back(folded_name(tidy_name(cell.text)));
  }
  const auto column = [&](std::string_view name) {
    return static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
  };
  for (const auto& [from, to] : pairs) {
    if (std::max(column(from), column(to)) < names.size()) {
      return EndColumns{column(from), column(to)};
    }
  }
  return {};
}

/// Where spaces part the cells, they also part a heading from a unit in brackets.
void join_units_to_headings(CsvTable::Row& header) {
  CsvTable::Row joined;
  for (CsvTable::Cell& cell : header) {
    if (!joined.empty() && (cell.text.starts_with('(') || cell.text.starts_with('['))) {
      joined.back().text += " " + cell.text;
    } else {
      joined.push_back(std::move(cell));
    }
  }
  header = std::move(joined);
}

/// Refuses a text that surely has too many rows, before time and memory go into their cells.
void limit_edge_rows(std::string_view text, const Place& file) {
  limit_count(text, "\n", limits::csv_lines, "lines", file);
  std::size_t rows = 0;
  bool in_quotes = false;
  for (int number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(line.size() + 1);
    if (!in_quotes && !line.starts_with('#') &&
        line.find_first_not_of(" \t,;\"") != std::string_view::npos &&
        ++rows > limits::links + most_titles) {
      RawGraph::refuse_more_links({file.source, number, 1});
    }
    for (std::size_t at = line.find('"'); at != std::string_view::npos;
         at = line.find('"', at + 1)) {
      in_quotes = !in_quotes;
    }
  }
}

class EdgeListParser {
 public:
  EdgeListParser(std::string text, const Place& file) {
    limit_edge_rows(text, file);
    if (!is_utf8(text)) {
      recode(text);
    }
    dictionaries_ = take_dictionaries(text);
    table_ = parse_csv(std::move(text), *file.source);
    raw_.delimiter = table_.delimiter;
  }

  RawGraph parse() {
    const std::vector<CsvTable::Row>& rows = table_.rows;
    const std::optional<std::size_t> header = find_header();
    if (header) {
      read_header(table_.rows[*header]);
    } else if (table_.doubt) {
      throw InputError(*table_.doubt);
    }
    const std::size_t first = header ? *header + 1 : 0;
    for (std::size_t index = first; index < rows.size(); ++index) {
      if (header && std::ranges::equal(rows[index], rows[*header], {}, lower_cell, lower_cell)) {
        fail(rows[index].front(), "the header is repeated here; remove it");
      }
      read_link(rows[index]);
    }
    if (header) {
      check_titles(*header);
    } else if (rows.size() > 1 && links_at(rows[0][0]) == 1 && links_at(rows[0][1]) == 1) {
      fail(rows[0][0],
           "these two nodes are on no other link, so the row looks like a header; start the file "
           "with the row 'source,target'");
    }
    check_spelling();
    return std::move(raw_);
  }

 private:
  static std::string lower_cell(const CsvTable::Cell& cell) { return lower_case(cell.text); }

  [[noreturn]] void fail(const CsvTable::Cell& cell, std::string_view cause) const {
    throw InputError(table_.place_of(cell), cause);
  }

  void recode(std::string& text) {
    RecodedText recoded = recode_windows_lines(text);
    text = from_utf8_or_latin1(std::move(recoded.text));
    if (!recoded.recoded_lines.empty()) {
      raw_.doubts.push_back(fmt::format(
          "line {} is not in UTF-8, so it is read as Windows-1252; if names look wrong, save the "
          "file as UTF-8",
          recoded.recoded_lines.front()));
    }
  }

  /// The index of the header. Titles may stand above it.
  [[nodiscard]] std::optional<std::size_t> find_header() const {
    for (std::size_t index = 0; index < std::min(table_.rows.size(), most_titles); ++index) {
      const CsvTable::Row& row = table_.rows[index];
      if (row.size() > limits::attribute_names) {
        fail(row[limits::attribute_names],
             fmt::format("the file has more than {} columns; remove those that are not needed",
                         limits::attribute_names));
      }
      if (!end_columns_in(row)) {
        continue;
      }
      if (!joins_nodes(row)) {
        return index;
      }
      if (index == 0) {
        fail(row.front(),
             "this row may be the header or a link, since other links have these names; write the "
             "header as 'source,target', in its place or above it");
      }
    }
    return {};
  }

  /// Whether a row such as "node1,node2" may be a link, since another link has one of its names.
  [[nodiscard]] bool joins_nodes(const CsvTable::Row& row) const {
    const auto is_own = [&](const CsvTable::Cell& cell) {
      return cell.text == row[0].text || cell.text == row[1].text;
    };
    return row.size() == 2 && lower_cell(row[0]).starts_with("node") &&
           std::ranges::any_of(table_.rows, [&](const CsvTable::Row& other) {
             return std::ranges::count_if(other, is_own) == 1;
           });
  }

  void read_header(CsvTable::Row& row) {
    if (table_.delimiter == ' ') {
      join_units_to_headings(row);
    }
    ends_ = end_columns_in(row).value_or(ends_);
    columns_.clear();
    for (const CsvTable::Cell& cell : row) {
      // pandas and R number the rows in a first column without a heading.
      const std::string unnamed =
          columns_.empty() ? "index" : fmt::format("column {}", columns_.size() + 1);
      columns_.push_back(&raw_.meaning_of(cell.text.empty() ? unnamed : tidy_name(cell.text),
                                          table_.place_of(cell)));
      for (const std::size_t end : ends_) {
        if (end != columns_.size() - 1 && lower_cell(row[end]) == lower_cell(cell)) {
          fail(cell, fmt::format("{} is given twice here; keep one of the two", quoted(cell.text)));
        }
      }
    }
  }

  void read_link(const CsvTable::Row& row) {
    if (row.size() > columns_.size()) {
      fail(row[columns_.size()],
           table_.delimiter == ' '
               ? "this cell has no heading; start the file with a row such as 'source target "
                 "reliability', and put quotes around a name or value with a space in it"
               : "this cell has no heading; start the file with a row such as "
                 "'source,target,reliability', and use decimal points");
    }
    RawGraph::Link link{{table_.place_of(row.front())}};
    read_end(link, row, ends_[0], source_);
    read_end(link, row, ends_[1], target_);
    for (std::size_t column = 0; column < row.size(); ++column) {
      if (column != ends_[0] && column != ends_[1]) {
        raw_.put_data(link, *columns_[column], row[column].text, table_.place_of(row[column]));
      }
    }
    const auto dictionary =
        std::ranges::lower_bound(dictionaries_, row.front().line, {}, &LinkDictionary::line);
    if (dictionary != dictionaries_.end() && dictionary->line == row.front().line) {
      const Place place{table_.file.source, dictionary->line, dictionary->column};
      dictionary->for_each_entry([&](std::string_view key, std::string_view value) {
        raw_.put_data(link, raw_.meaning_of(key, place), value, place);
      });
    }
    raw_.add(std::move(link));
  }

  /// An edge list declares no nodes, so each new name makes one.
  void read_end(RawGraph::Link& link, const CsvTable::Row& row, std::size_t column,
                const AttributeName& end) {
    const std::string name = column < row.size() ? tidy_name(table_.node_of(row[column]).text) : "";
    if (name.empty()) {
      fail(row.front(), fmt::format("a link needs two nodes, but this row has no {}; complete it, "
                                    "with the same delimiter as the other rows, or remove it",
                                    end.written));
    }
    const Place place = table_.place_of(row[column]);
    raw_.put(link, end, name, place);
    if (links_at_[name]++ == 0) {
      RawGraph::Vertex node{{place}};
      raw_.put(node, id_, name, place);
      raw_.add(std::move(node));
    }
  }

  [[nodiscard]] std::size_t links_at(const CsvTable::Cell& cell) const {
    const auto found = links_at_.find(tidy_name(cell.text));
    return found != links_at_.end() ? found->second : 0;
  }

  /// A row above the header is a title, unless it has the name of a node in it.
  void check_titles(std::size_t header) const {
    for (std::size_t index = 0; index < header; ++index) {
      const CsvTable::Row& row = table_.rows[index];
      const auto is_node = [&](std::size_t end) { return links_at(row[end]) > 0; };
      if (row.size() > std::ranges::max(ends_) && row.size() <= columns_.size() &&
          std::ranges::any_of(ends_, is_node)) {
        fail(row.front(),
             "this row above the header may be a title or a link; move it below the header, or "
             "start it with '# '");
      }
    }
  }

  /// A misspelt name makes a new node without any error, and that node is on one link only.
  void check_spelling() {
    std::vector<std::string> names;
    std::vector<bool> lone;
    for (const auto& [name, links] : links_at_) {
      names.push_back(name);
      lone.push_back(links == 1);
    }
    if (std::vector<std::string> misspelt = names_misspelt(names, lone); !misspelt.empty()) {
      raw_.doubts.push_back(
          "check the first of each of these pairs, which is on one link only and nearly the same "
          "as the second, as a misspelt name would show: " +
          some_names(std::move(misspelt)));
    }
  }

  RawGraph raw_;
  CsvTable table_;
  std::vector<LinkDictionary> dictionaries_;
  const AttributeName& id_ = raw_.meaning_of("id", {});
  const AttributeName& source_ = raw_.meaning_of("source", {});
  const AttributeName& target_ = raw_.meaning_of("target", {});
  std::vector<const AttributeName*> columns_ = {&source_, &target_};
  EndColumns ends_ = {0, 1};
  std::map<std::string, std::size_t> links_at_;
};

}  // namespace

RawGraph parse_edge_list(std::string text, const Place& file) {
  return EdgeListParser(std::move(text), file).parse();
}

}  // namespace fddisim::config
