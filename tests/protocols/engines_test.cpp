#include <algorithm>
#include <cmath>
#include <numeric>

#include "protocols/polling/model/event_ring.hpp"
#include "protocols/polling/vector/vector_rings.hpp"
#include "sim/vector/instruction_set.hpp"
#include "support/brute_force.hpp"
#include "support/random_rings.hpp"
#include "support/study.hpp"

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

Outcome run_directly(const PollingRing& ring, Engine engine, Passes passes) {
  Point point;
  point.ring = model_of(ring);
  point.flows_apart = true;
  point.settings = {.method = Method::direct, .engine = engine, .max_time = 1h, .passes = passes};
  Outcome outcome = result_of(point).outcome.value();
  CHECK(outcome.engine == engine);
  CHECK(outcome.checks.size() >= 2);
  CHECK(std::ranges::all_of(outcome.checks, &Check::agrees));
  return outcome;
}

/// A deadline may happen to be one that a flow hardly ever misses, or hardly ever meets.
void check_shares_agree(const Estimate& one, const Estimate& other) {
  if (std::max(one.value, other.value) > 0.02 && std::min(one.value, other.value) < 0.98) {
    check_agrees(one, other);
  }
}

/// Both engines, ready to run one ring.
struct Engines {
  explicit Engines(const PollingRing& ring) : layout(ring), plan(layout) {}

  [[nodiscard]] std::vector<Rings> blocks(Losses losses) const {
    std::vector<Rings> both;
    both.push_back(Rings::of(SideBySide<EventRing>(layout, StreamKey(1), losses)));
    both.push_back(Rings::of(VectorRings(plan, StreamKey(1), losses)));
    return both;
  }

  template <class Block>
  Tally advance(Block& rings, Passes passes) const {
    Tally tally(layout.columns.count(), rings.size());
    rings.advance(std::vector(rings.size(), passes), tally);
    return tally;
  }

  PollingLayout layout;
  LanePlan plan;
};

double total(const Tally& tally, Column column) {
  return std::accumulate(tally[column].begin(), tally[column].end(), 0.0);
}

void check_every_ring(const Tally& tally, Column column, double expected) {
  CHECK(std::ranges::min(tally[column]) == near(expected, 1e-6));
  CHECK(std::ranges::max(tally[column]) == near(expected, 1e-6));
}

TEST_CASE("the engines agree on random rings on every instruction set") {
  for (std::uint64_t seed = 0; seed < (sanitized ? 4 : 24); ++seed) {
    CAPTURE(seed);
    const PollingRing ring = random_ring(seed);
    const Outcome reference = run_directly(ring, Engine::event, 4'000'000);
    for (const std::string& set : instruction_sets()) {
      CAPTURE(set);
      use_instruction_set(set);
      const Outcome outcome = run_directly(ring, Engine::vector, 2'000'000);
      check_agrees(outcome.rotation, reference.rotation);
      for (std::size_t flow = 0; flow < ring.flows.size(); ++flow) {
        check_agrees(outcome.flows[flow].mean_wait, reference.flows[flow].mean_wait);
        check_agrees(outcome.flows[flow].frames_per_second,
                     reference.flows[flow].frames_per_second);
      }
      for (std::size_t miss = 0; miss < outcome.misses.size(); ++miss) {
        check_shares_agree(outcome.misses[miss].finding.estimate,
                           reference.misses[miss].finding.estimate);
      }
    }
  }
  use_instruction_set(instruction_sets().front());
}

TEST_CASE("the event engine agrees with brute force on random rings") {
  for (std::uint64_t seed = 120; seed < (sanitized ? 123 : 136); ++seed) {
    CAPTURE(seed);
    const PollingRing ring = random_ring(seed);
    const Outcome outcome = run_directly(ring, Engine::event, 1'000'000);
    const std::vector<BruteForceFlow> naive = brute_force(ring, 60, 3000);
    for (std::size_t flow = 0; flow < naive.size(); ++flow) {
      check_agrees(outcome.flows[flow].mean_wait, naive[flow].mean_wait);
      check_shares_agree(outcome.misses[2 + 2 * flow].finding.estimate, naive[flow].miss);
    }
  }
}

TEST_CASE("the published ring gives its reference on both engines and every instruction set") {
  const Overrides run = {"estimator.method=direct", "estimator.passes=1e7",
                         "faults.token_loss=1e-3"};
  const KnownMiss& known = known_misses[0];
  check_agrees(miss_of(outcome_of(run + Overrides{"estimator.engine=event"})), known.miss);
  for (const std::string& set : instruction_sets()) {
    CAPTURE(set);
    use_instruction_set(set);
    const Outcome outcome = outcome_of(run);
    CHECK(outcome.engine == Engine::vector);
    check_agrees(miss_of(outcome), known.miss);
  }
  use_instruction_set(instruction_sets().front());
}

TEST_CASE("instruction sets with fused multiply-add give the very same tallies") {
  for (const PollingRing& ring : {polling(point_of({})), random_ring(1), random_ring(2)}) {
    const Engines engines(ring);
    std::vector<std::vector<double>> totals;
    for (const std::string& set : instruction_sets()) {
      use_instruction_set(set);
      VectorRings rings(engines.plan, StreamKey(1), Losses::random);
      const Tally tally = engines.advance(rings, 5000);
      std::vector<double> own;
      own.reserve(tally.columns());
      for (Column column = 0; column < tally.columns(); ++column) {
        own.push_back(total(tally, column));
      }
      CHECK(own[Columns::passes] == 5000 * lane_count);
      if (set != "sse4" && set != "plain") {
        totals.push_back(own);
        CHECK(totals.back() == totals.front());
      }
    }
  }
  use_instruction_set(instruction_sets().front());
}

TEST_CASE("a saturated ring runs exactly as on paper through a forced loss") {
  // A rotation is 4 x (2 x 10 + 1) = 84 us. The first frame of a visit waits 64 us, the second
  // none.
  const Engines engines(polling(point_of({}, R"(
ring: {stations: 4, switchover: 1 us, service: 2-limited}
traffic: {saturated: true, frame: 1000 bit}
deadline: [63.999 us, 64 us, 563.999 us, 564 us]
faults: {recovery: 500 us, return: next})")));
  const Columns& columns = engines.layout.columns;
  for (Rings& rings : engines.blocks(Losses::forced_only)) {
    engines.advance(rings, 4);
    for (std::size_t ring = 0; ring < rings.size(); ++ring) {
      rings.lose_token(ring, Probability(0.5));
    }
    const Tally tally = engines.advance(rings, 12);
    check_every_ring(tally, Columns::time, (3 * 84 + 500) * 1e-6);
    check_every_ring(tally, Columns::busy, 240e-6);
    check_every_ring(tally, columns.frames(0), 24);
    check_every_ring(tally, columns.wait(0), (12 * 64 + 4 * 500) * 1e-6);
    check_every_ring(tally, columns.misses(0, 0), 12);
    check_every_ring(tally, columns.misses(0, 1), 4);
    check_every_ring(tally, columns.misses(0, 2), 4);
    CHECK(total(tally, columns.misses(0, 3)) == 0);
  }
}

TEST_CASE("each ring of a block makes its own number of passes") {
  const Engines engines(
      polling(point_of({"faults.token_loss=0.05", "faults.recovery=1 us", "traffic.load=0.1"})));
  for (Rings& rings : engines.blocks(Losses::random)) {
    std::vector<Passes> passes(rings.size());
    std::iota(passes.begin(), passes.end(), 0);
    Tally tally(engines.layout.columns.count(), rings.size());
    rings.advance(passes, tally);
    for (std::size_t ring = 0; ring < rings.size(); ++ring) {
      // What is left after frames and switch-overs is a whole number of outages.
      const auto own = static_cast<double>(passes[ring]);
      const double lost_us =
          (tally[Columns::time][ring] - tally[Columns::busy][ring]) * 1e6 - 4.22 * own;
      CHECK(tally[Columns::passes][ring] == own);
      CHECK(std::abs(lost_us - std::round(lost_us)) < 1e-6);
      CHECK(std::round(lost_us) == std::clamp(std::round(lost_us), 0.0, own));
    }
  }
}

TEST_CASE("times that do not fit 32 bits take wide lanes and stay right") {
  // At this rate a frame is no whole number of nanoseconds.
  const Overrides odd_rate = {"ring.rate=155.52 Mbit/s", "deadline=null", "faults=null",
                              "estimator.precision=0.003"};
  CHECK(Engines(polling(point_of({}))).plan.narrow);
  CHECK_FALSE(Engines(polling(point_of(odd_rate))).plan.narrow);
  const Check wait = outcome_of(odd_rate).checks.at(2);
  CHECK(wait.name == "mean wait");
  CHECK(wait.simulated == near(wait.expected, 0.008));
}

TEST_CASE("a backlog that outgrows 32 bits moves to wide lanes without a jump") {
  // Frames come every 10 us and leave every 20 us, so the nth waits 10 n us longer than the first.
  const Engines engines(polling(point_of({}, R"(
ring: {stations: 1, switchover: 10 us}
traffic: {period: 10 us, frame: 1000 bit})")));
  VectorRings rings(engines.plan, StreamKey(1), Losses::forced_only);
  engines.advance(rings, 1000);
  REQUIRE_FALSE(rings.wide());
  const Tally early = engines.advance(rings, 1);
  const Tally between = engines.advance(rings, 100'000);
  const Tally late = engines.advance(rings, 1);
  REQUIRE(rings.wide());
  check_every_ring(between, Columns::time, 2.0);
  const Column wait = engines.layout.columns.wait(0);
  for (std::size_t ring = 0; ring < lane_count; ++ring) {
    CHECK(late[wait][ring] - early[wait][ring] == near(100'001 * 10e-6, 1e-8));
  }
}

TEST_CASE("rings run on past the range of their clocks") {
  // 4000 passes of an hour are 167 days.
  const Engines engines(polling(point_of({}, R"(
ring: {stations: 2, switchover: 0.5 h, rate: 1 bit/s}
traffic: {saturated: true, frame: 1800 bit})")));
  for (Rings& rings : engines.blocks(Losses::forced_only)) {
    engines.advance(rings, 2);
    const Tally tally = engines.advance(rings, 4000);
    check_every_ring(tally, Columns::time, 4000 * 3600.0);
    check_every_ring(tally, engines.layout.columns.wait(0), 4000 * 5400.0);
  }
}

TEST_CASE("a clone shares its original's past and not its future") {
  const Engines engines(polling(point_of({"traffic.load=0.8"})));
  for (Rings& rings : engines.blocks(Losses::forced_only)) {
    engines.advance(rings, 1000);
    for (std::size_t ring = 1; ring < rings.size(); ++ring) {
      rings.clone(ring, rings, 0);
    }
    // The next station's oldest frame, if it has one, is the same in all.
    const Tally first = engines.advance(rings, 1);
    for (const Column column : {Columns::busy, engines.layout.columns.wait(0)}) {
      CHECK(std::ranges::min(first[column]) == std::ranges::max(first[column]));
    }
    const Tally tally = engines.advance(rings, 20);
    const std::span<const double> waits = tally[engines.layout.columns.wait(0)];
    CHECK(std::ranges::count(waits, waits[0]) < 4);
  }
}

}  // namespace
}  // namespace fddisim::test
