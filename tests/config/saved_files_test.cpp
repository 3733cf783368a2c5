#include "config/csv_table.hpp"
#include "config/limits.hpp"
#include "config/text_file.hpp"
#include "report/value_text.hpp"
#include "support/readers.hpp"
#include "support/study.hpp"

namespace fddisim::test::saved {
namespace {

std::string replaced(std::string text, std::string_view old, std::string_view fresh) {
  for (std::size_t at = text.find(old); at != std::string::npos;
       at = text.find(old, at + fresh.size())) {
    text.replace(at, old.size(), fresh);
  }
  return text;
}

/// The text is in ASCII.
std::string in_wide_units(const std::string& text, std::size_t width) {
  std::string bytes = "\xff\xfe" + std::string(width - 2, '\0');
  for (const char letter : text) {
    bytes += letter + std::string(width - 1, '\0');
  }
  return bytes;
}

TEST_CASE("every example has the same settings however it was saved") {
  int examples = 0;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(FDDISIM_SOURCE_DIR "/examples")) {
    if (entry.path().extension() != ".yaml") {
      continue;
    }
    const std::string path = entry.path();
    const auto settings_in = [&](const std::string& bytes) {
      return report::block_yaml(config::StudyFile(bytes, path).resolved());
    };
    const std::string clean = config::read_file(path, config::limits::file_bytes);
    const std::string windows = replaced(clean, "\n", "\r\n");
    CAPTURE(path);
    for (const std::string& saved :
         {windows, "\xef\xbb\xbf" + windows, in_wide_units(windows, 2), in_wide_units(windows, 4),
          replaced(replaced(clean, "  ", "\xa0\xa0"), ": ", ":\xa0"), replaced(clean, "- ", "– "),
          replaced(clean, "fibre:", "fiber:"), replaced(clean, "\n", "\r"),
          "# K\xf6ln\r\n" + windows}) {
      CHECK(settings_in(saved) == settings_in(clean));
    }
    ++examples;
  }
  CHECK(examples > 10);
}

TEST_CASE("microseconds in a Windows code page are not ambiguous") {
  const auto ttrt_of = [](const std::string& yaml) { return point_of({}, yaml).ttrt; };
  CHECK(ttrt_of(replaced(middle_cell, "4.22 us", "4.22 \xb5s\n  ttrt: 700 \xb5s")) ==
        std::chrono::microseconds(700));
}

TEST_CASE("a row of a CSV file is never taken for a comment") {
  CHECK(config::parse_csv("#made today\na,b\n# c,d\n\"#1\",e\n", "a.csv").rows.size() == 2);
  for (const std::string row : {"#1,#2", "#WERT!,b", "a,#REF!"}) {
    CHECK_THROWS_WITH(config::GraphFile("source,target\na,b\n" + row, "a.csv"),
                      doctest::Contains("a.csv:3:"));
  }
}

TEST_CASE("a data file that would fill the memory is refused before it is read") {
  CHECK_THROWS_WITH(config::parse_csv(std::string(config::limits::csv_lines + 1, '\n'), "a.csv"),
                    doctest::Contains("more than 2000000 lines"));
  std::string keys;
  for (int key = 0; key <= 1000; ++key) {
    keys += "<key id='" + std::to_string(key) + "'/>";
  }
  CHECK_THROWS_WITH(config::GraphFile("<graphml>" + keys + "<graph/></graphml>", "a.graphml"),
                    doctest::Contains("more than 1000 keys"));
}

TEST_CASE("no control character in a name reaches the terminal") {
  CHECK(config::quoted("a\x1b[2J\xc2\x9b") == "'a\\x1b[2J\\x9b'");
  CHECK(config::GraphFile("from,to\n\xc2\x9bK\xc3\xb6ln,\x1bZ\n", "a.csv").map()->nodes ==
        std::vector<std::string>{" Köln", " Z"});
  CHECK_THROWS_WITH(
      readers::experiment(R"(network: {name: "\x9b2J", topology: dual-ring, stations: 4})"),
      doctest::Contains("a name on one line"));
}

TEST_CASE("the inputs that are kept for fuzzing are read or refused, as their names say") {
  int inputs = 0;
  for (const auto& [name, read] : readers::by_name) {
    for (const auto& entry : std::filesystem::directory_iterator(
             std::filesystem::path(FDDISIM_SOURCE_DIR "/tests/fuzz/inputs") / name)) {
      const std::string path = entry.path();
      std::string error;
      try {
        read(config::read_file(path, config::limits::file_bytes));
      } catch (const config::InputError& refusal) {
        error = refusal.what();
      }
      INFO(path, ": ", error);
      CHECK(error.empty() == entry.path().filename().string().starts_with("good"));
      ++inputs;
    }
  }
  CHECK(inputs >= 5);
}

}  // namespace
}  // namespace fddisim::test::saved
