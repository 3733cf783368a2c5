#include "config/mac_faults_reader.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "config/hardware_reader.hpp"
#include "config/limits.hpp"
#include "config/units.hpp"

namespace fddisim::config {
namespace {

using FaultKind = ScriptedFault::Kind;

/// In the order of the kinds.
constexpr std::array<std::string_view, 11> fault_names = {
    "token-loss", "duplicate-token", "holder-death", "frame-error", "claim-error", "break", "claim",
    "fail",       "repair",          "shortcut",     "late-copy"};

bool is_drrn(const Hardware* hardware) {
  return hardware != nullptr && std::holds_alternative<network::Drrn>(hardware->topology);
}

FaultKind read_kind(const Field& field, const Hardware* hardware) {
  const auto kind =
      field.is("cut") ? FaultKind::failure : static_cast<FaultKind>(field.choice(fault_names));
  const bool drrn = is_drrn(hardware);
  if ((kind == FaultKind::failure || kind == FaultKind::repair) && hardware == nullptr) {
    field.fail(
        "only a ring with a network has parts; add, for example: network: {topology: dual-ring}");
  }
  if ((kind == FaultKind::shortcut || kind == FaultKind::late_copy) && !drrn) {
    field.fail("only a DRRN has two copies of each frame; use another fault");
  }
  if (kind == FaultKind::link_break && drrn) {
    field.fail(
        "a DRRN's links are its parts; write, for example: {fault: fail, part: link 1 -> 3}");
  }
  return kind;
}

void read_place(const Field& line, const FaultTarget& target, ScriptedFault& fault) {
  const FaultKind kind = fault.kind;
  const bool of_a_part = kind == FaultKind::failure || kind == FaultKind::repair;
  if (of_a_part && line.find("station") && !line.find("part")) {
    fault.part = target.hardware->part_of(
        static_cast<int>(line["station"].whole(1, static_cast<std::uint64_t>(target.stations))) -
        1);
  } else if (const std::optional<Field> other = line.find(of_a_part ? "station" : "part")) {
    other->fail(of_a_part ? "the part says where the fault is; remove this"
                          : "only fail and repair have a part; use station");
  } else if (of_a_part) {
    fault.part = read_part(line["part"], *target.hardware);
  } else if (line.find("station") || kind == FaultKind::link_break || kind == FaultKind::claim ||
             kind == FaultKind::shortcut) {
    fault.station =
        static_cast<int>(line["station"].whole(1, static_cast<std::uint64_t>(target.stations))) - 1;
  }
}

ScriptedFault read_line(const Field& line, const FaultTarget& target, Ticks downtime) {
  ScriptedFault fault{read_kind(line["fault"], target.hardware), {}};
  const std::optional<Field> at = line.find("at");
  const std::optional<Field> token = line.find("token");
  if (at.has_value() == token.has_value()) {
    line.fail("a scripted fault needs either a time or a token pass; write at: 40 ms, or token: 3");
  }
  if (at) {
    fault.at = read_span(*at, durations(target.ttrt));
  } else {
    fault.token = static_cast<std::int64_t>(token->whole(1, 1'000'000'000'000));
  }
  read_place(line, target, fault);
  const FaultKind kind = fault.kind;
  const std::optional<Field> lasts = line.find("for");
  if (kind == FaultKind::link_break || kind == FaultKind::shortcut ||
      kind == FaultKind::late_copy || (kind == FaultKind::failure && lasts)) {
    fault.lasts = read_time(line["for"], durations(target.ttrt));
  } else if (kind == FaultKind::holder_death) {
    fault.lasts = lasts ? read_span(*lasts, durations(target.ttrt)) : downtime;
  } else if (lasts) {
    lasts->fail("this kind of fault does not last; remove it");
  }
  return fault;
}

}  // namespace

Probability read_chance(const Field& field) {
  return Probability(field.number(0, std::nextafter(1.0, 0.0), "from 0 to below 1"));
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
  if (const std::optional<Field> rates = root["estimator"].find("extrapolate");
      rates && (faults.duplicate_token.possible() || faults.holder_death.possible() ||
                (is_drrn(target.hardware) &&
                 (faults.frame_error.possible() || faults.bit_error.possible())))) {
    rates->fail(
        "one run cannot vary the chance of token loss while the token's other faults stay as they "
        "are; use sweep");
  }
  if (const std::optional<Field> script = section.find("script")) {
    for (const Field& line : script->items()) {
      faults.script.push_back(read_line(line, target, faults.downtime));
    }
    if (faults.script.size() > limits::scripted_faults) {
      script->fail(
          fmt::format("there are more than {} faults; use fewer", limits::scripted_faults));
    }
  }
  return faults;
}

}  // namespace fddisim::config
