#include "analysis/reliability/formulas/drdt.hpp"

#include <array>

namespace fddisim::reliability {
namespace {

using network::Drdt;

/// The nodes that data has been sent to, in this stage and the next few: two bits for each stage.
using Window = std::size_t;
constexpr Window window_count = Window{1} << (2 * Drdt::longest_hop);
constexpr Window this_stage = 0b11;

Window sent_by(const Drdt& drdt, std::size_t side) {
  Window window = 0;
  for (const Drdt::Port receiver : drdt.receivers({0, side})) {
    window |= Window{1} << (2 * receiver.stage + receiver.side);
  }
  return window;
}

/// Depth first, as in the paper's minimal path tree.
void extend_path(const Drdt& drdt, Drdt::Port port, std::size_t stage, PathSet& path,
                 std::vector<PathSet>& found) {
  path.push_back(Drdt::number(port));
  if (port.stage == stage) {
    found.push_back(path);
  }
  for (const Drdt::Port receiver : drdt.receivers(port)) {
    if (receiver.stage <= stage) {
      extend_path(drdt, receiver, stage, path, found);
    }
  }
  path.pop_back();
}

}  // namespace

// A sum of disjoint products would take exponential time. Links are short, so it is enough to carry
// the chances of the windows from stage to stage.
std::vector<Chance> stage_chances(const Drdt& drdt, Chances chances, std::size_t stages) {
  using Windows = std::array<double, window_count>;
  const std::array sends = {sent_by(drdt, 0), sent_by(drdt, 1)};
  Windows windows{};
  windows.at((Window{1} << drdt.sides()) - 1) = 1;
  std::vector<Chance> reached;
  for (std::size_t stage = 0; stage < stages; ++stage) {
    const Chance upper = chances[drdt.node({stage, 0})];
    const Chance lower = drdt.sides() > 1 ? chances[drdt.node({stage, 1})] : network::impossible;
    const std::array alive = {upper.down * lower.down, upper.up * lower.down, upper.down * lower.up,
                              upper.up * lower.up};
    Windows next{};
    Chance here{0, 0};
    for (Window window = 0; window < window_count; ++window) {
      for (Window working = 0; working <= this_stage && windows.at(window) != 0; ++working) {
        const double chance = windows.at(window) * alive.at(working);
        const Window holding = window & working;
        const Window sent =
            ((holding & 1U) != 0 ? sends[0] : 0) | ((holding & 2U) != 0 ? sends[1] : 0);
        (holding != 0 ? here.up : here.down) += chance;
        next.at((window | sent) >> 2U) += chance;
      }
    }
    reached.push_back(here.rounded());
    windows = next;
  }
  return reached;
}

Chance closed_form(const Drdt& drdt, Chances chances) {
  const std::vector<Chance> reached = stage_chances(drdt, chances, drdt.stages());
  Chance total{0, 0};
  for (std::size_t stage = 0; stage < drdt.stages(); ++stage) {
    add_case(total, drdt.weights[stage], reached[stage]);
  }
  return total.rounded();
}

std::vector<double> path_counts(const Drdt& drdt) {
  std::vector<std::array<double, 2>> paths(drdt.stages() + Drdt::longest_hop);
  paths[0] = {1, 1};
  std::vector<double> counts(drdt.stages());
  for (std::size_t stage = 0; stage < drdt.stages(); ++stage) {
    for (std::size_t side = 0; side < drdt.sides(); ++side) {
      counts[stage] += paths[stage].at(side);
      for (const Drdt::Port receiver : drdt.receivers({stage, side})) {
        paths[receiver.stage].at(receiver.side) += paths[stage].at(side);
      }
    }
  }
  return counts;
}

std::vector<PathSet> path_sets(const Drdt& drdt, std::size_t stage) {
  std::vector<PathSet> found;
  PathSet path;
  for (std::size_t side = 0; side < drdt.sides(); ++side) {
    extend_path(drdt, {0, side}, stage, path, found);
  }
  return found;
}

}  // namespace fddisim::reliability
