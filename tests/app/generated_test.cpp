#include <nlohmann/json.hpp>

#include <fstream>
#include <regex>
#include "config/keys.hpp"
#include "support/workplace.hpp"

namespace fddisim::test {
namespace {

std::string generated(const std::string& what) {
  const Printed printed = Workplace::program({"generate", what});
  REQUIRE(printed.status == 0);
  return printed.out;
}

/// One in which the key applies.
std::string study_with(const config::Key& key) {
  const std::string only(key.only);
  if (key.path.starts_with("network") || key.path == "repairers") {
    const bool any = only.empty() || only == "network";
    return "{network: {topology: " + (any ? "simple-ring" : only) +
           (only == "drdt" ? ", kind: I" : "") + "}, size: 4, components: {node: {mtbf: 1 h}}}";
  }
  if (only == "mstp") {
    return "ring: {protocol: mstp, addresses: [0, 1]}";
  }
  const std::string traffic = "traffic: {load: 0.1, frame: 100 byte}";
  return only == "drrn"
             ? "{ring: {stations: 4}, network: {topology: drrn, modules: 2}, " + traffic + "}"
             : "{ring: {protocol: timed-token, stations: 4}, " + traffic +
                   ", faults: {script: {fault: claim, at: 1 ms, station: 1}}}";
}

TEST_CASE("the schema has every key in its section, and allows no other") {
  const auto schema = nlohmann::json::parse(generated("schema"));
  for (const config::Key& key : config::key_table()) {
    const nlohmann::json* own = &schema;
    std::istringstream names{std::string(key.path)};
    for (std::string name; std::getline(names, name, '.');) {
      const nlohmann::json& section = own->contains("else") ? own->at("else") : *own;
      REQUIRE(section.at("additionalProperties") == false);
      own = &section.at("properties").at(name);
    }
    CHECK(own->contains("default") == !key.fallback.empty());
  }
  CHECK(schema["properties"]["estimator"]["properties"]["precision"]["default"] == 0.1);
}

TEST_CASE_FIXTURE(Workplace, "the key table offers all the words that the readers take") {
  for (const config::Key& key : config::key_table()) {
    if (key.takes.words.empty()) {
      continue;
    }
    write("ring.yaml", study_with(key));
    const std::string log = execute("check", {}, {std::string(key.path) + "=nonsense"}).log;
    INFO("the table has: ", key.takes.words, "; the reader says: ", log);
    const std::size_t start = log.find("one of ");
    REQUIRE(start != std::string::npos);
    std::string taken = log.substr(start + 7, log.find(", but") - start - 7);
    std::erase(taken, ',');
    // Synonyms that the reader does not name come last.
    CHECK(key.takes.words.starts_with(taken));
  }
}

TEST_CASE("the reference page of the keys is the generated one") {
  std::ostringstream page;
  page << std::ifstream(FDDISIM_SOURCE_DIR "/docs/keys.md").rdbuf();
  CHECK_MESSAGE(page.str() == generated("keys"), "run: fddisim generate keys > docs/keys.md");
  for (const config::Key& key : config::key_table()) {
    CHECK_MESSAGE(key.help.ends_with('.'), key.path);
  }
}

TEST_CASE("the schema checks units and ranges") {
  const auto sections = nlohmann::json::parse(generated("schema"))["properties"];
  const auto fits = [&](const std::string& key, const std::string& text) {
    return std::regex_search(
        text, std::regex(sections["ring"]["properties"][key]["pattern"].get<std::string>()));
  };
  for (const std::string text : {"8 ms", "1.5e3US", "2 ttrt", "auto", "4 \u00b5s"}) {
    CHECK_MESSAGE(fits("ttrt", text), text);
  }
  CHECK_FALSE(fits("ttrt", "8 km"));
  CHECK_FALSE(fits("ttrt", "8"));
  CHECK(fits("rate", "100 Mbit/s"));
  CHECK_FALSE(fits("fibre", "2 ttrt"));
  CHECK(sections["ring"]["properties"]["stations"]["maximum"] == 10000);
  CHECK(sections["estimator"]["properties"]["confidence"]["minimum"] == 0.5);
}

TEST_CASE_FIXTURE(Workplace, "the readers refuse what lies outside the key table's ranges") {
  for (const config::Key& key : config::key_table()) {
    if (key.takes.range && key.path != "faults.script.token") {
      write("ring.yaml", study_with(key));
      const std::string log = execute("check", {}, {std::string(key.path) + "=1e19"}).log;
      CHECK_MESSAGE(contains(log, key.takes.range->text), key.path, ": ", log);
    }
  }
}

TEST_CASE_FIXTURE(Workplace, "bash completes commands, flags, words and keys") {
  write("completion", generated("bash"));
  const auto offers = [&](const std::string& line, const std::string& before,
                          const std::string& word) {
    write("try", "source " + path("completion") + "; COMP_WORDS=(fddisim " + line + " '" + word +
                     "'); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _fddisim fddisim '" + word + "' " +
                     before + " 2> /dev/null; echo -n ${COMPREPLY[*]} > " + path("offers"));
    REQUIRE(std::system(("bash " + path("try")).c_str()) == 0);  // NOLINT(cert-env33-c)
    return read("offers");
  };
  CHECK(offers("", "fddisim", "c") == "check compare");
  CHECK(offers("run ring.yaml", "ring.yaml", "--c") == "--csv --checkpoint");
  CHECK(offers("check ring.yaml", "ring.yaml", "--c").empty());
  CHECK(offers("run --set", "--set", "estimator.prec") == "estimator.precision=");
  CHECK(offers("generate", "generate", "s") == "schema");
}

TEST_CASE("the man page has the commands, their options and the keys") {
  const std::string page = generated("man");
  CHECK(contains(page, "\\fBcompare\\fR \\fIFILE\\fR\n"));
  CHECK(contains(page, "\\fB\\-\\-checkpoint\\fR \\fIFILE\\fR\nSave the work"));
  CHECK(contains(page, "go on from it. For run, compare.\n"));
  CHECK(contains(page, "\\fB\\-\\-quiet\\fR\n"));
  CHECK(contains(page, "\\fBring.tvx\\fR\nThe valid\\-transmission timer"));
  CHECK(contains(page, "For example: 2.5 ms. Default: 2.5 ms. Only for: timed"));
}

}  // namespace
}  // namespace fddisim::test
