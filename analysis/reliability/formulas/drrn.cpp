#include "analysis/reliability/formulas/drrn.hpp"

#include <array>

namespace fddisim::reliability {
namespace {

using network::Drrn;

/// A chance for each subset of a module's two nodes, indexed with one bit for each side.
using SetChances = std::array<double, 4>;
constexpr std::size_t both_sides = 3;
/// Transition chances between subsets: the paper's T, with the empty set kept so that failure is
/// summed too.
using Transition = std::array<SetChances, 4>;

SetChances sets_of(Chance first, Chance second) {
  return {first.down * second.down, first.up * second.down, first.down * second.up,
          first.up * second.up};
}

SetChances alive_in(std::size_t module, Chances chances) {
  return sets_of(chances[Drrn::node(module, 0)], chances[Drrn::node(module, 1)]);
}

/// The transition from the senders of a module to the nodes of the next that they reach, working or
/// not.
Transition hits_from(const Drrn& drrn, std::size_t module, Chances chances) {
  const auto link = [&](std::size_t from, std::size_t to) {
    return chances[drrn.link(module, from, to)];
  };
  return {SetChances{1, 0, 0, 0}, sets_of(link(0, 0), link(0, 1)), sets_of(link(1, 0), link(1, 1)),
          sets_of(either(link(0, 0), link(1, 0)), either(link(0, 1), link(1, 1)))};
}

/// The transition from the nodes of a module that are reached to those that send.
Transition senders_in(const Drrn& drrn, std::size_t module, Chances chances) {
  const SetChances alive = alive_in(module, chances);
  Transition senders{SetChances{1, 0, 0, 0}};
  for (std::size_t reached = 1; reached <= both_sides; ++reached) {
    for (std::size_t working = 0; working <= both_sides; ++working) {
      const std::size_t holding = reached & working;
      senders[reached][holding != 0 && drrn.relays[module] ? working : holding] += alive[working];
    }
  }
  return senders;
}

Transition followed_by(const Transition& first, const Transition& second) {
  Transition product{};
  for (std::size_t from = 0; from <= both_sides; ++from) {
    for (std::size_t via = 0; via <= both_sides; ++via) {
      for (std::size_t to = 0; to <= both_sides; ++to) {
        product[from][to] += first[from][via] * second[via][to];
      }
    }
  }
  return product;
}

Chance round_trip(const Drrn& drrn, Chances chances, bool dead_nodes_count) {
  Transition trip = hits_from(drrn, 0, chances);
  for (std::size_t module = 1; module < drrn.modules(); ++module) {
    trip = followed_by(
        trip, followed_by(senders_in(drrn, module, chances), hits_from(drrn, module, chances)));
  }
  const SetChances alive = alive_in(0, chances);
  Chance total{0, 0};
  for (std::size_t working = 0; working <= both_sides; ++working) {
    for (std::size_t reached = 0; reached <= both_sides; ++reached) {
      const bool back = (reached & (dead_nodes_count ? both_sides : working)) != 0;
      (back ? total.up : total.down) += alive[working] * trip[working][reached];
    }
  }
  return total.rounded();
}

}  // namespace

Chance closed_form(const Drrn& drrn, Chances chances) { return round_trip(drrn, chances, false); }

Chance published_form(const Drrn& drrn, Chances chances) { return round_trip(drrn, chances, true); }

}  // namespace fddisim::reliability
