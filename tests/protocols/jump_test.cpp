#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/jump/demand.hpp"
#include "protocols/drrn/model/running_ring.hpp"
#include "protocols/polling/model/event_ring.hpp"
#include "protocols/timed_token/model/mac_ring.hpp"
#include "sim/renewals.hpp"
#include "support/random_macs.hpp"
#include "support/random_rings.hpp"
#include "support/traces.hpp"

// A ring that is watched makes every pass and every hop of a claim. One that is not jumps, and
// computes its claims. The two must not differ.

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

const Observer watcher = [](const RingEvent&) {};
constexpr std::uint64_t twin_seeds = sanitized ? 25 : 300;

/// Two copies of a ring, of which the second steps.
template <class R>
class Twins {
 public:
  Twins(const R& ring, const Columns& columns)
      : rings_{ring, ring}, tallies_{Tally(columns.count(), 1), Tally(columns.count(), 1)} {
    rings_[1].watch(&watcher);
  }

  template <class Act>
  void both(const Act& act) {
    for (std::size_t twin = 0; twin < 2; ++twin) {
      act(rings_[twin], TallyRow(tallies_[twin], 0));
    }
  }

  /// In stretches of any length, with a forced loss before one in `forcing`.
  void advance(int stretches, int longest, int forcing, Random& random) {
    for (; stretches > 0; --stretches) {
      const Passes passes = 1 + random.below(random.below(2) == 0 ? 12 : longest);
      const bool lose = forcing > 0 && random.below(forcing) == 0;
      const Probability rarity = random.chance();
      both([&](R& ring, TallyRow row) {
        if (lose) {
          ring.lose_token(rarity);
        }
        ring.advance(passes, row);
      });
      require_same();
    }
  }

  /// As splitting does: by the clock, with new futures and forced losses.
  void run(int stretches, Ticks longest, Random& random) {
    for (; stretches > 0; --stretches) {
      const Ticks span = nearest_tick(longest * std::pow(random.uniform(), 3));
      const Passes most = 1 + random.below(random.below(3) == 0 ? 30 : 100'000);
      const StreamKey future(random());
      std::vector<std::array<std::int64_t, 5>> seen;
      both([&](R& ring, TallyRow row) {
        const RunLength progress = ring.run(span, most, row, nullptr);
        const TokenPlace token = ring.token();
        const Ticks allowed = ring.allowance(0, 0, token.due).time;
        seen.push_back({progress.passes, progress.time.count(), token.station, token.due.count(),
                        token.recovering ? 0 : allowed.count()});
        if (progress.passes == most) {
          ring.lose_token(Probability(0.5));
        } else if (future.hash() % 4 == 0) {
          ring.redraw_future(future);
        }
      });
      REQUIRE(seen[0] == seen[1]);
    }
    // A computed claim counts its expiries ahead, so tallies agree only at the end of a pass.
    both([](R& ring, TallyRow row) { ring.run(10s, 1, row, nullptr); });
    require_same_tallies();
  }

  [[nodiscard]] double total(Column column) const { return tallies_[0][column][0]; }

 private:
  void require_same() const {
    REQUIRE(rings_[0].now() == rings_[1].now());
    require_same_tallies();
  }

  void require_same_tallies() const {
    Column column = 0;
    while (column < tallies_[0].columns() && total(column) == tallies_[1][column][0]) {
      ++column;
    }
    REQUIRE_MESSAGE(column == tallies_[0].columns(), total(column), " and ",
                    tallies_[1][column][0]);
    REQUIRE(tallies_[0].peaks.rotation == tallies_[1].peaks.rotation);
    REQUIRE(tallies_[0].peaks.access_delay == tallies_[1].peaks.access_delay);
    REQUIRE(tallies_[0].peaks.outage == tallies_[1].peaks.outage);
  }

  std::array<R, 2> rings_;
  std::array<Tally, 2> tallies_;
};

/// Most rings of a random draw are too busy to jump far.
void lighten(std::vector<Flow>& flows, int factor) {
  for (Flow& flow : flows) {
    for (Source& source : flow.sources) {
      source.gap = source.saturated ? Distribution::exponential(3ms) : source.gap.times(factor);
      source.saturated = false;
    }
  }
}

TEST_CASE("the next stop of the token is the one that a search of every pass finds") {
  Random random{StreamKey(1)};
  for (int round = 0; round < 300; ++round) {
    const int size = 1 + random.below(round % 2 == 0 ? 8 : 200);
    std::vector<int> stations(size);
    std::vector<Ticks> hops;
    std::vector<Ticks> wants;
    for (int place = 0; place < size; ++place) {
      hops.emplace_back(1ns * (1 + random.below(900)));
      wants.emplace_back(1us * random.below(40 * size) + Ticks{512});
    }
    const Lap lap(stations, hops);
    DemandIndex demand;
    demand.reset(size, [&](int place) { return wants[place]; });
    Lap::Visit start{random.below(size), Ticks{0}};
    for (int stop = 0; stop < 40; ++stop) {
      const Ticks until = start.time + 1us * random.below(8 * size);
      Lap::Visit slow = start;
      while (wants[slow.place] > slow.time && slow.time + hops[slow.place] <= until) {
        slow = {lap.next(slow.place), slow.time + hops[slow.place], slow.skipped + 1};
      }
      const Lap::Visit fast = demand.next_stop(lap, start, 1'000'000, until);
      REQUIRE(std::tie(fast.place, fast.time, fast.skipped) ==
              std::tie(slow.place, slow.time, slow.skipped));
      if (wants[fast.place] <= fast.time) {
        wants[fast.place] += 1us * random.below(40 * size);
      }
      demand.update(fast.place, wants[fast.place]);
      start = {lap.next(fast.place), fast.time + hops[fast.place] + 1us * random.below(5)};
    }
  }
}

TEST_CASE("jumping and stepping agree to the tick on polling rings") {
  std::uint64_t jumping = 0;
  for (std::uint64_t seed = 0; seed < twin_seeds; ++seed) {
    CAPTURE(seed);
    Random random{StreamKey(seed)};
    PollingRing ring = random_ring(seed);
    ring.switchover = Distribution::constant(Ticks{1 + random.below(3'000'000)} + 300ns);
    lighten(ring.flows, 1 + random.below(8));
    const PollingLayout layout(ring);
    jumping += layout.jumps ? 1 : 0;
    const EventRing start(layout, StreamKey(seed), Losses::random);
    Twins(start, layout.columns).advance(40, 2000, 5, random);
    Twins(EventRing(layout, StreamKey(seed), Losses::forced_only), layout.columns)
        .run(100, 1ms, random);
  }
  CHECK(jumping > twin_seeds * 3 / 4);
}

TimedTokenRing mac_for_twins(std::uint64_t seed, Random& random) {
  TimedTokenRing ring = random_mac(seed);
  if (seed % 4 != 0) {
    lighten(ring.flows, 1 + random.below(3));
  }
  if (seed % 3 == 0) {
    // Many stations close together, so that claims overtake each other in fragments.
    for (int more = random.below(70); more > 0; --more) {
      const int size = ring.size();
      const std::uint64_t address =
          20'000 + (seed % 2 == 0 ? -size : 100 * random.below(99) + size);
      ring.stations.push_back({4ms, address, 0us, 600ns + 7ns * random.below(600)});
    }
  }
  if (seed % 7 == 0) {
    ring.tvx = 9ms;  // TRT runs out first
  }
  return ring;
}

TEST_CASE("jumping and stepping agree to the tick on timed-token rings with scripted faults") {
  for (std::uint64_t seed = 0; seed < twin_seeds; ++seed) {
    CAPTURE(seed);
    Random random{StreamKey(seed)};
    TimedTokenRing ring = mac_for_twins(seed, random);
    ring.faults.script = random_script(ring.size(), random);
    for (ScriptedFault& fault : ring.faults.script) {
      fault.at = *fault.at * (1 + random.below(12));
    }
    const MacLayout layout(ring);
    Twins(MacRing(layout, StreamKey(seed), Losses::random, Start::at_zero), layout.columns)
        .advance(40, 2000, 4, random);
  }
}

TEST_CASE("a computed claim ends as one that goes hop by hop whatever faults strike at random") {
  double claims = 0;
  for (std::uint64_t seed = 0; seed < twin_seeds; ++seed) {
    CAPTURE(seed);
    Random random{StreamKey(seed)};
    TimedTokenRing ring = mac_for_twins(seed, random);
    ring.faults.token_loss = Probability(seed % 2 == 0 ? 1e-3 : 0.2 / ring.size());
    if (seed % 5 == 0) {
      ring.faults.holder_death = Probability(1e-4);
      ring.faults.downtime = 1ms;
      ring.faults.frame_error = Probability(0.01);
      ring.faults.claim_error = Probability(1e-3);
    }
    const MacLayout layout(ring);
    Twins twins(MacRing(layout, StreamKey(seed), Losses::random), layout.columns);
    twins.advance(20, 1000, 0, random);
    claims += twins.total(layout.column(Counter::claims_won));
    Twins(MacRing(layout, StreamKey(seed), Losses::forced_only), layout.columns)
        .run(60, 5ms, random);
  }
  CHECK(claims > 10 * twin_seeds);
}

TEST_CASE("jumping and stepping agree to the tick on dual rings whose parts fail") {
  for (std::uint64_t seed = 0; seed < twin_seeds / 3; ++seed) {
    CAPTURE(seed);
    Random random{StreamKey(seed)};
    TimedTokenRing ring = timed(point_of({}, fmt::format(R"(
ring: {{stations: {}, fibre: 20 km, bypass: {}}}
network: {{topology: dual-ring}}
traffic: {{load: 0.1, frame: 900 byte}}
)",
                                                         3 + random.below(9), seed % 2 == 0)));
    ring.faults.script = random_failures(*ring.plant->hardware, random);
    const MacLayout layout(ring);
    Twins(MacRing(layout, StreamKey(seed), Losses::random, Start::at_zero), layout.columns)
        .advance(60, 2000, 6, random);
  }
}

DrrnRing drrn_for_twins(Random& random) {
  const int modules = 2 + random.below(5);
  const std::string yaml = fmt::format(R"(
ring: {{protocol: drrn, stations: {}, fibre: 3 km, skew: {} ns, forwarding: {}}}
network: {{topology: drrn, modules: {}}}
traffic:
  - {{name: data, load: {}, frame: {{uniform: [60 byte, 900 byte]}}, deadline: 200 us}}
  - {{name: pulse, stations: 1, period: 1 ms, frame: 80 byte, buffer: 2, message: 3}}
)",
                                       modules + random.below(14), 40 * random.below(4),
                                       random.below(3) == 0 ? "store-and-forward" : "cut-through",
                                       modules, 0.002 * (1 + random.below(20)));
  return description<DrrnModel>(point_of({}, yaml).ring);
}

TEST_CASE("jumping and stepping agree to the tick on DRRNs") {
  using Kind = ScriptedFault::Kind;
  for (std::uint64_t seed = 0; seed < twin_seeds; ++seed) {
    CAPTURE(seed);
    Random random{StreamKey(seed)};
    DrrnRing ring = drrn_for_twins(random);
    ring.faults.script = random_failures(*ring.hardware, random);
    for (ScriptedFault& fault : ring.faults.script) {
      const std::array kinds{Kind::failure,         Kind::failure,      Kind::failure,
                             Kind::duplicate_token, Kind::holder_death, drrn::late_copy,
                             drrn::shortcut,        Kind::claim};
      fault = {kinds[random.below(kinds.size())], *fault.at / 20,   0,
               random.below(ring.size()),         fault.lasts / 10, fault.part};
    }
    ring.faults.token_loss = ring.faults.frame_error = Probability(seed % 2 == 0 ? 0 : 3e-4);
    const drrn::Layout layout(ring);
    Twins(RunningDrrn(layout, StreamKey(seed), Losses::random, Start::at_zero), layout.columns)
        .advance(25, 1200, 8, random);
    Twins(RunningDrrn(layout, StreamKey(seed), Losses::forced_only), layout.columns)
        .run(25, 2ms, random);
  }
}

TEST_CASE("many draws at once have the mean and the variance of their sum") {
  const Distribution steps = Distribution::histogram({{1us, 1us, 5}, {2us, 2us, 2}, {9us, 9us, 1}});
  for (const Distribution& time : {Distribution::exponential(2us), steps}) {
    REQUIRE(has_known_sums(time));
    Random random{StreamKey(1)};
    constexpr std::int64_t draws = 1000;
    constexpr int sums = 20'000;
    const double spread = std::sqrt(draws * time.variance());
    double total = 0;
    double squares = 0;
    std::int64_t at_once = 0;
    for (int sum = 0; sum < sums; ++sum) {
      Renewals all = draw_renewals(time, 1us * (1000 + random.below(2000)), draws, random);
      const Renewals more = draw_renewals(time, 1s, draws - all.count, random);
      all = {all.count + more.count, all.sum + more.sum};
      for (at_once += all.count; all.count < draws; ++all.count) {
        all.sum += time.draw(random);
      }
      const double deviation = in_seconds(all.sum - draws * time.mean()) / spread;
      total += deviation;
      squares += deviation * deviation;
    }
    CHECK(at_once > draws * sums * 9 / 10);
    CHECK(std::abs(total) < 4 * std::sqrt(sums));
    CHECK(std::abs(squares - sums) < 4 * std::sqrt(2 * sums));
  }
  CHECK_FALSE(has_known_sums(Distribution::uniform(1us, 2us)));
}

TEST_CASE("a light ring with random switch-overs and losses gives the vector engine's figures") {
  for (const std::string switchover :
       {"{exponential: 1 us}", "{histogram: {0.2 us: 3, 1 us: 1}}"}) {
    CAPTURE(switchover);
    const Overrides light = {"ring.stations=4",         "ring.switchover=" + switchover,
                             "traffic.load=0.02",       "deadline=20 us",
                             "estimator.method=direct", "estimator.passes=5e7",
                             "faults.recovery=100 us",  "faults.token_loss=2e-4"};
    const Outcome jumped = outcome_of(light + Overrides{"estimator.engine=event"});
    const Outcome stepped = outcome_of(light + Overrides{"estimator.engine=vector"});
    check_agrees(miss_of(jumped), miss_of(stepped));
    check_agrees(jumped.mean_wait.estimate, stepped.mean_wait.estimate);
    check_agrees(jumped.rotation, stepped.rotation);
  }
}

TEST_CASE("a ring that is idle for weeks on end is answered with each protocol") {
  for (const std::string ring : {"ring: {stations: 4, switchover: 1 us}",
                                 "ring: {stations: 4, switchover: {exponential: 1 us}}",
                                 "ring: {protocol: timed-token, stations: 4, fibre: 100 m}",
                                 "ring: {protocol: drrn, stations: 4, fibre: 100 m}\n"
                                 "network: {topology: drrn, modules: 2}"}) {
    CAPTURE(ring);
    // A message comes every four hours.
    // A frame takes 320 us, and a little more with its token, so the last four of ten are late.
    const std::string idle = ring + R"(
traffic: {stations: 1, load: 2e-7, message: 10, frame: 4000 byte}
deadline: 1.9 ms
)";
    const Outcome outcome = outcome_of({"estimator.max_time=1 h"}, idle);
    CHECK(outcome.engine == Engine::event);
    CHECK(outcome.passes > 100'000'000'000);
    CHECK(miss_of(outcome).value == near(0.4, 0.01));
    // Years pass, in which the clock starts again from 0 many times.
    const Outcome years = outcome_of({"estimator.method=direct", "estimator.passes=1e15"}, idle);
    CHECK(miss_of(years).value == near(0.4, 0.01));
    CHECK(years.rotation.value == near(outcome.rotation.value, 1e-4));
  }
}

TEST_CASE("the engine that is faster for a ring is chosen") {
  CHECK(point_of({}).ring->engine_for(Engine::automatic) == Engine::vector);
  const RingPtr light = point_of({"traffic.load=0.001"}).ring;
  CHECK(light->engine_for(Engine::automatic) == Engine::event);
  CHECK(light->engine_for(Engine::vector) == Engine::vector);
}

}  // namespace
}  // namespace fddisim::test
