// What sharing work over MPI ranks costs, measured with units that do nothing. Their result is a
// real sample, as large as that of the published ring. It prints JSON.
// Usage: mpirun -n 2 rounds
#include <ctime>
#include <iostream>

#include "analysis/statistics/sample.hpp"
#include "app/cli/mpi_transport.hpp"
#include "sim/cluster/follower.hpp"
#include "sim/cluster/leader.hpp"
#include "sim/work/workers.hpp"

namespace fddisim {
namespace {

double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

void measure(Workers& workers, bool print) {
  constexpr std::int64_t units = 20'000;
  constexpr int rounds = 2000;
  constexpr std::int64_t ranks = 2;
  Sample sample;
  sample.add_rings(Tally(2, 64), 1, std::vector<Measure>(16, {{0}, {1}}));
  const auto nothing = [&](WorkUnit /*unit*/) { return sample; };

  const double before = thread_seconds();
  workers.run({StreamKey(1), {units}}, nothing);
  const double leading = thread_seconds() - before;

  const Stopwatch watch;
  for (int round = 0; round < rounds; ++round) {
    workers.run({StreamKey(2), {ranks}}, nothing);
  }
  if (print) {
    std::cout << R"({"unit_s": )" << leading / units << R"(, "round_s": )"
              << in_seconds(watch.elapsed()) / rounds << R"(, "result_bytes": )"
              << to_bytes(sample).size() << "}\n";
  }
}

}  // namespace
}  // namespace fddisim

int main() {  // NOLINT(bugprone-exception-escape)
  using namespace fddisim;
  const std::unique_ptr<Transport> transport = app::connect_to_ranks();
  Interrupt interrupt;
  if (!transport) {
    std::cerr << "usage: mpirun -n 2 rounds\n";
    return 2;
  }
  if (transport->rank() == 0) {
    Leader leader(*transport);
    Workers workers(leader.gather({}, 1, interrupt), interrupt);
    measure(workers, true);
  } else {
    Follower follower(*transport);
    follower.follow([&](const Bytes& /*briefing*/) {
      Workers workers(follower.join(1, interrupt), interrupt);
      measure(workers, false);
    });
  }
}
