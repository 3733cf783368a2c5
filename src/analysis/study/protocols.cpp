#include "analysis/study/protocols.hpp"

#include "analysis/queueing/drrn_load.hpp"
#include "analysis/study/carried.hpp"
#include "analysis/study/design_review.hpp"
#include "analysis/study/drrn_subject.hpp"
#include "analysis/study/polling_subject.hpp"
#include "analysis/study/timed_token_subject.hpp"
#include "models/drrn/state.hpp"
#include "models/timed_token/counters.hpp"

namespace fddisim {
namespace {

template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

}  // namespace

const std::vector<Flow>& flows_of(const RingModel& ring) {
  return std::visit([](const auto& own) -> const std::vector<Flow>& { return own.flows; }, ring);
}

std::vector<Flow>& flows_of(RingModel& ring) {
  return std::visit([](auto& own) -> std::vector<Flow>& { return own.flows; }, ring);
}

int stations_of(const RingModel& ring) {
  return std::visit(Overloaded{[](const PollingRing& own) { return own.stations(); },
                               [](const auto& own) { return own.size(); }},
                    ring);
}

const Hardware* hardware_of(const RingModel& ring) {
  if (const auto* timed = std::get_if<TimedTokenRing>(&ring)) {
    return timed->plant ? timed->plant->hardware.get() : nullptr;
  }
  const auto* drrn = std::get_if<DrrnRing>(&ring);
  return drrn != nullptr ? drrn->hardware.get() : nullptr;
}

std::span<const ScriptedFault> script_of(const RingModel& ring) {
  using Script = std::span<const ScriptedFault>;
  return std::visit(Overloaded{[](const PollingRing&) { return Script{}; },
                               [](const auto& own) { return Script(own.faults.script); }},
                    ring);
}

std::span<const CounterName> counters_of(const RingModel& ring) {
  const std::array<std::span<const CounterName>, protocol_names.size()> names{
      {{}, counter_names, drrn::counter_names}};
  return names.at(ring.index());
}

Probability loss_chance(const RingModel& ring) {
  return std::visit(Overloaded{[](const PollingRing& own) { return own.faults.token_loss; },
                               [](const auto& own) { return own.token_fault(); }},
                    ring);
}

Distribution outage_of(const RingModel& ring) {
  return std::visit(Overloaded{[](const PollingRing& own) { return own.faults.recovery; },
                               [](const auto& own) { return outage_law(own); }},
                    ring);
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
  std::vector<std::string> warnings =
      timed != nullptr ? departures_of(*timed) : std::vector<std::string>{};
  if (!script_of(ring).empty()) {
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
  if (wanted == Engine::event || !suits_vector_engine(ring)) {
    return Engine::event;
  }
  return wanted == Engine::vector ? wanted : faster_engine(std::get<PollingRing>(ring));
}

Subject subject_of(const RingModel& ring, Engine wanted) {
  return std::visit(Overloaded{[&](const PollingRing& own) {
                                 return polling_subject(own, engine_for(ring, wanted));
                               },
                               [](const TimedTokenRing& own) { return timed_token_subject(own); },
                               [](const DrrnRing& own) { return drrn_subject(own); }},
                    ring);
}

}  // namespace fddisim
