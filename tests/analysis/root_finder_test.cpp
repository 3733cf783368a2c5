#include "analysis/run/root_finder.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <functional>
#include <random>

#include "support/study.hpp"

namespace fddisim::test {
namespace {

struct Searched {
  Found found;
  bool complete;
  int trials = 0;
};

/// Searches a known curve of log(misses / requirement), with the noise that each trial allows.
Searched search_curve(const Search& search, const std::function<double(double)>& excess,
                      int seed = 1) {
  std::mt19937 engine(seed);
  RootFinder finder(search, 0.1);
  Searched result{};
  for (auto next = finder.next(); next; next = finder.next(), ++result.trials) {
    REQUIRE(next->value >= search.least);
    REQUIRE(next->value <= search.most);
    const double width = 0.9 * next->rule.precision;
    const double seen = excess(next->value) + std::normal_distribution<>(0, width / 1.645)(engine);
    Estimate estimate{seen, seen - width, seen + width, 0};
    if (seen < -8) {
      estimate = {-HUGE_VAL, -HUGE_VAL, -4, 0};
    }
    const Estimate share{std::exp(estimate.value), std::exp(estimate.low), std::exp(estimate.high),
                         0};
    finder.add(*next, {estimate, verdict_of(widened(share, 1.6), Probability(1))});
  }
  result.complete = finder.conclude(result.found);
  return result;
}

Search range_of(double least, double most, bool largest, bool monotonic) {
  Search search;
  search.least = least;
  search.most = most;
  search.largest = largest;
  search.monotonic = monotonic;
  return search;
}

void check_covers(const Search& search, const std::function<double(double)>& excess, double root,
                  double most_trials, double widest) {
  constexpr int seeds = sanitized ? 30 : 300;
  int covered = 0;
  double trials = 0;
  double width = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    const Searched own = search_curve(search, excess, seed);
    REQUIRE(own.found.range == Found::Range::boundary);
    REQUIRE(own.complete);
    covered += own.found.value.low <= root && root <= own.found.value.high ? 1 : 0;
    trials += own.trials;
    width += own.found.value.relative_width();
  }
  CHECK(covered >= 0.86 * seeds);
  CHECK(trials / seeds < most_trials);
  CHECK(width / seeds < widest);
}

TEST_CASE("the search for a boundary covers the root of smooth curves, in a few trials") {
  SUBCASE("a load, with overload at the end of its range") {
    check_covers(
        range_of(0.05, 1.2, true, true),
        [](double load) { return load < 1 ? 20 - 20 * (1 - load) / load : HUGE_VAL; }, 0.5, 9,
        0.03);
  }
  SUBCASE("the chance of a fault, from 0") {
    Search search = range_of(0, 1e-3, true, true);
    search.chance = true;
    check_covers(
        search, [](double chance) { return std::log(chance / 3e-8); }, 3e-8, 6, 0.25);
    // Half of the requirement is used up without any fault.
    check_covers(
        search, [](double chance) { return std::log(0.5 + chance / 6e-8); }, 3e-8, 14, 0.7);
  }
  SUBCASE("a smallest value") {
    check_covers(
        range_of(1e-4, 0.1, false, true), [](double deadline) { return 20 - deadline / 2e-4; },
        4e-3, 10, 0.03);
  }
}

TEST_CASE("the search for a boundary bisects where the misses jump") {
  check_covers(
      range_of(1, 100, true, true), [](double value) { return value > 37 ? 12 : -50; }, 37, 14,
      0.05);
}

TEST_CASE("the search for a boundary finds whole numbers") {
  Search search = range_of(1, 1000, false, false);
  search.whole = true;
  for (int seed = 0; seed < 20; ++seed) {
    const Searched own = search_curve(
        search, [](double buffer) { return 1.5 * (13.5 - buffer); }, seed);
    CHECK(own.found.value.value == 14);
    CHECK(own.found.value.low == own.found.value.high);
    CHECK(own.trials < 12);
  }
}

TEST_CASE("the search for a boundary does not try to tell apart whole numbers that hardly differ") {
  Search search = range_of(4, 200, true, false);
  search.whole = true;
  for (const double root : {12.4, 21.5, 82.3}) {
    CAPTURE(root);
    check_covers(
        search, [&](double stations) { return 2 * std::log(stations / root); }, std::floor(root),
        10, 0.12);
  }
}

TEST_CASE("the search for a boundary says where all values meet, none does, or the misses turn") {
  for (const bool monotonic : {false, true}) {
    const Search search = range_of(1, 100, true, monotonic);
    const Searched all = search_curve(search, [](double value) { return value / 50 - 7; });
    CHECK(all.found.range == Found::Range::all_meet);
    CHECK(all.found.value.value == 100);
    const Searched none = search_curve(search, [](double value) { return value / 10 + 3; });
    CHECK(none.found.range == Found::Range::none_meets);
    CHECK(std::isnan(none.found.value.value));
    CHECK(search_curve(search, [](double value) { return 5 - value / 10; }).found.range ==
          Found::Range::end_meets);
    CHECK((all.found.monotonic && none.found.monotonic));
  }
  // This valley meets the requirement only from 4.26 to 7.04, between the values of the first scan.
  const auto valley = [](double value) { return 20 * std::abs(std::log(value / 5.48)) - 5; };
  for (const bool largest : {false, true}) {
    const Searched own = search_curve(range_of(1, 100, largest, false), valley);
    CHECK_FALSE(own.found.monotonic);
    CHECK(own.found.value.value == near(largest ? 7.04 : 4.27, 0.03));
  }
}

TEST_CASE(
    "looking again and again does not make wrong verdicts likelier than the confidence says") {
  // The share is just at its requirement, and the sample grows by an eighth between looks.
  constexpr int runs = 1000;
  std::mt19937 engine(1);  // NOLINT(cert-msc*): a test is repeatable
  int wrong = 0;
  int wrong_if_plain = 0;
  for (int run = 0; run < runs; ++run) {
    double sum = 0;
    double count = 0;
    Verdict verdict = Verdict::undecided;
    bool plain_met = false;
    for (int look = 1; look <= 40 && verdict == Verdict::undecided; ++look) {
      const double more = std::max(count / 8, count == 0 ? 100.0 : 0);
      sum += std::normal_distribution<>(more, std::sqrt(more))(engine);
      count += more;
      const double half_width = 1.645 / std::sqrt(count);
      const Estimate share{sum / count, sum / count - half_width, sum / count + half_width, 0};
      verdict =
          verdict_of(look < 40 ? widened(share, widening_at_look(Probability(0.9), look)) : share,
                     Probability(1));
      plain_met = plain_met || verdict_of(share, Probability(1)) == Verdict::meets;
    }
    wrong += verdict == Verdict::meets ? 1 : 0;
    wrong_if_plain += plain_met ? 1 : 0;
  }
  CHECK(wrong < 0.08 * runs);
  CHECK(wrong_if_plain > 0.2 * runs);
}

}  // namespace
}  // namespace fddisim::test
