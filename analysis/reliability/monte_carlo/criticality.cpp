#include "analysis/reliability/monte_carlo/criticality.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace fddisim::reliability {
namespace {

/// The share of the unreliability that some of the hits make up. `own` has those of each stratum.
Estimate share_of_hits(std::span<const WeightedCriticality> strata, std::span<const double> own,
                       Probability confidence) {
  const auto part = [&](bool others) {
    double known = 0;
    std::vector<WeightedHits> sampled;
    for (std::size_t index = 0; index < strata.size(); ++index) {
      const auto [count, all] = strata[index].found->trials;
      const double hits = others ? std::max(all - own[index], 0.0) : own[index];
      if (strata[index].known) {
        known += strata[index].weight * hits;
      } else {
        sampled.push_back({strata[index].weight, {count, hits}});
      }
    }
    return weighted_proportion(known, sampled, confidence);
  };
  const Estimate these = part(false);
  const Estimate rest = part(true);
  const auto share = [](double one, double other) { return one > 0 ? one / (one + other) : 0; };
  const double value = share(these.value, rest.value);
  return {value, share(these.low, rest.high), share(these.high, rest.low),
          std::hypot((1 - value) * these.standard_error, value * rest.standard_error) /
              (these.value + rest.value)};
}

}  // namespace

void Criticality::add(network::StructureFunction& phi, std::vector<network::Copies> down,
                      network::Copies broken, double weight, const TimeLimit& limit) {
  std::array<std::vector<Component>, network::copy_count> dead;
  for (Component component = 0; component < down.size(); ++component) {
    for (network::Copies rest = down[component] & broken; rest != 0; rest &= rest - 1) {
      dead.at(static_cast<std::size_t>(std::countr_zero(rest))).push_back(component);
    }
  }
  std::vector<Component> found;
  // In each search, every copy mends the next of its dead components.
  for (std::size_t turn = 0;; ++turn) {
    std::vector<std::pair<Component, network::Copies>> mended;
    for (std::size_t copy = 0; copy < dead.size(); ++copy) {
      if (turn < dead.at(copy).size()) {
        mended.emplace_back(dead.at(copy)[turn], network::copy_bit(copy));
        down[mended.back().first] ^= mended.back().second;
      }
    }
    if (mended.empty()) {
      break;
    }
    limit.spend(phi.cost());
    ++searches;
    const network::Copies still_broken = phi.broken(down);
    for (const auto& [component, copy] : mended) {
      down[component] ^= copy;
      if ((still_broken & copy) == 0) {
        found.push_back(component);
      }
    }
  }
  // Only now, so that running out of time leaves no trial half counted.
  for (const Component component : found) {
    critical[component] += weight;
  }
}

Criticality& Criticality::operator+=(const Criticality& other) {
  trials += other.trials;
  searches += other.searches;
  for (const auto& [component, count] : other.critical) {
    critical[component] += count;
  }
  return *this;
}

std::vector<Estimate> saves_from(std::span<const WeightedCriticality> strata, Chances chances,
                                 Probability confidence, const TimeLimit& limit) {
  if (std::ranges::none_of(strata, [](const auto& own) { return own.found->trials.hits > 0; })) {
    return {};
  }
  std::map<Component, std::vector<double>> hits;
  for (std::size_t index = 0; index < strata.size(); ++index) {
    for (const auto& [component, count] : strata[index].found->critical) {
      limit.spend(strata.size());
      hits.try_emplace(component, strata.size()).first->second[index] = count;
    }
  }
  const std::vector<double> none(strata.size());
  const Estimate never_critical = share_of_hits(strata, none, confidence);
  // Intervals are dear, and many components have the same hits.
  std::map<std::vector<double>, Estimate> shares = {{none, never_critical}};
  std::vector<Estimate> saves(chances.size(), never_critical);
  for (const auto& [component, own] : hits) {
    limit.check();
    const auto [share, fresh] = shares.try_emplace(own);
    if (fresh) {
      share->second = share_of_hits(strata, own, confidence);
    }
    saves[component] = share->second;
  }
  for (Component component = 0; component < saves.size(); ++component) {
    saves[component] = saves[component].scaled(chances[component].up);
  }
  return saves;
}

}  // namespace fddisim::reliability
