#include "analysis/reliability/formulas/dual_homing.hpp"

#include <array>
#include <cmath>
#include <map>

#include "analysis/reliability/formulas/rings.hpp"

namespace fddisim::reliability {
namespace {

using network::DualHoming;
using Role = DualHoming::Role;

/// The ways in which a pair could serve all its stations, as a set of the three bits below.
using Ways = unsigned;
constexpr Ways by_primary = 1;
constexpr Ways by_secondary = 2;
constexpr Ways by_both = 4;
constexpr Ways every_way = by_primary | by_secondary | by_both;
using WayChances = std::array<double, every_way + 1>;

double chance_that(bool works, Chance chance) { return works ? chance.up : chance.down; }

/// The chance of each set of ways, given whether the `primary` and `secondary` concentrators work.
WayChances ways_given(const DualHoming& homing, std::size_t pair, bool primary, bool secondary,
                      Chances chances) {
  const Ways with_two_spans =
      homing.policy == DualHoming::Policy::free ? every_way : by_primary | by_both;
  WayChances ways{};
  ways[every_way] = 1;
  for (std::size_t own = 0; own < homing.stations_per_pair; ++own) {
    const auto path = [&](bool concentrator, Role role) {
      const network::Span span = DualHoming::drop(pair * homing.stations_per_pair + own, role);
      return concentrator ? span_chance(span, chances) : network::impossible;
    };
    const Chance one = path(primary, Role::primary);
    const Chance other = path(secondary, Role::secondary);
    WayChances next{};
    for (Ways before = 0; before <= every_way; ++before) {
      next.at(before & with_two_spans) += ways.at(before) * one.up * other.up;
      next.at(before & (by_primary | by_both)) += ways.at(before) * one.up * other.down;
      next.at(before & (by_secondary | by_both)) += ways.at(before) * one.down * other.up;
      next[0] += ways.at(before) * one.down * other.down;
    }
    ways = next;
  }
  return ways;
}

WayChances ways_of(const DualHoming& homing, std::size_t pair, Chances chances) {
  const auto concentrator = [&](Role role) {
    return chances[homing.concentrator(DualHoming::place(pair, role))];
  };
  WayChances ways{};
  for (const bool primary : {false, true}) {
    for (const bool secondary : {false, true}) {
      const double weight = chance_that(primary, concentrator(Role::primary)) *
                            chance_that(secondary, concentrator(Role::secondary));
      const WayChances given = ways_given(homing, pair, primary, secondary, chances);
      for (Ways own = 0; own <= every_way; ++own) {
        ways.at(own) += weight * given.at(own);
      }
    }
  }
  return ways;
}

// A walk round the root ring meets concentrators in use, and cuts. Those in use are on one piece
// just if the walk changes between the two sorts at most twice. Where pairs have a choice, the walk
// is in a set of states: a bit for 0, 1 and 2 changes with a concentrator met last, and the same
// with a cut met last.
using Walk = unsigned;
constexpr Walk past_concentrator = 0b000'111;
constexpr Walk past_cut = 0b111'000;
constexpr Walk setting_out = 0b001'001;

Walk meet_concentrator(Walk walk, bool in_use) {
  return in_use ? (walk | (walk & past_cut) >> 2U) & past_concentrator : walk;
}

Walk meet_span(Walk walk, bool usable) {
  return usable ? walk : (walk | (walk & past_concentrator) << 4U) & past_cut;
}

Walk pass_pair(Walk walk, Ways ways, bool primary_first, bool inner_span) {
  Walk after = 0;
  for (const Ways way : {by_primary, by_secondary, by_both}) {
    const bool first = way != (primary_first ? by_secondary : by_primary);
    const bool second = way != (primary_first ? by_primary : by_secondary);
    if ((ways & way) != 0) {
      after |= meet_concentrator(meet_span(meet_concentrator(walk, first), inner_span), second);
    }
  }
  return after;
}

Chance repeated(Chance part, std::size_t times) { return all_of(std::vector(times, part)); }

}  // namespace

Chance closed_form(const DualHoming& homing, Chances chances) {
  std::map<Walk, double> walks = {{setting_out, 1}};
  for (std::size_t pair = 0; pair < homing.pairs; ++pair) {
    const WayChances ways = ways_of(homing, pair, chances);
    const Chance inner = span_chance(homing.root_span(2 * pair), chances);
    const Chance outer = span_chance(homing.root_span(2 * pair + 1), chances);
    const bool primary_first = DualHoming::place(pair, Role::primary) == 2 * pair;
    std::map<Walk, double> next;
    for (const auto& [walk, so_far] : walks) {
      for (Ways own = 0; own <= every_way; ++own) {
        for (const bool usable : {false, true}) {
          const Walk after = pass_pair(walk, own, primary_first, usable);
          const double weight = so_far * ways.at(own) * chance_that(usable, inner);
          next[after] += weight * outer.up;
          next[meet_span(after, false)] += weight * outer.down;
        }
      }
    }
    walks = std::move(next);
  }
  Chance total{0, 0};
  for (const auto& [walk, chance] : walks) {
    (walk != 0 ? total.up : total.down) += chance;
  }
  return total.rounded();
}

Chance published_form(DualHoming homing, Chances chances) {
  const std::size_t stations = homing.stations_per_pair;
  const auto pairs = static_cast<double>(homing.pairs);
  const Chance drop = span_chance(DualHoming::drop(0, Role::primary), chances);
  const Chance root = span_chance(homing.root_span(0), chances);
  const auto [c, not_c] = chances[homing.concentrator(0)];
  // The paper's a, b and w: a pair's stations all have a span; all have that to one concentrator;
  // all are served.
  const Chance a = repeated(either(drop, drop), stations);
  const Chance b = repeated(drop, stations);
  Chance w{0, not_c * not_c};
  add_case(w, c * c, a);
  add_case(w, 2 * c * not_c, b);
  const double two_cuts = root.down * root.down * std::pow(root.up, 2 * pairs - 2);

  const Chance whole_root =
      closed_form(network::DualRing{2 * homing.pairs}, chances.subspan(homing.root_span(0)[0]));
  const Chance whole = both(repeated(w, homing.pairs), whole_root);
  double split = two_cuts * pairs * b.up * (c * c + 2 * c * not_c) * std::pow(w.up, pairs - 1);
  if (homing.pairs == 2) {
    split = two_cuts * b.up * c * c *
            (10 * b.up * not_c * not_c + 4 * (a.up + b.up) * c * not_c + (4 * a.up + b.up) * c * c);
  }
  Chance total{whole.up + split, whole.down - split};
  if (homing.pairs == 1) {
    // Here that subtraction could cancel. The theorem lacks only one case of the exact figure: a
    // split root, with every station on the secondary though the primary works.
    homing.policy = DualHoming::Policy::priority;
    total.down = closed_form(homing, chances).down +
                 c * c * two_cuts * b.up * std::pow(drop.down, static_cast<double>(stations));
  }
  return total.rounded();
}

Chance drop_bound(const DualHoming& homing, Chances chances) {
  Chance all = network::certain;
  for (std::size_t station = 0; station < homing.stations(); ++station) {
    all = both(all, either(span_chance(DualHoming::drop(station, Role::primary), chances),
                           span_chance(DualHoming::drop(station, Role::secondary), chances)));
  }
  return all.rounded();
}

Chance one_pair_bound(const DualHoming& homing, Chances chances) {
  Chance least = network::certain;
  std::size_t first = 0;
  for (const network::Kind& kind : homing.kinds()) {
    std::vector<Chance> better(chances.begin(), chances.end());
    std::ranges::fill(std::span(better).subspan(first, kind.count), network::certain);
    const Chance bound = closed_form(homing, better);
    least = bound.down > least.down || bound.up < least.up ? bound : least;
    first += kind.count;
  }
  return least;
}

}  // namespace fddisim::reliability
