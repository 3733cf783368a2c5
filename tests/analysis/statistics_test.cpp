#include <array>
#include <cmath>
#include <numeric>

#include "analysis/estimators/injection_gain.hpp"
#include "analysis/statistics/episodes.hpp"
#include "analysis/statistics/linear_system.hpp"
#include "analysis/statistics/ratio.hpp"
#include "sim/tail_sampler.hpp"
#include "support/study.hpp"

namespace fddisim::test {
namespace {

const std::array<Measure, 1> share = {Measure{{0}, {1}, true}};
constexpr Probability ninety{0.9};

/// Rings of 1000 frames in which each frame starts a burst of misses with the given chance.
Sample bursty_sample(int rings, double chance, int burst, Random& random) {
  Tally tally(2, rings);
  const Geometric gap{Probability(chance)};
  for (int ring = 0; ring < rings; ++ring) {
    tally[1][ring] = 1000;
    for (std::int64_t frame = gap.draw(random); frame <= 1000; frame += gap.draw(random)) {
      tally[0][ring] += burst;
    }
  }
  Sample sample;
  sample.add_rings(tally, 1, share);
  return sample;
}

Estimate estimate_of(const std::vector<Stratum>& strata) {
  return estimate_ratio(strata, 0, share[0], ninety).estimate;
}

TEST_CASE("moments are those of the textbook and merge without loss") {
  const std::vector<double> x = {1e9 + 1, 1e9 + 2, 1e9 + 4, 1e9 + 9};
  const std::vector<double> y = {2, 2, 6, 10};
  Moments merged = Moments::of(std::span(x).first(1), std::span(y).first(1));
  merged += Moments::of(std::span(x).last(3), std::span(y).last(3));
  for (const Moments& moments : {Moments::of(x, y), merged}) {
    CHECK(moments.mean_y == 5);
    CHECK(moments.residual_variance(0) == near(38.0 / 3, 1e-7));
    CHECK(moments.residual_variance(0.5) == near(3, 1e-6));  // of 0, 1, 1 and 4
  }
}

TEST_CASE("with many hits the interval is the normal one") {
  Random random{StreamKey(1)};
  const Sample sample = bursty_sample(4000, 0.01, 1, random);
  const Estimate estimate = estimate_of({{&sample, 1}});
  const double binomial_error = std::sqrt(0.01 * 0.99 / 4e6);
  check_agrees(estimate, 0.01);
  CHECK(estimate.standard_error == near(binomial_error, 0.05));
  CHECK(estimate.high - estimate.value == near(1.645 * estimate.standard_error, 0.01));
  CHECK(estimate.value - estimate.low == near(1.645 * estimate.standard_error, 0.01));
}

TEST_CASE("a sample without hits gives an upper bound that allows for bursts") {
  Random random{StreamKey(1)};
  const Sample sample = bursty_sample(1000, 0, 1, random);
  const Estimate estimate = estimate_of({{&sample, 1, 5}});
  CHECK(estimate.value == 0);
  CHECK(estimate.low == 0);
  CHECK(estimate.high == near(5 * 1.645 * 1.645 / 1e6, 0.01));
  CHECK(std::isinf(estimate.relative_width()));
}

TEST_CASE("a burst that may have been missed does not raise the lower limit") {
  Random random{StreamKey(1)};
  const Sample sample = bursty_sample(1000, 2e-5, 1, random);
  const Estimate modest = estimate_of({{&sample, 1, 1}});
  const Estimate wary = estimate_of({{&sample, 1, 1000}});
  CHECK(wary.high > 10 * modest.high);
  CHECK(wary.low == near(modest.low, 0.01));
}

TEST_CASE("intervals cover when the heavier stratum has only a few bursts") {
  Random random{StreamKey(2)};
  constexpr int trials = 1000;
  for (const double expected_bursts : {0.5, 2.0, 8.0}) {
    const double rare = expected_bursts / 50'000;
    const double truth = 0.01 * 0.002 + 0.99 * 3 * rare;
    int covered = 0;
    for (int trial = 0; trial < trials; ++trial) {
      const Sample light = bursty_sample(50, 0.002, 1, random);
      const Sample heavy = bursty_sample(50, rare, 3, random);
      const Estimate estimate = estimate_of({{&light, 0.01, 1}, {&heavy, 0.99, 3}});
      covered += estimate.low <= truth && truth <= estimate.high ? 1 : 0;
    }
    CHECK(covered >= 0.87 * trials);
    CHECK(covered < trials);
  }
}

TEST_CASE("correlated batches widen the interval and independent ones are its floor") {
  // Each ring repeats its one batch ten times, which adds no information.
  Tally batch(2, 100);
  for (std::size_t ring = 0; ring < 100; ++ring) {
    batch[0][ring] = static_cast<double>(ring % 2);
    batch[1][ring] = 1;
  }
  Sample repeated;
  Tally totals(2, 100);
  for (int time = 0; time < 10; ++time) {
    repeated.add_batch(batch, share);
    totals += batch;
  }
  repeated.add_rings(totals, 10, share);
  CHECK(repeated.spread(0, 0.5).variance == near(0.25 / 99));
  CHECK(repeated.spread(0, 0.5).degrees_of_freedom == near(99));

  Sample level;
  level.add_batch(batch, share);
  Tally equal(2, 50);
  std::ranges::fill(equal[0], 1);
  std::ranges::fill(equal[1], 2);
  level.add_rings(equal, 2, share);
  CHECK(level.spread(0, 0.5).variance == near(0.25 / 99));
}

TEST_CASE("the published gain matches a worked example") {
  // Standard deviations of 3 and 1, means of 2 and 0, one frame a batch, and a weight of 0.1.
  const Gain gain =
      injection_gain({101, 2, 1, 900, 0, 0}, {101, 0, 1, 100, 0, 0}, 0.1, Probability(0.9));
  const double direct_variance = 0.1 * 9 + 0.9 * 1 + 0.1 * 0.9 * 4;
  CHECK(gain.optimal_allocation == near(0.25));
  CHECK(gain.optimal_speedup == near(direct_variance / 1.44));
  CHECK(gain.speedup == near(direct_variance / (0.09 / 0.5 + 0.81 / 0.5)));
}

TEST_CASE("episodes account for every pass and every loss") {
  const EpisodeLaw law(Probability(2e-3), 300);
  Random random{StreamKey(3)};
  double mean_gap = 0;
  for (int draw = 0; draw < 100000; ++draw) {
    mean_gap += static_cast<double>(law.draw_gap(random)) / 100000;
  }
  double passes = law.rate(0, false);
  double losses = 0;
  for (int count = 1; count < 100; ++count) {
    passes += law.rate(count, false) * (300 + (count - 1) * mean_gap);
    losses += law.rate(count, false) * count;
  }
  CHECK(passes == near(1, 0.001));  // four standard errors of the mean gap
  CHECK(losses == near(2e-3));
  CHECK(law.rate(3, true) == near(law.rate(3, false) + law.rate(4, true)));
}

TEST_CASE("likelihood ratios turn one law's episodes into another's") {
  const EpisodeLaw drawn(Probability(2e-3), 300);
  const EpisodeLaw wanted(Probability(1e-4), 300);
  double sum = 0;
  for (Passes gap = 1; gap <= 300; ++gap) {
    const double chance = 2e-3 * std::pow(1 - 2e-3, gap - 1) / drawn.recurrence();
    sum += chance * wanted.likelihood_ratio(drawn, {2, gap, 300});
  }
  CHECK(sum * drawn.rate(2, false) == near(wanted.rate(2, false)));
  CHECK(wanted.likelihood_ratio(drawn, {}) == near(wanted.rate(0, false) / drawn.rate(0, false)));
}

TEST_CASE("weighted draws of rarity are uniform down to the last") {
  const TailSampler sampler(1e-9);
  Random random{StreamKey(5)};
  for (const double below : {1.0, 1e-4, 1e-9, 2e-10}) {
    std::vector<double> weights(100000);
    for (double& weight : weights) {
      const TailSampler::Draw draw = sampler.draw(random);
      weight = draw.rarity.value() <= below ? draw.weight : 0;
    }
    const Moments moments = Moments::of(weights, weights);
    check_agrees({.value = moments.mean_x, .standard_error = std::sqrt(moments.xx) / moments.count},
                 below);
  }
}

TEST_CASE("a linear system is solved or refused") {
  LinearSystem system(3);
  const std::array<std::array<double, 3>, 3> rows = {{{4, -1, 0}, {-1, 4, -2}, {0, -1, 3}}};
  for (std::size_t row = 0; row < 3; ++row) {
    for (std::size_t column = 0; column < 3; ++column) {
      system.left(row, column) = rows.at(row).at(column);
      system.right[row] += rows.at(row).at(column) * static_cast<double>(column + 1);
    }
  }
  REQUIRE(system.solve());
  for (std::size_t row = 0; row < 3; ++row) {
    CHECK(system.right[row] == near(static_cast<double>(row + 1)));
  }
  CHECK_FALSE(LinearSystem(2).solve());
}

}  // namespace
}  // namespace fddisim::test
