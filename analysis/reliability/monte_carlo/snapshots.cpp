#include "analysis/reliability/monte_carlo/snapshots.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>
#include <tuple>

#include "analysis/estimators/findings.hpp"
#include "analysis/reliability/monte_carlo/criticality.hpp"
#include "analysis/reliability/monte_carlo/cut_enumeration.hpp"
#include "analysis/reliability/monte_carlo/fault_group.hpp"
#include "analysis/reliability/monte_carlo/proportion.hpp"

namespace fddisim::reliability {
namespace {

using network::copy_count;
using network::StructureFunction;

/// Caps, as shares of the budget, on one stratum's pilot, on laying out all strata, and on the
/// first round. Larger ones guide the allocation better, but leave less for the round that counts.
constexpr double pilot_share = 1.0 / 64;
constexpr double layout_share = 1.0 / 4;
constexpr double first_round_share = 1.0 / 8;
/// The factor from one round's trials to the next one's. It halves the half-width.
constexpr double round_growth = 4;

/// The network states with a given count of failures in each group.
struct FaultStratum {
  std::vector<FailureCount> counts;
  double weight = 1;
  /// The trials of the last round alone.
  HitCount trials = {};
  /// The share of its weight that is fatal, if that needs no more trials.
  std::optional<double> known = {};
  /// The last round or the enumeration again, with the critical components if those are wanted.
  Criticality criticality = {};

  [[nodiscard]] bool closed() const { return std::ranges::none_of(counts, &FailureCount::or_more); }
  [[nodiscard]] double unreliability() const { return weight * known.value_or(trials.share()); }
  /// Neyman allocation gives trials in proportion to weight * sqrt(p (1 - p)). One hit and one miss
  /// are added to the estimate of p, so that it is never 0.
  [[nodiscard]] double neyman_weight() const {
    const double share = (trials.hits + 1) / (trials.count + 2);
    return known ? 0 : weight * std::sqrt(share * (1 - share));
  }
};

/// A pilot lays out the strata. Then each round starts afresh with more trials, spread by what the
/// round before saw, and only the last round counts. So no choice biases the estimate.
class StratifiedSampler {
 public:
  StratifiedSampler(const StructureFunction& phi, Chances chances, const Effort& effort,
                    bool find_critical = false)
      : phi_(phi),
        chances_(chances),
        effort_(effort),
        groups_(fault_groups(chances)),
        monotone_(phi.structure().monotone()),
        find_critical_(find_critical) {
    for (const Chance chance : chances) {
      dead_.push_back(chance.up > 0 ? 0 : network::all_copies);
    }
  }

  Simulated run() {
    // A larger first round allocates better, but wastes work where a few trials are enough.
    constexpr double first_searches = 1024;
    as_step([&] { lay_out_strata(); });
    // Only one process has laid them out, but all of them draw.
    for (const FaultStratum& stratum : strata_) {
      weight_of(stratum.counts);
    }
    const double at_first = effort_.budget * first_round_share;
    double cost = search_cost(std::vector<FailureCount>(groups_.size()));
    for (const FaultGroup& group : groups_) {
      cost += find_critical_ ? group.mean_failures() * phi_.cost() : 0;
    }
    double searches = std::min(first_searches, at_first / cost);
    guesses_.resize(strata_.size());
    for (int round = 1;; ++round) {
      as_step([&] { enumerate_all_cuts(searches); });
      const double before = spent_;
      run_round(searches);
      const Estimate found = estimate(weighted_proportion, effort_.confidence);
      effort_.report(found, spent_);
      if (effort_.reached(found) || effort_.overdue() ||
          spent_ + round_growth * (spent_ - before) > effort_.budget || spent_ == before) {
        // The results decide which round is the last, so the rounds share the chance of a false
        // alarm. The shares 1 / (n (n + 1)) add up to 1.
        const double alarm = (1 - checking_confidence.value()) / (round * (round + 1));
        return {found, estimate(bounded_proportion, Probability(1 - alarm)), trials_};
      }
      searches *= round_growth;
    }
  }

  /// What doubling each component saves, by the trials of `run`.
  [[nodiscard]] std::vector<Estimate> saves() const {
    std::vector<WeightedCriticality> found;
    found.reserve(strata_.size());
    for (const FaultStratum& stratum : strata_) {
      found.push_back({stratum.weight, &stratum.criticality, stratum.known.has_value()});
    }
    return effort_.workers.run_alone(effort_.key, [&] {
      std::vector<Estimate> shares;
      in_time(
          [&] { shares = saves_from(found, chances_, effort_.confidence, effort_.hard_limit()); });
      return shares;
    });
  }

 private:
  /// Work that is not shared is still a step, so that it can window the clock.
  template <class Task>
  void as_step(const Task& task) {
    std::tie(strata_, streams_, spent_, trials_) = effort_.workers.run_alone(effort_.key, [&] {
      task();
      return std::tuple(strata_, streams_, spent_, trials_);
    });
  }

  /// The probability of a stratum. It also prepares the draws of its counts.
  double weight_of(const std::vector<FailureCount>& counts) {
    double weight = 1;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      weight *= groups_[group].chance_of(counts[group]);
    }
    return weight;
  }

  /// Splits "so many or more" while that stratum would drown the failures in successes.
  void lay_out_strata() {
    // Each stratum takes at least one search a round, so their number is capped. One is split while
    // it weighs `worth_splitting` times the unreliability seen so far.
    constexpr std::size_t most_strata = 400;
    constexpr double worth_splitting = 20;
    add(std::vector<FailureCount>(groups_.size()));
    while (strata_.size() < most_strata && spent_ < effort_.budget * layout_share &&
           !effort_.overdue()) {
      double seen = 0;
      FaultStratum* heaviest = nullptr;
      for (FaultStratum& stratum : strata_) {
        seen += stratum.unreliability();
        if (group_to_split(stratum) && (heaviest == nullptr || stratum.weight > heaviest->weight)) {
          heaviest = &stratum;
        }
      }
      if (heaviest == nullptr || heaviest->weight <= worth_splitting * seen) {
        return;
      }
      const std::size_t group = group_to_split(*heaviest).value();
      std::vector<FailureCount> counts = heaviest->counts;
      strata_.erase(strata_.begin() + (heaviest - strata_.data()));
      counts[group].or_more = false;
      add(counts);
      counts[group] = {counts[group].least + 1,
                       counts[group].least + 1 < groups_[group].members().size()};
      add(counts);
    }
  }

  /// The group to split a stratum by: that in which a further failure is least likely.
  [[nodiscard]] std::optional<std::size_t> group_to_split(const FaultStratum& stratum) const {
    // Bounds the memory of a group's table of tails, at 8 bytes an entry.
    constexpr std::size_t most_table_entries = 10'000'000;
    std::optional<std::size_t> best;
    double rarest = 0;
    for (std::size_t group = 0; group < groups_.size() && !stratum.known; ++group) {
      const auto [least, or_more] = stratum.counts[group];
      const double further = groups_[group].mean_failures() / static_cast<double>(least + 1);
      if (or_more && least * groups_[group].members().size() < most_table_entries &&
          (!best || further < rarest)) {
        best = group;
        rarest = further;
      }
    }
    return best;
  }

  void add(const std::vector<FailureCount>& counts) {
    // The pilot need only show whether hits are common, and is paid for each stratum.
    constexpr double pilot_searches = 4;
    FaultStratum stratum{counts, weight_of(counts)};
    if (stratum.weight == 0) {
      return;
    }
    if (harmless(counts)) {
      stratum.known = 0;
    } else if (stratum.closed() && cuts_of(stratum).size() == 1) {
      enumerate_cuts(stratum, {});
    } else {
      const double affordable = effort_.budget * pilot_share / search_cost(counts);
      const auto searches = static_cast<std::size_t>(std::clamp(affordable, 1.0, pilot_searches));
      stratum.trials = inject(counts, searches, effort_.key / streams_++, false).trials;
      charge(counts, stratum.trials);
    }
    strata_.push_back(std::move(stratum));
  }

  /// Whether the network works even with everything down that can be.
  bool harmless(const std::vector<FailureCount>& counts) {
    std::vector<Copies> down = dead_;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      for (const Component member : groups_[group].members()) {
        down[member] = counts[group].least > 0 || counts[group].or_more ? network::all_copies : 0;
      }
    }
    spent_ += phi_.cost();
    return monotone_ && phi_.broken(down) == 0;
  }

  [[nodiscard]] double search_cost(const std::vector<FailureCount>& counts) const {
    double draws = 0;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      draws += static_cast<double>(counts[group].least) +
               (counts[group].or_more ? 1 + groups_[group].mean_failures() : 0);
    }
    return phi_.cost() + copy_count * draws * Effort::draw_cost;
  }

  void charge(const std::vector<FailureCount>& counts, HitCount done) {
    spent_ += done.count / copy_count * search_cost(counts);
    trials_ += done.count;
  }

  /// Samples a stratum, with 64 trials in each search. Only the searches that end before the cutoff
  /// count.
  [[nodiscard]] Criticality inject(const std::vector<FailureCount>& counts, std::size_t searches,
                                   StreamKey key, bool find_critical) const {
    const TimeLimit limit = effort_.hard_limit();
    const double cost_of_copy = search_cost(counts) / copy_count;
    Random random(key);
    std::vector<Copies> down;
    Criticality found;
    in_time([&] {
      limit.check();
      StructureFunction phi = phi_;
      for (std::size_t search = 0; search < searches; ++search) {
        down = dead_;
        for (std::size_t group = 0; group < groups_.size(); ++group) {
          for (std::size_t copy = 0; copy < copy_count; ++copy) {
            limit.spend(cost_of_copy);
            groups_[group].draw(counts[group], random, network::copy_bit(copy), down);
          }
        }
        phi.draw_goals(random);
        const Copies broken = phi.broken(down);
        if (find_critical && broken != 0) {
          found.add(phi, down, broken, 1, limit);
        }
        found.trials += {copy_count, static_cast<double>(std::popcount(broken))};
      }
    });
    return found;
  }

  [[nodiscard]] CutEnumeration cuts_of(const FaultStratum& stratum) const {
    CutEnumeration cuts;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      cuts.pools.push_back({groups_[group].members(), stratum.counts[group].least});
    }
    return cuts;
  }

  void enumerate_cuts(FaultStratum& stratum, const TimeLimit& limit) {
    double log_base = -std::log(stratum.weight);
    for (const FaultGroup& group : groups_) {
      log_base += group.log_whole();
    }
    double share = 0;
    Criticality found;
    const CutEnumeration cuts = cuts_of(stratum);
    const auto add_share = [&](std::span<const Component> set, double loss) {
      double log_share = log_base;
      for (const Component component : set) {
        log_share += std::log(chances_[component].down / chances_[component].up);
      }
      share += loss * std::exp(log_share);
      if (find_critical_) {
        std::vector<Copies> down = dead_;
        std::ranges::for_each(set, [&](Component own) { down[own] = network::all_copies; });
        found.add(phi_, std::move(down), network::copy_bit(0), std::exp(log_share), limit);
      }
    };
    cuts.take(phi_, dead_, add_share, limit);
    stratum.known = share;
    found.trials = {1, share};
    spent_ += cuts.cost(phi_) + found.searches * phi_.cost();
    stratum.criticality = std::move(found);
    trials_ += cuts.size();
  }

  /// Divides so many searches among the strata.
  [[nodiscard]] std::vector<double> allocation(double searches) const {
    double total_weight = 0;
    for (const FaultStratum& stratum : strata_) {
      total_weight += stratum.neyman_weight();
    }
    std::vector<double> shares;
    shares.reserve(strata_.size());
    for (const FaultStratum& stratum : strata_) {
      shares.push_back(
          stratum.known ? 0 : std::floor(1 + searches * (stratum.neyman_weight() / total_weight)));
    }
    return shares;
  }

  /// Settles the strata with scarce hits that would take nearly as many trials as they have cases.
  void enumerate_all_cuts(double searches) {
    // Enumeration leaves no error, so below this share of hits it may cost `dearer` times as much.
    constexpr double scarce = 0.02;
    constexpr double dearer = 4;
    for (bool changed = true; changed;) {
      changed = false;
      const std::vector<double> shares = allocation(searches);
      for (std::size_t index = 0; index < strata_.size(); ++index) {
        FaultStratum& stratum = strata_[index];
        if (stratum.known || !stratum.closed() || stratum.trials.share() >= scarce) {
          continue;
        }
        const double cost = cuts_of(stratum).cost(phi_);
        if (cost <= dearer * shares[index] * search_cost(stratum.counts) &&
            spent_ + cost <= effort_.budget) {
          if (effort_.overdue() ||
              !in_time([&] { enumerate_cuts(stratum, effort_.soft_limit()); })) {
            return;
          }
          changed = true;
        }
      }
    }
  }

  void run_round(double searches) {
    // Smaller units spread better over the workers; larger ones have less overhead.
    constexpr double unit_work = 2e6;
    const std::vector<double> shares = allocation(searches);
    Round round{effort_.key / streams_++, {}, [&] { return effort_.overdue(); }};
    std::vector<double> sizes;
    for (std::size_t index = 0; index < strata_.size(); ++index) {
      sizes.push_back(std::floor(1 + unit_work / search_cost(strata_[index].counts)));
      round.units.push_back(std::llround(std::ceil(shares[index] / sizes.back())));
    }
    const std::vector<Criticality> found = effort_.workers.run(round, [&](WorkUnit unit) {
      const double left = shares[unit.kind] - static_cast<double>(unit.number) * sizes[unit.kind];
      return inject(strata_[unit.kind].counts,
                    static_cast<std::size_t>(std::min(left, sizes[unit.kind])),
                    round.name / unit.kind / unit.number, find_critical_);
    });
    for (std::size_t index = 0; index < strata_.size(); ++index) {
      FaultStratum& stratum = strata_[index];
      const Criticality& own = found.at(index);
      // A round that was cut short may know less than the one before.
      if (!stratum.known && (!effort_.overdue() || own.trials.count >= stratum.trials.count)) {
        guesses_[index] = stratum.trials.share();
        stratum.trials = own.trials;
        stratum.criticality = own;
      }
      charge(stratum.counts, own.trials);
      spent_ += own.searches * phi_.cost();
    }
  }

  /// `proportion` is one of the two intervals for a stratified estimate.
  template <class Proportion>
  [[nodiscard]] Estimate estimate(const Proportion& proportion, Probability confidence) const {
    double known = 0;
    std::vector<WeightedHits> sampled;
    for (std::size_t index = 0; index < strata_.size(); ++index) {
      const FaultStratum& stratum = strata_[index];
      if (stratum.known) {
        known += stratum.unreliability();
      } else {
        sampled.push_back({stratum.weight, stratum.trials, guesses_[index]});
      }
    }
    return proportion(known, sampled, confidence);
  }

  /// This instance never draws goals, and so asks for all of them.
  StructureFunction phi_;
  Chances chances_;
  const Effort& effort_;
  std::vector<FaultGroup> groups_;
  bool monotone_;
  bool find_critical_;
  /// The components that are down in every case.
  std::vector<Copies> dead_;
  std::vector<FaultStratum> strata_;
  /// For each stratum, its share of hits in the round before the one that counts.
  std::vector<double> guesses_;
  std::size_t streams_ = 0;
  double spent_ = 0;
  double trials_ = 0;
};

}  // namespace

Simulated simulate_unreliability(const StructureFunction& phi, Chances chances,
                                 const Effort& effort) {
  return StratifiedSampler(phi, chances, effort).run();
}

std::vector<Estimate> simulate_saves(const StructureFunction& phi, Chances chances,
                                     const Effort& effort) {
  // A component has only some of the hits, so its share is less precise than their sum.
  constexpr double finer = 8;
  Effort own = effort;
  own.precision /= finer;
  StratifiedSampler sampler(phi, chances, own, true);
  sampler.run();
  return sampler.saves();
}

}  // namespace fddisim::reliability
