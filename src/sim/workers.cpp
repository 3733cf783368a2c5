#include "sim/workers.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <cstddef>

namespace fddisim {

struct Workers::Pool {
  explicit Pool(int threads)
      : limit(tbb::global_control::max_allowed_parallelism, static_cast<std::size_t>(threads)),
        arena(threads) {}

  tbb::global_control limit;  // lets the arena have more threads than there are processors
  tbb::task_arena arena;
};

int Workers::available() { return tbb::info::default_concurrency(); }

Workers::Workers(int threads) : threads_(threads), pool_(std::make_unique<Pool>(threads)) {}

Workers::~Workers() = default;

void Workers::run(const std::function<Unit()>& next_unit) {
  constexpr std::size_t units_in_flight_per_thread = 8;
  const auto issue = [&](tbb::flow_control& flow) {
    Unit unit = next_unit();
    if (!unit) {
      flow.stop();
    }
    return unit;
  };
  pool_->arena.execute([&] {
    tbb::parallel_pipeline(
        units_in_flight_per_thread * static_cast<std::size_t>(threads_),
        tbb::make_filter<void, Unit>(tbb::filter_mode::serial_in_order, issue) &
            tbb::make_filter<Unit, Merge>(tbb::filter_mode::parallel,
                                          [](const Unit& unit) { return unit(); }) &
            tbb::make_filter<Merge, void>(tbb::filter_mode::serial_in_order,
                                          [](const Merge& merge) { merge(); }));
  });
}

}  // namespace fddisim
