#include "protocols/drrn/model/jump.hpp"

#include <algorithm>
#include <array>
#include <memory>

#include "models/jump/demand.hpp"
#include "protocols/drrn/model/station.hpp"

namespace fddisim::drrn {
namespace {

/// Beginning and ending a jump costs about one ordinary pass per this many stations.
constexpr int stations_per_pass = 8;

/// The token's way from one stop to the next.
struct Leg {
  Lap::Visit start{};
  /// The leg skips `stop.skipped` stations; -1 marks an unused entry.
  Lap::Visit stop{0, Ticks{0}, -1};
  /// The extra delay per link, compared with a free token.
  Ticks extra{0};
  /// The token's stamp at the start, and the highest that any station had issued.
  std::int64_t stamp = 0;
  std::int64_t stamps = 0;
};

class Jump {
 public:
  Jump(State& state, DemandIndex& demand)
      : state_(&state),
        timetable_(&state.current_timetable()),
        lap_(&timetable_->lap()),
        demand_(&demand),
        monitor_(timetable_->place_of(state.passed->packet.origin)) {
    demand.reset(lap_->size(), [&](int place) { return wants(place); });
  }

  Passes run(Passes most, Ticks until) {
    Passes passes = 0;
    while (passes < most && take_leg(most - passes - 1, until)) {
      passes += legs_[latest_].stop.skipped + 1;
    }
    fill_in_last_lap();
    return passes;
  }

 private:
  [[nodiscard]] Ticks wants(int place) const {
    const std::vector<std::size_t>& first = state_->layout->first_queue;
    const auto station = static_cast<std::size_t>(lap_->station(place));
    Ticks arrival = never;
    for (std::size_t queue = first[station]; queue < first[station + 1]; ++queue) {
      arrival = std::min(arrival, state_->queues.head_arrival(queue));
    }
    return arrival;
  }

  /// How many of the first `passes` passes of a leg are the monitor's, each with a new stamp.
  [[nodiscard]] std::int64_t new_stamps(const Leg& leg, Passes passes) const {
    return (passes + lap_->size() - 1 - lap_->links(leg.start.place, monitor_)) / lap_->size();
  }

  /// Skips at most `most` stations and delivers the token to the next. Returns false if the leg
  /// would start after `until`.
  bool take_leg(Passes most, Ticks until) {
    State& state = *state_;
    const DrrnRing& ring = state.layout->ring;
    Packet token = state.passed->packet;
    const int from = timetable_->place_of(state.passed->station);
    const Ticks extra = ring.store_and_forward ? token.length - ring.token_time : Ticks{0};
    const Lap::Visit start{lap_->next(from),
                           state.passed->departures[0] + lap_->delay(from, 1) + extra};
    if (start.time > until) {
      return false;
    }
    latest_ = (latest_ + 1) % legs_.size();
    Leg& leg = legs_.at(latest_);
    leg = {start,
           token.occupied() ? way_home(token, start, most, until, extra)
                            : demand_->next_stop(*lap_, start, most, until),
           extra, token.stamp, state.stamps};
    if (const std::int64_t laps = new_stamps(leg, leg.stop.skipped); laps > 0) {
      token.stamp = state.at(token.origin).issued = state.stamps += laps;  // M2
      token.flagged = token.occupied();
      state.quiet_laps += laps;
    }
    token.last_station = lap_->station(lap_->previous(leg.stop.place));
    state.now = leg.stop.time;
    const bool free = !token.occupied();
    receive_token(state, lap_->station(leg.stop.place), token);
    if (free) {
      demand_->update(leg.stop.place, wants(leg.stop.place));
    }
    return true;
  }

  /// Takes a loaded token towards its sender, and delivers its data on the way.
  Lap::Visit way_home(const Packet& token, const Lap::Visit& start, Passes most, Ticks until,
                      Ticks extra) {
    const int sender = timetable_->place_of(token.sender);
    const int links = lap_->links(start.place, sender);
    Lap::Visit stop{sender, start.time + lap_->delay(start.place, links) + links * extra, links};
    if (links > most || stop.time > until) {
      stop = lap_->last_visit(start, std::min<Passes>(most, links), until, extra);
    }
    const int destination = timetable_->place_of(token.destination);
    if (std::optional<SentData>& message = state_->at(token.sender).message) {
      message->delivered |=
          destination != Timetable::nowhere && lap_->links(start.place, destination) < stop.skipped;
    }
    return stop;
  }

  /// Goes back over the last lap, and has each station and node remember the token.
  void fill_in_last_lap() {
    State& state = *state_;
    Packet token{.origin = lap_->station(monitor_)};
    int left = lap_->size();
    for (std::size_t ago = 0; ago < legs_.size(); ++ago) {
      const Leg& leg = legs_.at((latest_ + legs_.size() - ago) % legs_.size());
      auto [place, arrival, before] = leg.stop;
      std::int64_t laps = new_stamps(leg, std::max<Passes>(before, 0));
      for (; before >= 0 && left > 0; --before, --left) {
        const int previous = lap_->previous(place);
        token.stamp = laps > 0 ? leg.stamps + laps : leg.stamp;
        token.last_station = lap_->station(previous);
        Station& own = state.at(lap_->station(place));
        own.memory.remember(token, arrival);
        own.last_sent = std::max(own.last_sent, arrival);
        arrival -= lap_->delay(previous, 1) + leg.extra;
        for (const auto& [node, delay] : timetable_->entries(previous)) {
          state.filters[node].remember(token, arrival + delay);
        }
        laps -= previous == monitor_ ? 1 : 0;
        place = previous;
      }
    }
  }

  State* state_;
  const Timetable* timetable_;
  const Lap* lap_;
  DemandIndex* demand_;
  int monitor_;
  /// A loaded token goes all the way round, so the last lap lies within three legs.
  std::array<Leg, 3> legs_{};
  std::size_t latest_ = 0;
};

/// The time of the first event that a jump must not pass. Timer events only find their timers
/// restarted, and the slower copies of the last token are discarded, so neither counts. Any other
/// frame rules a jump out altogether.
Ticks next_interference(const State& state) {
  const Packet& token = state.passed->packet;
  const Ticks last_copy = state.now + state.layout->ring.skew_of_a_lap();
  bool other_frames = false;
  const Ticks first = state.events.first_due([&](const Event& event, Ticks due) {
    using enum Event::Kind;
    if (event.kind == at_node || event.kind == at_station) {
      other_frames |= due > last_copy || event.packet.ballot || event.packet.origin != token.origin;
      return false;
    }
    return event.kind != timer && event.kind != idle;
  });
  return other_frames ? state.now : first;
}

void catch_up_on_events(State& state) {
  while (state.events.next_due() < state.now) {
    const auto [due, order, event] = state.events.pop();
    const auto station = static_cast<int>(event.place);
    if (event.kind == Event::Kind::idle) {
      const Ticks period = state.layout->idle_period();
      state.schedule(due + (state.now - due + period - Ticks{1}) / period * period, event);
    } else if (event.kind == Event::Kind::timer && state.at(station).timer == due) {
      state.at(station).timer = state.now;
      check_timer(state, station);
    }
  }
}

}  // namespace

Passes skip_passes(State& state, Passes most, Ticks until) {
  const DrrnRing& ring = state.layout->ring;
  const Passes worth_it = 1 + ring.size() / stations_per_pass;
  const auto too_near = [&](Ticks time) {
    return time - state.now < state.layout->idle_lap / stations_per_pass;
  };
  if (!state.passed || !state.quiet() || most < worth_it || too_near(until)) {
    return 0;
  }
  // The copies that are on their way when a part fails must be real ones.
  until = std::min(
      {until, next_interference(state) - ring.skew_of_a_lap() - Ticks{1}, state.now + clock_range});
  const auto amiss = [](const Station& own) { return own.alarmed || own.shortcuts > 0; };
  if (too_near(until) || std::ranges::any_of(state.stations, amiss)) {
    return 0;
  }
  thread_local DemandIndex demand;  // keeps its memory from one jump to the next
  const Passes passes = Jump(state, demand).run(most, until);
  catch_up_on_events(state);
  return passes;
}

}  // namespace fddisim::drrn
