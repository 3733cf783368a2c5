#include "config/csv_table.hpp"

#include "support/study.hpp"

namespace fddisim::test {
namespace {

using TextRows = std::vector<std::vector<std::string>>;

TextRows cells_in(const std::string& bytes) {
  TextRows rows;
  for (const config::CsvTable::Row& row : config::parse_csv(bytes, "a.csv").rows) {
    rows.emplace_back();
    for (const config::CsvTable::Cell& cell : row) {
      rows.back().push_back(cell.text);
    }
  }
  return rows;
}

TEST_CASE("a CSV file has the same cells however it was saved") {
  const TextRows expected = {{"from", "to"}, {"Cork", "Köln"}};
  using namespace std::string_literals;
  for (const std::string& saved :
       {"from,to\nCork,Köln\n"s, "from;to\r\nCork;Köln"s, "from\tto\rCork\tKöln\r"s,
        "\xef\xbb\xbf\"from\", \"to\" ,\n\n,,\nCork , Köln\n"s, "sep=|\nfrom|to\nCork|Köln\n"s,
        "# a, b; c\nfrom,to\n#\nCork,Köln\n"s,
        "\xff\xfe"s + "f\0r\0o\0m\0,\0t\0o\0\n\0C\0o\0r\0k\0,\0K\0\xf6\0l\0n\0"s}) {
    CAPTURE(saved);
    CHECK(cells_in(saved) == expected);
  }
  CHECK(cells_in("a;0,5\nb;1,5") == TextRows{{"a", "0,5"}, {"b", "1,5"}});
  CHECK(cells_in("\"a;b\",\"say \"\"hi\"\"\",,5\" disk") ==
        TextRows{{"a;b", "say \"hi\"", "", "5\" disk"}});
  CHECK(cells_in("").empty());
}

TEST_CASE("spaces part the cells of a file that has no other delimiter") {
  CHECK(cells_in("# a, b\n  Cork   Bonn \n\"New York\" Cork\n") ==
        TextRows{{"Cork", "Bonn"}, {"New York", "Cork"}});
  CHECK(cells_in("New York,Cork\n") == TextRows{{"New York", "Cork"}});
}

TEST_CASE("CSV cells and mistakes know their place") {
  const config::CsvTable table = config::parse_csv("\n\"two\nlines\",b\n\nc, \xe9\n", "a.csv");
  CHECK(table.rows.at(0).at(0).line == 2);
  CHECK(table.rows.at(0).at(1).line == 3);
  CHECK_THROWS_WITH(static_cast<void>(table.node_of(table.rows.at(1).at(1))),
                    doctest::Contains("a.csv:5:4: this text is not in UTF-8"));
  CHECK_THROWS_WITH(cells_in("a,b\nc,\"d\n"), doctest::Contains("a.csv:2:3: this quote is never"));
  CHECK_THROWS_WITH(cells_in("\"a\"b,c\n"), doctest::Contains("a.csv:1:1: this cell goes on"));
  CHECK_THROWS_WITH(cells_in(std::string("PK\3\4\0\0", 6)), doctest::Contains("not a text file"));
}

}  // namespace
}  // namespace fddisim::test
