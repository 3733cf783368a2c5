#pragma once

#include "config/field.hpp"
#include "models/faults.hpp"
#include "models/hardware.hpp"

namespace fddisim::config {

/// The common keys that `read_mac_faults` needs, for a row of Protocol::keys.
inline constexpr std::string_view mac_fault_keys =
    "faults.bit_error_rate faults.frame_error faults.claim_error faults.duplicate_token "
    "faults.holder_death faults.downtime faults.script";

/// A value of `faults.script.fault`.
struct FaultWord {
  std::string_view word;
  ScriptedFault::Kind kind;
  /// Whether its line of the script must have the key `station`, and the key `for`.
  bool needs_station = false;
  bool needs_duration = false;
};

/// What faults can strike.
struct FaultTarget {
  int stations;
  Ticks ttrt;
  /// Null if the ring has no hardware.
  const Hardware* hardware;
  /// The kinds that the protocol adds to the common ones.
  std::vector<FaultWord> own_faults = {};
};

/// The lines of `faults.script`.
std::vector<Field> script_lines(const Field& script);
/// A fault of this kind at the time or the token pass that a line of the script names.
ScriptedFault read_moment(const Field& line, ScriptedFault::Kind kind, Ticks ttrt);

/// Refuses `estimator.extrapolate`, for a ring whose tokens suffer other faults besides their loss.
void refuse_extrapolation(const Field& root);

/// The section `faults` of a protocol that recovers by itself, with its script.
MacFaults read_mac_faults(const Field& root, const FaultTarget& target);

}  // namespace fddisim::config
