#include "config/mac_faults_reader.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "config/limits.hpp"
#include "config/units.hpp"

namespace fddisim::config {
namespace {

/// In the order of ScriptedFault::Kind.
constexpr std::array<std::string_view, 7> fault_names = {
    "token-loss",  "duplicate-token", "holder-death", "frame-error",
    "claim-error", "break",           "claim"};

ScriptedFault read_line(const Field& line, int stations, Ticks ttrt, Ticks downtime) {
  using Kind = ScriptedFault::Kind;
  ScriptedFault fault{static_cast<Kind>(line["fault"].choice(fault_names)), {}};
  const std::optional<Field> at = line.find("at");
  const std::optional<Field> token = line.find("token");
  if (at.has_value() == token.has_value()) {
    line.fail("a scripted fault needs either a time or a token pass; write at: 40 ms, or token: 3");
  }
  if (at) {
    fault.at = read_span(*at, durations(ttrt));
  } else {
    fault.token = static_cast<std::int64_t>(token->whole(1, 1'000'000'000'000));
  }
  if (line.find("station") || fault.kind == Kind::link_break || fault.kind == Kind::claim) {
    fault.station =
        static_cast<int>(line["station"].whole(1, static_cast<std::uint64_t>(stations))) - 1;
  }
  const std::optional<Field> lasts = line.find("for");
  if (fault.kind == Kind::link_break) {
    fault.lasts = read_time(line["for"], durations(ttrt));
  } else if (fault.kind == Kind::holder_death) {
    fault.lasts = lasts ? read_span(*lasts, durations(ttrt)) : downtime;
  } else if (lasts) {
    lasts->fail("only a break or a holder's death lasts; remove it");
  }
  return fault;
}

}  // namespace

Probability read_chance(const Field& field) {
  return Probability(field.number(0, std::nextafter(1.0, 0.0), "from 0 to below 1"));
}

MacFaults read_mac_faults(const Field& section, int stations, Ticks ttrt) {
  MacFaults faults{.token_loss = read_chance(section["token_loss"]),
                   .duplicate_token = read_chance(section["duplicate_token"]),
                   .holder_death = read_chance(section["holder_death"]),
                   .downtime = read_span(section["downtime"], durations(ttrt)),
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
  if (const std::optional<Field> script = section.find("script")) {
    for (const Field& line : script->items()) {
      faults.script.push_back(read_line(line, stations, ttrt, faults.downtime));
    }
    if (faults.script.size() > limits::scripted_faults) {
      script->fail(
          fmt::format("there are more than {} faults; use fewer", limits::scripted_faults));
    }
  }
  return faults;
}

}  // namespace fddisim::config
