#include "sim/random.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>
#include <vector>

#include "sim/distribution.hpp"
#include "sim/vector/draw_pool.hpp"
#include "sim/vector/instruction_set.hpp"
#include "support/study.hpp"

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

Estimate mean_of(int count, const std::function<double()>& draw) {
  double sum = 0;
  double squares = 0;
  for (int index = 0; index < count; ++index) {
    const double value = draw();
    sum += value;
    squares += value * value;
  }
  const double mean = sum / count;
  return {.value = mean,
          .standard_error = std::sqrt(std::max(0.0, squares / count - mean * mean) / count)};
}

struct Shape {
  Distribution distribution;
  double mean_us;
  double second_moment_us2;
};

std::vector<Shape> shapes() {
  return {{Distribution::constant(3us), 3, 9},
          {Distribution::uniform(2us, 8us), 5, 28},
          {Distribution::exponential(4us), 4, 32},
          {Distribution::histogram({{1us, 1us, 6}, {2us, 8us, 2}, {9us, 9us, 0}}), 2, 7.75}};
}

TEST_CASE("the generator gives the first outputs of the reference xoshiro256++") {
  Random random(Random::State{1, 2, 3, 4});
  CHECK(random() == 41943041);
  CHECK(random() == 58720359);
  CHECK(random() == 3588806011781223);
  CHECK(random() == 3591011842654386);
}

TEST_CASE("stream keys differ for every path") {
  std::set<std::uint64_t> hashes;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    for (int point = 0; point < 20; ++point) {
      hashes.insert((StreamKey(seed) / point).hash());
      for (int unit = 0; unit < 20; ++unit) {
        hashes.insert((StreamKey(seed) / point / unit).hash());
      }
    }
  }
  CHECK(hashes.size() == 20 * 20 * 21);
}

TEST_CASE("gaps between losses have the right mean at any rarity") {
  Random random{StreamKey(1)};
  for (const double chance : {0.9, 1e-3, 1e-17}) {
    const Geometric gap{Probability(chance)};
    check_agrees(mean_of(20000, [&] { return static_cast<double>(gap.draw(random)); }), 1 / chance);
  }
  CHECK(Geometric(Probability{}).draw(random) == Geometric::never);
  CHECK(Geometric(Probability(1e-300)).draw(random) == Geometric::never);
  CHECK_THROWS(Probability(std::nan("")));
}

TEST_CASE("distributions know their moments and draw accordingly") {
  Random random{StreamKey(2)};
  for (const Shape& shape : shapes()) {
    const Distribution& time = shape.distribution;
    CHECK(time.mean() / 1us == near(shape.mean_us));
    CHECK(time.second_moment() * 1e12 == near(shape.second_moment_us2));
    check_agrees(mean_of(50000, [&] { return time.draw(random) / 1.0us; }), shape.mean_us);
    check_agrees(mean_of(50000, [&] { return std::pow(time.draw(random) / 1.0us, 2); }),
                 shape.second_moment_us2);
    check_agrees(
        mean_of(50000, [&] { return std::pow(time.exceeded_with(random.chance()) / 1.0us, 2); }),
        shape.second_moment_us2);
    // The inspection paradox.
    check_agrees(mean_of(50000, [&] { return time.draw_residual(random) / 1.0us; }),
                 shape.second_moment_us2 / (2 * shape.mean_us));
  }
}

TEST_CASE_TEMPLATE("pools draw their distribution on every instruction set", T, std::int32_t,
                   std::int64_t) {
  for (const std::string& set : instruction_sets()) {
    CAPTURE(set);
    use_instruction_set(set);
    REQUIRE(instruction_set_in_use() == set);
    for (const Shape& shape : shapes()) {
      DrawPool<T> pool(shape.distribution, LaneTick(1us, 1000), StreamKey(3), 8);
      check_agrees(mean_of(100000, [&] { return pool.take() / 1e3; }), shape.mean_us);
      check_agrees(mean_of(100000, [&] { return std::pow(pool.take() / 1e3, 2); }),
                   shape.second_moment_us2);
    }
  }
  use_instruction_set(instruction_sets().front());
}

TEST_CASE("bulk exponentials have the right tail from tiny gaps to beyond the redrawn part") {
  constexpr double mean = 1e6;
  BulkRandom random{StreamKey(4)};
  std::vector<std::int32_t> draws(1 << 16);
  double count = 0;
  double tiny = 0;
  std::vector<double> beyond(16);
  for (int round = 0; round < (sanitized ? 20 : 400); ++round) {
    random.fill_exponential(draws, mean, 40'000'000);
    count += static_cast<double>(draws.size());
    for (const std::int32_t* draw = draws.data(); draw != draws.data() + (1 << 16); ++draw) {
      tiny += *draw < 1000 ? 1 : 0;
      for (int means = 0; means < 16 && *draw >= means * mean; ++means) {
        beyond[means] += 1;
      }
    }
  }
  CHECK(beyond[0] == count);
  CHECK(std::abs(tiny - count * 0.999e-3) < 4 * std::sqrt(tiny));
  for (int means = 1; means < 16; ++means) {
    const double expected = count * std::exp(-means);
    CHECK(std::abs(beyond[means] - expected) < 4 * std::sqrt(expected) + 1);
  }
}

}  // namespace
}  // namespace fddisim::test
