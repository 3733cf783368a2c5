#pragma once

#include <algorithm>
#include <optional>

#include "models/timed_token/state.hpp"

namespace fddisim::mac {

/// Takes out the first armed fault of a kind that waits for this sender.
inline std::optional<ScriptedFault> take_armed(State& state, ScriptedFault::Kind kind, int sender) {
  const auto armed = std::ranges::find_if(state.armed, [&](const ScriptedFault& fault) {
    return fault.kind == kind && fault.station.value_or(sender) == sender;
  });
  if (armed == state.armed.end()) {
    return {};
  }
  const ScriptedFault fault = *armed;
  state.armed.erase(armed);
  return fault;
}

}  // namespace fddisim::mac
