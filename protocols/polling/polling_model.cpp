#include "protocols/polling/polling_model.hpp"

#include <algorithm>
#include <memory>

#include "analysis/protocol/simulation_of.hpp"
#include "protocols/polling/formulas/throughput.hpp"
#include "protocols/polling/formulas/waits.hpp"
#include "protocols/polling/formulas/worst_case.hpp"
#include "protocols/polling/model/event_ring.hpp"
#include "protocols/polling/vector/vector_rings.hpp"

namespace fddisim {
namespace {

/// Whether no frame or switch-over is much longer than the usual frame, and no visit can dominate.
bool has_even_times(const PollingRing& ring) {
  const Seconds longest = 2 * ring.flows.front().frame.mean();
  const bool long_visits = std::ranges::count(ring.service, Service::exhaustive()) > 0 &&
                           (ring.flows.size() > 1 || ring.flows.front().sources.size() < 4);
  return !long_visits && ring.switchover.mean() <= longest &&
         std::ranges::all_of(ring.flows,
                             [&](const Flow& flow) { return flow.frame.max() <= longest; });
}

bool has_plain_traffic(const PollingRing& ring) {
  return !any_source(ring.flows, [](const Source& source) { return !source.plain(); });
}

/// The figures in nanoseconds, here and below, are nominal costs; see Costs.
Nanoseconds event_pass_cost(const PollingLayout& layout, double frames_per_pass) {
  const bool constant = layout.ring.switchover.kind() == Distribution::Kind::constant;
  const Nanoseconds stepping(6 + 60 * frames_per_pass);
  // Random switch-overs are drawn one by one from each arrival to the token's visit.
  const double frame = constant ? 60 : 200 + 3 * layout.ring.stations();
  return layout.jumps ? std::min(stepping, Nanoseconds(frame * frames_per_pass)) : stepping;
}

Nanoseconds vector_pass_cost(const LanePlan& plan, double frames_per_pass) {
  return Nanoseconds((plan.plain ? 0.1 : 0.4 + frames_per_pass) * (plan.narrow ? 1 : 4));
}

}  // namespace

Capacity PollingModel::capacity_at(Probability token_loss) const {
  return fddisim::capacity(ring, token_loss);
}

Capacity PollingModel::capacity() const {
  // An exhaustive station that is offered the whole line would keep the token, buffer or not.
  const std::vector<StationLoad> loads = station_loads(ring);
  for (std::size_t station = 0; station < loads.size(); ++station) {
    if (ring.service[station] == Service::exhaustive() && loads[station].load >= 1) {
      return capacity_at(token_loss());
    }
  }
  return RingModel::capacity();
}

std::optional<Seconds> PollingModel::worst_wait(std::size_t flow, int losses) const {
  return fddisim::worst_wait(ring, flow, losses);
}

RingFactory PollingModel::factory() const {
  return RingFactory::of<EventRing>(std::make_shared<const PollingLayout>(ring));
}

Engine PollingModel::engine_for(Engine wanted) const {
  const bool suits_vector =
      has_plain_traffic(ring) && std::ranges::all_of(ring.flows, &MissRule::plain, &Flow::rule);
  if (wanted != Engine::automatic || !suits_vector) {
    return suits_vector ? wanted : Engine::event;
  }
  const PollingLayout layout(ring);
  const double frames = throughput(ring, token_loss()).frames_per_pass;
  return layout.jumps &&
                 event_pass_cost(layout, frames) < vector_pass_cost(LanePlan(layout), frames)
             ? Engine::event
             : Engine::vector;
}

SimulationModel PollingModel::simulation(Engine engine) const {
  const std::optional<ConservationLaw> law = conservation_law(ring);
  const auto layout =
      std::make_shared<const PollingLayout>(ring, law ? law->weights : std::vector<double>{});
  const PollingRing sent = carried();
  SimulationModel model =
      simulation_of(*this, RingFactory::of<EventRing>(layout),
                    {stations(), ring.flows, throughput(sent, token_loss()),
                     fddisim::capacity(sent, token_loss()).offered, ring.switchover, outage()});
  model.loss_scatters_token = ring.faults.token_return.rule == TokenReturn::Rule::random;
  model.cheap_tails = (engine == Engine::vector || layout->jumps) && has_even_times(ring) &&
                      has_plain_traffic(ring);
  const double frames = model.scales.frames_per_pass;
  model.costs.pass = model.costs.single_pass = event_pass_cost(*layout, frames);
  if (engine == Engine::vector) {
    const auto plan = std::make_shared<const LanePlan>(*layout);
    model.width = VectorRings::width;
    model.make_rings = [layout, plan](StreamKey key, Losses losses) {
      return Rings::of(VectorRings(*plan, key, losses));
    };
    const Nanoseconds pass = vector_pass_cost(*plan, frames);
    // Lanes wait up to a rotation for their turn.
    model.costs.advance = Nanoseconds(15) + pass * stations();
    model.costs.pass = pass;
  }
  return model;
}

}  // namespace fddisim
