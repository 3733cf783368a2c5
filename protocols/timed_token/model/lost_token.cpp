#include "protocols/timed_token/model/lost_token.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "protocols/timed_token/model/bidding.hpp"
#include "protocols/timed_token/model/jump.hpp"
#include "protocols/timed_token/model/token.hpp"

namespace fddisim::mac {
namespace {

/// After this many claims per station without a token, claims are simulated event by event, which
/// notices when the ring has collapsed.
constexpr std::int64_t most_computed_claims = 100;

/// When each station's timers will run out if no token comes, in the order of the bidders.
struct Expiries {
  std::vector<Bidder> bidders;
  std::vector<Ticks> last_frames;
  /// Not 0 where TVX runs out first.
  std::vector<char> by_tvx;
  Ticks first;
  /// When the last frame, or the end of the last claim, has left the ring.
  Ticks ring_empty;
};

/// Scratch space that keeps its memory from one claim to the next.
[[gnu::noinline]] Expiries& expiries_of_this_thread() {
  thread_local Expiries expiries;
  return expiries;
}

/// Frames keep their order, so none matters that was sent before one that all stations read.
void add_frames_in_flight(const State& state, const Lap& lap, int winner, Expiries& found) {
  for (auto flight = state.in_flight.rbegin(); flight != state.in_flight.rend(); ++flight) {
    const int sender = state.route->at(flight->sender).position;
    found.ring_empty = std::max(found.ring_empty, flight->end + lap.length());
    for (int links = 1, index = lap.links(winner, sender); links <= flight->valid_for; ++links) {
      index = lap.next(index);
      Ticks& last = found.last_frames[static_cast<std::size_t>(index)];
      last = std::max(last, flight->end + lap.delay(sender, links));
    }
    if (flight->valid_for == lap.size()) {
      return;
    }
  }
}

void find_expiries(State& state, const Lap& lap, int winner, Expiries& found) {
  const auto size = static_cast<std::size_t>(lap.size());
  found.bidders.resize(size);
  found.by_tvx.resize(size);
  found.last_frames.assign(size, -clock_range);
  found.first = never;
  found.ring_empty = state.now;
  add_frames_in_flight(state, lap, winner, found);
  int place = winner;
  for (std::size_t index = 0; index < size; ++index, place = lap.next(place)) {
    const int station = lap.station(place);
    const Ticks last_frame = std::max(found.last_frames[index], state.at(station).last_frame);
    const Ticks tvx = tvx_due(state, station, last_frame);
    const Ticks expiry = std::min(tvx, trt_expiry(state, station));
    found.bidders[index] = {state.layout->ranks[static_cast<std::size_t>(station)],
                            expiry - lap.delay(winner, static_cast<int>(index))};
    found.by_tvx[index] = tvx == expiry ? 1 : 0;
    found.first = std::min(found.first, expiry);
    found.ring_empty = std::max(found.ring_empty, last_frame);
  }
}

int winning_place(const State& state, const Lap& lap) {
  const MacLayout& layout = *state.layout;
  if (state.route->serves(layout.winner)) {
    return state.route->at(layout.winner).position;
  }
  const auto rank = [&](int station) { return layout.ranks[static_cast<std::size_t>(station)]; };
  return state.route->at(std::ranges::max(lap.stations(), {}, rank)).position;
}

void count_expiries(State& state, const Expiries& found) {
  int expired = 0;
  int by_tvx = 0;
  for (std::size_t index = 0; index < found.bidders.size(); ++index) {
    expired += found.bidders[index].expired ? 1 : 0;
    by_tvx += found.bidders[index].expired ? found.by_tvx[index] : 0;
  }
  state.count(Counter::tvx_expiries, by_tvx);
  state.count(Counter::trt_expiries, expired - by_tvx);
  state.claims_without_token += expired;
}

/// Leaves each station as the end of the winner's claim will find it, just ahead of the new token.
void await_token(State& state, const Lap& lap, int winner, Ticks won) {
  const Ticks ttrt = state.layout->station(lap.station(winner)).t_req;
  for (int links = 1, place = lap.next(winner); links <= lap.size();
       ++links, place = lap.next(place)) {
    Station& own = state.at(lap.station(place));
    own.operational = false;
    own.negotiated = ttrt;
    own.last_frame = won + lap.delay(winner, links);
    state.timers_of(lap.station(place)).trt_due = own.last_frame + state.layout->ring.t_max;
  }
  state.unready = lap.size();
  state.uneasy_passes = state.layout->size + 1;
  state.restarting = true;
  state.loss_pending = false;
  state.in_flight.clear();
  state.alarm_owner.reset();
  state.schedule(won, {Event::Kind::claim_won, lap.station(winner)});
}

}  // namespace

void lose_passed_token(State& state) {
  state.passed.reset();
  state.draw_clean_claims();
  if (state.loops() != 1 || !(state.calm() || state.restarting)) {
    return forget_token(state);
  }
  --state.tokens;
  state.outage_since = state.outage_since.value_or(state.now);
  state.loss_pending = true;
}

void compute_claim(State& state) {
  const TimedTokenRing& ring = state.layout->ring;
  const Lap& lap = state.route->laps.front();
  const int winner = winning_place(state, lap);
  if (state.claims_without_token > most_computed_claims * lap.size() ||
      lap.length() >= std::min(ring.tvx, state.layout->station(lap.station(winner)).t_req)) {
    return;
  }
  stop_jumping(state);
  Expiries& found = expiries_of_this_thread();
  find_expiries(state, lap, winner, found);
  if (found.first <= found.ring_empty) {
    return;  // a claiming station may strip a frame
  }
  const std::optional<BiddingOutcome> outcome =
      settle_bids(found.bidders, {lap.length(), state.layout->claim_time, ring.tvx});
  if (!outcome || outcome->changes > state.clean_claims) {
    return;
  }
  const Ticks restored = outcome->won + lap.length();
  const auto interferes = [](const Event& event, Ticks /*due*/) {
    return event.kind != Event::Kind::alarm;
  };
  if (restored - found.first < ring.t_max && state.events.first_due(interferes) > restored) {
    count_expiries(state, found);
    await_token(state, lap, winner, outcome->won);
  }
}

}  // namespace fddisim::mac
