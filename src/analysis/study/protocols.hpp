#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "analysis/estimators/settings.hpp"
#include "analysis/estimators/subject.hpp"
#include "analysis/queueing/throughput.hpp"
#include "models/drrn/drrn_ring.hpp"
#include "models/polling/polling_ring.hpp"
#include "models/timed_token/timed_token_ring.hpp"

// What a study asks of a ring, whatever its protocol.

namespace fddisim {

using RingModel = std::variant<PollingRing, TimedTokenRing, DrrnRing>;

/// In the order of the alternatives.
inline constexpr std::array<std::string_view, 3> protocol_names = {"polling", "timed-token",
                                                                   "drrn"};

const std::vector<Flow>& flows_of(const RingModel& ring);
std::vector<Flow>& flows_of(RingModel& ring);
int stations_of(const RingModel& ring);
/// Null if none is described.
const Hardware* hardware_of(const RingModel& ring);
std::span<const ScriptedFault> script_of(const RingModel& ring);
/// What it counts in the first of its own columns, and measures first among its own measures.
std::span<const CounterName> counters_of(const RingModel& ring);

/// The chance that a pass loses the token, or has another fault that estimators force like a loss.
Probability loss_chance(const RingModel& ring);
/// After such a loss; roughly so where it follows from the protocol. Zero if none is described.
Distribution outage_of(const RingModel& ring);

Capacity capacity_of(const RingModel& ring);

/// What is unusual about a ring, or is left out of a run.
std::vector<std::string> warnings_of(const RingModel& ring);

/// The vector engine runs polling rings with plain traffic.
bool suits_vector_engine(const RingModel& ring);
Engine engine_for(const RingModel& ring, Engine wanted);

/// Of a stable ring.
Subject subject_of(const RingModel& ring, Engine wanted);

}  // namespace fddisim
