#include "protocols/mstp/formulas/load.hpp"

#include <algorithm>
#include <cmath>

#include "models/clock.hpp"

namespace fddisim::mstp {
namespace {

/// The chance that a time exceeds a limit, and the mean of the time when it is cut off there.
struct CutOff {
  double beyond = 0;
  Seconds mean{0};
};

/// The same for a time that is first raised to `least`.
CutOff cut_off(const Distribution& time, Ticks least, Ticks limit) {
  // The integral of the chance to exceed t, from 0 up to an end.
  const auto mean_up_to = [&](Seconds end) {
    CutOff cut;
    if (time.kind() == Distribution::Kind::exponential) {
      cut.beyond = std::exp(-end / time.mean());
      cut.mean = time.mean() * (1 - cut.beyond);
    }
    for (const auto& [low, high, weight] : time.bins()) {
      const Seconds width = high - low;
      const double within =
          low < high ? std::clamp((end - low) / width, 0.0, 1.0) : (low <= end ? 1 : 0);
      cut.beyond += weight * (1 - within);
      cut.mean += weight * (within * (low + within * width / 2) + (1 - within) * end);
    }
    return cut;
  };
  const CutOff cut = mean_up_to(std::max(limit, least));
  return {cut.beyond, cut.mean - mean_up_to(least).mean + least};
}

/// One kind of forced fault at one member.
struct FaultCase {
  double chance;
  /// How long the bus stands still, and how long the node that is hit worst is not served.
  Seconds stop;
  Seconds unserved;
};

std::vector<FaultCase> fault_cases(const Bus& bus, Seconds rotation) {
  const std::vector<Member> members = members_of(bus);
  const double damage = bus.fault_chance().possible() ? bus.token_damage() : 1;
  const double twice = damage * bus.token_damage();
  std::vector<FaultCase> cases;
  for (std::size_t index = 0; index < members.size(); ++index) {
    const Seconds repeat = bus.poll_cost(bus.node(members[index].station));
    cases.push_back({damage - twice, repeat, repeat});
    const Stops stops = members.size() > 1 ? stops_of(bus, members, index) : Stops{};
    const Seconds away = rotations_to_rejoin(members, index) * rotation;
    cases.push_back({twice, stops.as_successor, stops.as_successor + away});
    const Seconds stop = stops.as_successor + stops.first_visit;
    cases.push_back({bus.node_death.value(), stop, stop + bus.downtime + away});
    cases.push_back({bus.holder_death.value(), stop + stops.as_holder,
                     stop + stops.as_holder + bus.downtime + away});
  }
  std::erase_if(cases, [](const FaultCase& own) { return own.chance == 0; });
  return cases;
}

Seconds mean_stop(const Bus& bus) {
  double chances = 0;
  Seconds sum{0};
  for (const FaultCase& own : fault_cases(bus, {})) {
    chances += own.chance;
    sum += own.chance * own.stop;
  }
  return sum / chances;
}

/// What the flows ask of one node.
struct Demand {
  /// Its own frames a second, repeats and postponed replies included, and those that time out.
  double frames = 0;
  double unanswered = 0;
  double offered = 0;
  /// The number of its saturated sources, and the sums of their Exchanges.
  int saturated = 0;
  Exchange of_saturated = {};
};

/// The mean frames in a visit of a node that always has more, if this share of them ends the visit.
double frames_in_a_visit(const Node& node, double unanswered) {
  return unanswered > 0 ? -std::expm1(node.max_info_frames * std::log1p(-unanswered)) / unanswered
                        : node.max_info_frames;
}

class LoadModel {
 public:
  LoadModel(const Bus& bus, Probability fault_chance)
      : bus_(&bus),
        members_(members_of(bus)),
        demands_(bus.nodes.size()),
        overhead_(idle_rotation(bus).mean) {
    exact_ = members_.size() > 1 && is_orderly(bus) && !any_source(bus.flows, &Source::buffered);
    if (members_.size() == 1) {
      overhead_ /= visits_between_sweeps;  // a busy sole manager polls only after so many visits
    }
    overhead_ += static_cast<double>(members_.size()) * fault_chance.value() * mean_stop(bus);
    for (const Flow& flow : bus.flows) {
      for (const Source& source : flow.sources) {
        add(flow, source);
      }
    }
  }

  [[nodiscard]] Load load() const {
    // A node with a saturated source fills each visit, so its other frames only take their place.
    Seconds visits{0};
    double held = held_;
    bool exact = exact_;
    for (int station = 0; station < bus_->size(); ++station) {
      if (const Demand& own = demand(station); own.saturated > 0) {
        const Seconds each = own.of_saturated.time / own.of_saturated.attempts;
        visits += saturated_frames(station) * each;
        held -= own.frames * in_seconds(each);
        exact = exact && own.saturated == 1;
      }
    }
    const Seconds rotation = (overhead_ + visits) / std::max(1 - held, 1e-9);
    const Seconds shown =
        members_.size() == 1 ? std::max(rotation, idle_rotation(*bus_).mean) : rotation;
    Load load{capacity(overhead_ + visits, held),
              {shown / members_.size(), busy_, 0, 0},
              shown,
              held_,
              {},
              exact};
    for (const Flow& flow : bus_->flows) {
      double rate = flow.rate();
      for (const Source& source : flow.sources) {
        if (const Demand& own = demand(source.station); source.saturated) {
          const double left =
              std::max(saturated_frames(source.station) / in_seconds(rotation) - own.frames, 0.0) /
              own.of_saturated.attempts;
          rate += left;
          load.throughput.utilisation += left * in_seconds(own.of_saturated.busy) / own.saturated;
        }
      }
      load.rates.push_back(rate);
      load.throughput.frames_per_pass += rate * in_seconds(load.throughput.pass_time);
    }
    for (int station = 0; station < bus_->size(); ++station) {
      load.throughput.queue_load =
          std::max(load.throughput.queue_load, visits_needed(station) * in_seconds(rotation));
    }
    return load;
  }

 private:
  [[nodiscard]] const Demand& demand(int station) const {
    return demands_[static_cast<std::size_t>(station)];
  }

  void add(const Flow& flow, const Source& source) {
    const Exchange each = exchange_of(*bus_, flow, source.station);
    Demand& own = demands_[static_cast<std::size_t>(source.station)];
    const bool postpones = std::ranges::max(each.postponed) > 0;
    exact_ = exact_ && !(source.saturated && (postpones || each.unanswered > 0));
    if (source.saturated) {
      ++own.saturated;
      Exchange& sum = own.of_saturated;
      sum = {sum.time + each.time,
             sum.busy + each.busy,
             sum.attempts + each.attempts,
             sum.unanswered + each.unanswered,
             {}};
      return;
    }
    const double rate = source.rate();
    own.frames += rate * each.attempts;
    own.unanswered += rate * each.attempts * each.unanswered;
    own.offered += rate * in_seconds(flow.frame.mean());
    held_ += rate * in_seconds(each.time);
    busy_ += rate * in_seconds(each.busy);
    for (std::size_t station = 0; station < demands_.size(); ++station) {
      demands_[station].frames += rate * each.postponed[station];
    }
    exact_ = exact_ &&
             (!any_source(bus_->flows, &Source::saturated) || (!postpones && each.unanswered == 0));
  }

  [[nodiscard]] double saturated_frames(int station) const {
    const Demand& own = demand(station);
    return frames_in_a_visit(bus_->node(station), own.of_saturated.unanswered / own.saturated);
  }

  /// The visits a second that a node needs for its unsaturated sources.
  [[nodiscard]] double visits_needed(int station) const {
    const Demand& own = demand(station);
    return own.frames > 0
               ? own.frames / frames_in_a_visit(bus_->node(station), own.unanswered / own.frames)
               : 0;
  }

  /// With all rates s times as high, a node keeps up while s visits_needed overhead < 1 - s held.
  [[nodiscard]] Capacity capacity(Seconds overhead, double held) const {
    int worst = 0;
    double most_need = 0;
    double offered = 0;
    for (int station = 0; station < bus_->size(); ++station) {
      const Demand& own = demand(station);
      offered += own.offered;
      const bool member = std::ranges::count(members_, station, &Member::station) > 0;
      const double need = member ? visits_needed(station) * in_seconds(overhead) + held : HUGE_VAL;
      if (own.frames > 0 && (member || own.offered > 0) && need > most_need) {
        worst = station;
        most_need = need;
      }
    }
    return {offered, offered > 0 && most_need > 0 ? offered / most_need : 1, worst,
            demand(worst).offered, bus_->node(worst).address};
  }

  const Bus* bus_;
  std::vector<Member> members_;
  std::vector<Demand> demands_;
  /// The time of a rotation that is not spent on data.
  Seconds overhead_;
  double held_ = 0;
  double busy_ = 0;
  bool exact_;
};

/// The longest that one frame of a source can hold the token up; empty if a reply may not come at
/// once.
std::optional<Seconds> longest_exchange(const Bus& bus, const Flow& flow, int source) {
  const Distribution* reply = bus.reply_to(flow);
  Seconds answer{0};
  for (const int station : bus.destinations(flow, source)) {
    const Node& node = bus.node(station);
    if (node.dead || (reply != nullptr && node.reply_delay.max() > node.postpone_after)) {
      return {};
    }
    if (reply != nullptr) {
      answer = std::max<Seconds>(answer,
                                 std::max(node.reply_delay.max(), bus.turnaround()) + reply->max());
    }
  }
  return bus.node(source).usage_delay + flow.frame.max() + answer;
}

}  // namespace

Exchange exchange_of(const Bus& bus, const Flow& flow, int source) {
  const Node& node = bus.node(source);
  const Seconds frame = flow.frame.mean();
  Exchange sum{node.usage_delay + frame, frame, 1, 0, std::vector<double>(bus.nodes.size())};
  const Distribution* reply = bus.reply_to(flow);
  if (reply == nullptr) {
    return sum;
  }
  const std::vector<int> stations = bus.destinations(flow, source);
  const double share = 1 / static_cast<double>(stations.size());
  for (const int station : stations) {
    const Node& other = bus.node(station);
    const auto [slow, delay] = cut_off(other.reply_delay, bus.turnaround(), other.postpone_after);
    const double silent = other.dead ? 1 : (other.manager ? 0 : slow);
    const double postponed = other.dead ? 0 : slow - silent;
    // An attempt is repeated while it gets no answer. After a time-out the token goes on at once.
    double attempts = 0;
    for (int repeats = 0; repeats <= node.apdu_retries; ++repeats) {
      attempts += std::pow(silent, repeats);
    }
    const Seconds answer = other.dead ? Seconds{0} : delay - silent * Seconds(other.postpone_after);
    sum.time += share * ((attempts - 1) * (node.usage_delay + frame) +
                         attempts * (answer + (1 - silent) * reply->mean() +
                                     silent * (node.reply_timeout - node.usage_delay) +
                                     postponed * (bus.short_frame() + other.usage_delay)));
    sum.busy += share * ((attempts - 1) * frame + attempts * (1 - silent) * reply->mean());
    sum.attempts += share * (attempts - 1);
    sum.unanswered += share * attempts * silent;
    sum.postponed[static_cast<std::size_t>(station)] = share * postponed;
  }
  sum.unanswered /= sum.attempts;
  return sum;
}

Load load_of(const Bus& bus, Probability fault_chance) {
  return LoadModel(bus, fault_chance).load();
}

Seconds mean_pass_time(const Bus& bus) {
  const Load load = load_of(bus, {});
  if (load.capacity.stable()) {
    return load.throughput.pass_time;
  }
  // Buffers may still save such a bus. Its senders then fill their visits.
  Bus full = bus;
  for (Flow& flow : full.flows) {
    for (Source& source : flow.sources) {
      source.saturated = true;
    }
  }
  return load_of(full, {}).throughput.pass_time;
}

Distribution outage_law(const Bus& bus, Seconds rotation) {
  std::vector<Distribution::Bin> bins;
  // There is one bin for each kind of fault, so that a kind is not taken for rare where nodes are
  // many.
  const std::vector<FaultCase> cases = fault_cases(bus, rotation);
  const std::size_t kinds = cases.size() / members_of(bus).size();
  for (std::size_t index = 0; index < cases.size(); ++index) {
    const Ticks time = nearest_tick(std::min<Seconds>(cases[index].unserved, clock_range));
    if (index < kinds) {
      bins.push_back({time, time, cases[index].chance});
    }
    Distribution::Bin& bin = bins[index % kinds];
    bin = {std::min(bin.low, time), std::max(bin.high, time), bin.weight};
  }
  return Distribution::histogram(std::move(bins));
}

std::optional<Seconds> longest_delay(const Bus& bus, const Flow& flow) {
  if (bus.bit_error.possible() || !is_orderly(bus)) {
    return {};
  }
  // For each node: its longest exchange, the frames that can be queued at once, and the least time
  // in which one of its sources can queue more.
  struct Sender {
    Seconds exchange{0};
    int frames = 0;
    Seconds gap{HUGE_VAL};
  };
  std::vector<Sender> senders(bus.nodes.size());
  for (const Flow& each : bus.flows) {
    for (const Source& source : each.sources) {
      const std::optional<Seconds> exchange = longest_exchange(bus, each, source.station);
      if (!exchange) {
        return {};
      }
      Sender& own = senders[static_cast<std::size_t>(source.station)];
      own = {std::max(own.exchange, *exchange), own.frames + source.message,
             source.saturated ? own.gap : std::min<Seconds>(own.gap, source.shortest_gap())};
    }
  }
  Seconds rotation = idle_rotation(bus).most;
  for (std::size_t station = 0; station < senders.size(); ++station) {
    rotation += bus.nodes[station].max_info_frames * senders[station].exchange;
  }
  Seconds longest{0};
  for (const Source& source : flow.sources) {
    const Sender& own = senders[static_cast<std::size_t>(source.station)];
    const Node& node = bus.node(source.station);
    // The last frame of a batch leaves within so many rotations, and one more exchange may be under
    // way.
    const int visits = (own.frames + node.max_info_frames - 1) / node.max_info_frames;
    const Seconds delay = visits * rotation + 2 * own.exchange;
    if (delay >= own.gap || delay >= node.apdu_timeout) {
      return {};
    }
    longest = std::max(longest, delay);
  }
  return longest;
}

bool is_orderly(const Bus& bus) {
  const std::vector<Member> members = members_of(bus);
  const auto in_time = [&](const Member& member) {
    const Node& node = bus.node(member.station);
    return std::max(node.usage_timeout, node.reply_timeout) < no_token_time &&
           (members.size() == 1 || bus.in_time(bus.node(member.successor).usage_delay, node));
  };
  const auto answers_in_time = [&](const Flow& flow) {
    return bus.reply_to(flow) == nullptr ||
           std::ranges::all_of(flow.sources, [&](const Source& source) {
             return std::ranges::all_of(bus.destinations(flow, source.station), [&](int station) {
               const Node& node = bus.node(station);
               return std::min(node.reply_delay.max(), node.postpone_after) + bus.time_of(1) <=
                      bus.node(source.station).reply_timeout;
             });
           });
  };
  return std::ranges::none_of(bus.nodes, &Node::duplicated) &&
         std::ranges::all_of(members, in_time) && std::ranges::all_of(bus.flows, answers_in_time);
}

}  // namespace fddisim::mstp
