#include "config/ring/faults_reader.hpp"

#include <fmt/format.h>

#include "config/limits.hpp"
#include "config/ring/hardware_reader.hpp"
#include "config/units.hpp"

namespace fddisim::config {
namespace {

using FaultKind = ScriptedFault::Kind;

FaultWord read_kind(const Field& field, const FaultTarget& target) {
  using enum ScriptedFault::Kind;
  std::vector<FaultWord> known = {{"token-loss", token_loss},
                                  {"duplicate-token", duplicate_token},
                                  {"holder-death", holder_death},
                                  {"frame-error", frame_error},
                                  {"claim-error", claim_error},
                                  {"break", link_break, true, true},
                                  {"claim", claim, true},
                                  {"fail", failure},
                                  {"repair", repair},
                                  {"cut", failure}};
  known.insert(known.end(), target.own_faults.begin(), target.own_faults.end());
  std::vector<std::string_view> words;
  std::ranges::transform(known, std::back_inserter(words), &FaultWord::word);
  const FaultWord found = known[field.choice(words)];
  if ((found.kind == failure || found.kind == repair) && target.hardware == nullptr) {
    field.fail(
        "only a ring with a network has parts; add, for example: network: {topology: dual-ring}");
  }
  return found;
}

void read_place(const Field& line, const FaultTarget& target, bool needs_station,
                ScriptedFault& fault) {
  const FaultKind kind = fault.kind;
  const bool of_a_part = kind == FaultKind::failure || kind == FaultKind::repair;
  const auto station = [&] {
    return static_cast<int>(line["station"].whole(1, static_cast<std::uint64_t>(target.stations))) -
           1;
  };
  if (of_a_part && line.find("station") && !line.find("part")) {
    fault.part = target.hardware->part_of(station());
  } else if (const std::optional<Field> other = line.find(of_a_part ? "station" : "part")) {
    other->fail(of_a_part ? "the part says where the fault is; remove this"
                          : "only fail and repair have a part; use station");
  } else if (of_a_part) {
    fault.part = read_part(line["part"], *target.hardware);
  } else if (line.find("station") || needs_station) {
    fault.station = station();
  }
}

ScriptedFault read_line(const Field& line, const FaultTarget& target, Ticks downtime) {
  const FaultWord word = read_kind(line["fault"], target);
  ScriptedFault fault = read_moment(line, word.kind, target.ttrt);
  read_place(line, target, word.needs_station, fault);
  const FaultKind kind = fault.kind;
  const std::optional<Field> lasts = line.find("for");
  if (word.needs_duration || (kind == FaultKind::failure && lasts)) {
    fault.lasts = read_time(line["for"], durations(target.ttrt));
  } else if (kind == FaultKind::holder_death) {
    fault.lasts = lasts ? read_span(*lasts, durations(target.ttrt)) : downtime;
  } else if (lasts) {
    lasts->fail("this kind of fault does not last; remove it");
  }
  return fault;
}

}  // namespace

ScriptedFault read_moment(const Field& line, ScriptedFault::Kind kind, Ticks ttrt) {
  ScriptedFault fault{kind, {}};
  const std::optional<Field> at = line.find("at");
  const std::optional<Field> token = line.find("token");
  if (at.has_value() == token.has_value()) {
    line.fail("a scripted fault needs either a time or a token pass; write at: 40 ms, or token: 3");
  }
  if (at) {
    fault.at = read_span(*at, durations(ttrt));
  } else {
    fault.token = static_cast<std::int64_t>(token->whole());
  }
  return fault;
}

std::vector<Field> script_lines(const Field& script) {
  std::vector<Field> lines = script.items();
  if (lines.size() > limits::scripted_faults) {
    script.fail(fmt::format("there are more than {} faults; use fewer", limits::scripted_faults));
  }
  return lines;
}

void refuse_extrapolation(const Field& root) {
  if (const std::optional<Field> rates = root["estimator"].find("extrapolate")) {
    rates->fail(
        "one run cannot vary the chance of token loss while the token's other faults stay as they "
        "are; use sweep");
  }
}

MacFaults read_mac_faults(const Field& root, const FaultTarget& target) {
  const Field section = root["faults"];
  MacFaults faults{.token_loss = read_chance(section["token_loss"]),
                   .duplicate_token = read_chance(section["duplicate_token"]),
                   .holder_death = read_chance(section["holder_death"]),
                   .downtime = read_span(section["downtime"], durations(target.ttrt)),
                   .frame_error = read_chance(section["frame_error"]),
                   .claim_error = read_chance(section["claim_error"]),
                   .bit_error = read_chance(section["bit_error_rate"]),
                   .script = {}};
  if (faults.token_loss.value() + faults.duplicate_token.value() + faults.holder_death.value() >=
      1) {
    section.fail(
        "token_loss, duplicate_token and holder_death exclude each other, so they must add up to "
        "less than 1");
  }
  if (faults.duplicate_token.possible() || faults.holder_death.possible()) {
    refuse_extrapolation(root);
  }
  if (const std::optional<Field> script = section.find("script")) {
    for (const Field& line : script_lines(*script)) {
      faults.script.push_back(read_line(line, target, faults.downtime));
    }
  }
  return faults;
}

}  // namespace fddisim::config
