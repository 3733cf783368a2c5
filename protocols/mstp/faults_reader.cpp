#include "protocols/mstp/faults_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "config/limits.hpp"
#include "config/ring/faults_reader.hpp"
#include "config/units.hpp"
#include "protocols/mstp/formulas/load.hpp"

namespace fddisim::mstp {
namespace {

/// Whether a line of the script must have a key, may have it, or must not.
enum class Takes { must, may, no };

struct ScriptWord {
  std::string_view word;
  ScriptedFault::Kind kind;
  Takes station;
  Takes duration;
};

constexpr auto script_words = std::to_array<ScriptWord>({
    {"token-loss", ScriptedFault::Kind::token_loss, Takes::may, Takes::no},
    {"frame-error", ScriptedFault::Kind::frame_error, Takes::may, Takes::no},
    {"holder-death", ScriptedFault::Kind::holder_death, Takes::may, Takes::may},
    {"fail", ScriptedFault::Kind::failure, Takes::must, Takes::may},
    {"repair", ScriptedFault::Kind::repair, Takes::must, Takes::no},
    {"join", fault::join, Takes::must, Takes::no},
    {"slow", fault::slow, Takes::must, Takes::may},
    {"duplicate-address", fault::duplicate_address, Takes::must, Takes::may},
    {"power-up", fault::power_up, Takes::no, Takes::no},
});

std::optional<config::Field> key_of(const config::Field& line, std::string_view key, Takes takes) {
  if (takes == Takes::no && line.find(key)) {
    line[key].fail(
        fmt::format("the fault {} has no use for this; remove it", line["fault"].text()));
  }
  return takes == Takes::must ? line[key] : line.find(key);
}

ScriptedFault read_script_line(const config::Field& line, const config::Stations& stations,
                               Bus& bus) {
  std::vector<std::string_view> words;
  std::ranges::transform(script_words, std::back_inserter(words), &ScriptWord::word);
  const ScriptWord& word = script_words.at(line["fault"].choice(words));
  ScriptedFault fault = read_moment(line, word.kind, nearest_tick(idle_rotation(bus).mean));
  key_of(line, "part", Takes::no);
  if (const auto station = key_of(line, "station", word.station)) {
    fault.station = read_station(*station, stations);
  }
  if (const auto lasts = key_of(line, "for", word.duration)) {
    fault.lasts = read_time(*lasts, config::durations({}));
  } else if (word.kind == ScriptedFault::Kind::holder_death) {
    fault.lasts = bus.downtime;
  }
  if (const auto delay =
          key_of(line, "usage_delay", word.kind == fault::slow ? Takes::must : Takes::no)) {
    fault.part = bus.slow_delays.size();
    bus.slow_delays.push_back(read_time(*delay, config::durations({})));
  }
  return fault;
}

void read_script(const config::Field& script, const config::Stations& stations, Bus& bus) {
  for (const config::Field& line : config::script_lines(script)) {
    bus.script.push_back(read_script_line(line, stations, bus));
  }
  if (!has_live_manager(bus.before_joins())) {
    script.fail("no manager would be on at the start; leave one out of the joins, or use power-up");
  }
}

}  // namespace

void read_standing_faults(const config::Field& root, const config::Stations& stations, Bus& bus) {
  const config::Field section = root["faults"];
  bus.bit_error = read_chance(section["bit_error_rate"]);
  bus.token_error = read_chance(section["token_loss"]);
  bus.holder_death = read_chance(section["holder_death"]);
  bus.downtime = read_time(section["downtime"], config::durations({}));
  for (const auto& [key, flag] :
       {std::pair("dead", &Node::dead), {"duplicate_address", &Node::duplicated}}) {
    if (const std::optional<config::Field> field = section.find(key)) {
      for (const int station : read_stations(*field, stations)) {
        bus.nodes[static_cast<std::size_t>(station)].*flag = true;
      }
    }
  }
  if (!has_live_manager(bus)) {
    section["dead"].fail("no manager would be left to make a token; leave one alive");
  }
  if (std::ranges::any_of(bus.nodes,
                          [](const Node& node) { return node.dead && node.duplicated; })) {
    section["duplicate_address"].fail(
        "a node that is dead and has a duplicate is just one live node; name it in only one of the "
        "two");
  }
  // How often the repeat of a token is damaged too depends on the chance itself.
  if (const std::optional<config::Field> rates = root["estimator"].find("extrapolate")) {
    rates->fail("on MS/TP, one run cannot serve several chances of token loss; use sweep");
  }
}

bool has_random_deaths(const config::Field& root) {
  return root["faults"].find("node_mtbf").has_value();
}

void read_deaths_and_script(const config::Field& root, const config::Stations& stations, Bus& bus) {
  const config::Field section = root["faults"];
  if (const std::optional<config::Field> field = section.find("node_mtbf")) {
    const Seconds mtbf = read_long_duration(*field);
    if (mtbf < std::chrono::minutes(1)) {
      field->expected("at least 1 min");
    }
    bus.node_death = Probability(std::min(bus.size() * (mean_pass_time(bus) / mtbf), 1.0));
  }
  if (bus.token_damage() + bus.holder_death.value() + bus.node_death.value() >= 1) {
    section.fail("every token pass would have a fault; lower the chances");
  }
  if (const std::optional<config::Field> script = section.find("script")) {
    read_script(*script, stations, bus);
  }
}

}  // namespace fddisim::mstp
