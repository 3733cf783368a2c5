#include "analysis/study/protocols.hpp"

#include "analysis/study/carried.hpp"
#include "analysis/study/design_review.hpp"
#include "analysis/study/polling_subject.hpp"
#include "analysis/study/timed_token_subject.hpp"

namespace fddisim {

const std::vector<Flow>& flows_of(const RingModel& ring) {
  return std::visit([](const auto& own) -> const std::vector<Flow>& { return own.flows; }, ring);
}

std::vector<Flow>& flows_of(RingModel& ring) {
  return std::visit([](auto& own) -> std::vector<Flow>& { return own.flows; }, ring);
}

int stations_of(const RingModel& ring) {
  const auto* timed = std::get_if<TimedTokenRing>(&ring);
  return timed != nullptr ? timed->size() : std::get<PollingRing>(ring).stations();
}

Probability loss_chance(const RingModel& ring) {
  const auto* timed = std::get_if<TimedTokenRing>(&ring);
  return timed != nullptr ? timed->token_fault() : std::get<PollingRing>(ring).faults.token_loss;
}

Distribution outage_of(const RingModel& ring) {
  const auto* timed = std::get_if<TimedTokenRing>(&ring);
  return timed != nullptr ? outage_law(*timed) : std::get<PollingRing>(ring).faults.recovery;
}

Capacity capacity_of(const RingModel& ring) {
  if (const auto* polling = std::get_if<PollingRing>(&ring)) {
    // An exhaustive station that is offered the whole line would keep the token, buffer or not.
    const std::vector<StationLoad> loads = station_loads(*polling);
    for (std::size_t station = 0; station < loads.size(); ++station) {
      if (polling->service[station] == Service::exhaustive() && loads[station].load >= 1) {
        return capacity(*polling, polling->faults.token_loss);
      }
    }
  }
  return std::visit([&](const auto& own) { return unbuffered_capacity(own, loss_chance(ring)); },
                    ring);
}

std::vector<std::string> warnings_of(const RingModel& ring) {
  const auto* timed = std::get_if<TimedTokenRing>(&ring);
  if (timed == nullptr) {
    return {};
  }
  std::vector<std::string> warnings = departures_of(*timed);
  if (!timed->faults.script.empty()) {
    warnings.emplace_back(
        "faults.script was left out: a fault that happens once has no share in the long run. To "
        "watch it, use fddisim trace");
  }
  return warnings;
}

bool suits_vector_engine(const RingModel& ring) {
  return std::holds_alternative<PollingRing>(ring) &&
         !any_source(flows_of(ring), [](const Source& source) { return !source.plain(); });
}

Engine engine_for(const RingModel& ring, Engine wanted) {
  return wanted != Engine::event && suits_vector_engine(ring) ? Engine::vector : Engine::event;
}

Subject subject_of(const RingModel& ring, Engine wanted) {
  const auto* timed = std::get_if<TimedTokenRing>(&ring);
  return timed != nullptr ? timed_token_subject(*timed)
                          : polling_subject(std::get<PollingRing>(ring), engine_for(ring, wanted));
}

}  // namespace fddisim
