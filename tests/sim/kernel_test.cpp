#include <doctest/doctest.h>

#include <set>
#include <tuple>
#include <vector>

#include "sim/event_queue.hpp"
#include "sim/random.hpp"

namespace fddisim::test {
namespace {

TEST_CASE("events leave in order of time and rank and scheduling") {
  Random random{StreamKey(1)};
  EventQueue<int> queue;
  std::set<std::tuple<Ticks, int, int>> sorted;
  int out_of_order = 0;
  for (int serial = 0; serial < 20000 || !sorted.empty(); ++serial) {
    if (serial < 20000 && (sorted.empty() || random.below(2) == 0)) {
      const Ticks due{random.below(8)};
      const auto rank = static_cast<std::uint8_t>(random.below(3));
      sorted.emplace(due, rank, serial);
      if (random.below(2) == 0) {
        queue.schedule(due, rank, serial);
      } else {
        queue.schedule_distant(due, rank, serial);
      }
    } else {
      out_of_order += queue.pop().event == std::get<2>(*sorted.begin()) ? 0 : 1;
      sorted.erase(sorted.begin());
    }
  }
  CHECK(out_of_order == 0);
  CHECK(queue.empty());
}

}  // namespace
}  // namespace fddisim::test
