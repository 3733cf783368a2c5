#include "analysis/performability/availability.hpp"

#include <fmt/core.h>

#include "analysis/reliability/study/solution.hpp"

namespace fddisim {
namespace {

/// Calls `use` with the chance that every station is up and reaches all others, as a formula of the
/// chances of all parts.
template <class Use>
auto with_formula(const Hardware& hardware, const Use& use) {
  reliability::NetworkPoint point;
  // Only the closed form is used, and an engine to check it would take time.
  point.cross_check = false;
  point.network.topology = hardware.topology;
  auto first = hardware.lives.begin();
  for (const network::Kind& kind : kinds_of(hardware.topology)) {
    const auto end = first + static_cast<std::ptrdiff_t>(kind.count);
    point.network.figures.emplace_back(std::exchange(first, end), end);
  }
  const network::Structure structure = structure_of(hardware.topology);
  const reliability::Solution solution = reliability::solve(point, structure);
  const Part components = hardware.part_of(0);
  return use(reliability::AnalyticModel{[&](network::Chances parts) {
    return both(solution.exact_model().value().reliability(parts.first(components)),
                all_of(parts.subspan(components)));
  }});
}

}  // namespace

JoinedReport report_on(const Hardware& hardware) {
  JoinedReport report{.repairs_per_hour = hardware.repair.per_hour};
  std::vector<network::Chance> chances;
  for (Part part = 0; part < hardware.lives.size(); ++part) {
    chances.push_back(hardware.in_the_long_run(part));
    report.failures_per_hour += chances.back().up * hardware.lives[part].failure.per_hour;
  }
  report.unavailability = with_formula(hardware, [&](const reliability::AnalyticModel& model) {
    return model.reliability(chances).down;
  });
  return report;
}

std::string collapse_warning(const Hardware& hardware) {
  const network::Hours life = with_formula(hardware, [&](const reliability::AnalyticModel& model) {
    return model.mttf(hardware.lives);
  });
  return fmt::format(
      "nothing is repaired, so in the long run every part that can fail is down{}. The result is "
      "that of what is left, with its stranded frames as misses; for a ring that is kept up, add "
      "repair_rate",
      std::isfinite(life.count())
          ? fmt::format(", and the ring collapses for good after a mean of {:.4g} h", life.count())
          : "");
}

}  // namespace fddisim
