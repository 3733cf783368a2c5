#include "analysis/run/selftest.hpp"

#include <boost/math/special_functions/beta.hpp>
#include <map>

namespace fddisim {

double binomial_tail(int successes, int trials, double chance) {
  return successes > trials ? 0 : boost::math::ibeta(successes, trials - successes + 1, chance);
}

bool Coverage::plausible() const {
  constexpr double false_alarm = 1e-3;
  return covered == runs ||
         binomial_tail(runs - covered, runs, 1 - confidence.value()) >= false_alarm;
}

Coverage measure_coverage(const SolvedCase& solved, int runs, std::uint64_t seed,
                          const RunContext& context) {
  Point point = solved.point;
  point.seed = seed;
  Coverage coverage{
      solved.name, Method::direct, solved.exact, 0, point.settings.confidence, runs, 0};
  std::map<Method, int> uses;
  for (int run = 0; run < runs; ++run) {
    const Outcome outcome =
        run_point(point, static_cast<std::size_t>(run), context).outcome.value();
    const Estimate& found = outcome.misses.empty() ? outcome.mean_wait.estimate
                                                   : outcome.misses.front().finding.estimate;
    coverage.mean += found.value / runs;
    coverage.covered += found.low <= solved.exact && solved.exact <= found.high ? 1 : 0;
    if (++uses[outcome.method] > uses[coverage.method]) {
      coverage.method = outcome.method;
    }
  }
  return coverage;
}

}  // namespace fddisim
