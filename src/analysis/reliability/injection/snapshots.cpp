#include "analysis/reliability/injection/snapshots.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>
#include <tuple>

#include "analysis/estimators/findings.hpp"
#include "analysis/reliability/injection/census.hpp"
#include "analysis/reliability/injection/fault_group.hpp"
#include "analysis/reliability/injection/proportion.hpp"

namespace fddisim::reliability {
namespace {

using network::copy_count;
using network::Judge;

/// The cases with a count of failures in each group.
struct FaultStratum {
  std::vector<Count> counts;
  double weight = 1;
  /// Of the last round alone.
  Trials trials = {};
  /// The share of its weight that is fatal, if that needs no more trials.
  std::optional<double> known = {};

  [[nodiscard]] bool closed() const { return std::ranges::none_of(counts, &Count::or_more); }
  [[nodiscard]] double unreliability() const { return weight * known.value_or(trials.share()); }
  /// Neyman's share of the trials, with one hit and one miss imagined.
  [[nodiscard]] double claim() const {
    const double share = (trials.hits + 1) / (trials.count + 2);
    return known ? 0 : weight * std::sqrt(share * (1 - share));
  }
};

/// A pilot lays out the strata. Then each round starts afresh with more trials, spread by what the
/// round before saw, and only the last round counts. So no choice biases the estimate.
class Snapshots {
 public:
  Snapshots(const Judge& judge, Chances chances, const Effort& effort)
      : judge_(judge),
        chances_(chances),
        effort_(effort),
        groups_(fault_groups(chances)),
        monotone_(judge.structure().monotone()) {
    for (const Chance chance : chances) {
      dead_.push_back(chance.up > 0 ? 0 : network::all_copies);
    }
  }

  Simulated run() {
    constexpr double first_searches = 1024;
    as_step([&] { lay_out_strata(); });
    // Only one process has laid them out, but all of them draw.
    for (const FaultStratum& stratum : strata_) {
      weight_of(stratum.counts);
    }
    const double at_first = effort_.budget / 8 / search_cost(std::vector<Count>(groups_.size()));
    double searches = std::min(first_searches, at_first);
    while (true) {
      as_step([&] { take_censuses(searches); });
      const double before = spent_;
      run_round(searches);
      const Estimate found = estimate(effort_.confidence);
      effort_.report(found, spent_);
      if (effort_.reached(found) || effort_.overdue() ||
          spent_ + 4 * (spent_ - before) > effort_.budget || spent_ == before) {
        return {found, estimate(checking_confidence), trials_};
      }
      searches *= 4;
    }
  }

 private:
  /// Work that is not shared is still a step, so that it can watch the clock.
  template <class Task>
  void as_step(const Task& task) {
    std::tie(strata_, streams_, spent_, trials_) = effort_.workers.run_alone(effort_.key, [&] {
      task();
      return std::tuple(strata_, streams_, spent_, trials_);
    });
  }

  /// Also prepares the draws of these counts.
  double weight_of(const std::vector<Count>& counts) {
    double weight = 1;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      weight *= groups_[group].chance_of(counts[group]);
    }
    return weight;
  }

  /// Splits "so many or more" while that stratum would drown the failures in successes.
  void lay_out_strata() {
    constexpr std::size_t most_strata = 400;
    constexpr double worth_splitting = 20;
    add(std::vector<Count>(groups_.size()));
    while (strata_.size() < most_strata && spent_ < effort_.budget / 4 && !effort_.overdue()) {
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
      std::vector<Count> counts = heaviest->counts;
      strata_.erase(strata_.begin() + (heaviest - strata_.data()));
      counts[group].or_more = false;
      add(counts);
      counts[group] = {counts[group].least + 1,
                       counts[group].least + 1 < groups_[group].members().size()};
      add(counts);
    }
  }

  /// The one in which a further failure is least likely.
  [[nodiscard]] std::optional<std::size_t> group_to_split(const FaultStratum& stratum) const {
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

  void add(const std::vector<Count>& counts) {
    constexpr double pilot_searches = 4;
    FaultStratum stratum{counts, weight_of(counts)};
    if (stratum.weight == 0) {
      return;
    }
    if (harmless(counts)) {
      stratum.known = 0;
    } else if (stratum.closed() && census_of(stratum).size() == 1) {
      take_census(stratum, {});
    } else {
      const double affordable = effort_.budget / 64 / search_cost(counts);
      const auto searches = static_cast<std::size_t>(std::clamp(affordable, 1.0, pilot_searches));
      stratum.trials = inject(counts, searches, effort_.key / streams_++);
      book(counts, stratum.trials);
    }
    strata_.push_back(std::move(stratum));
  }

  /// Whether the network works even with everything down that can be.
  bool harmless(const std::vector<Count>& counts) {
    std::vector<Copies> down = dead_;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      for (const Component member : groups_[group].members()) {
        down[member] = counts[group].least > 0 || counts[group].or_more ? network::all_copies : 0;
      }
    }
    spent_ += judge_.cost();
    return monotone_ && judge_.broken(down) == 0;
  }

  [[nodiscard]] double search_cost(const std::vector<Count>& counts) const {
    double draws = 0;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      draws += static_cast<double>(counts[group].least) +
               (counts[group].or_more ? 1 + groups_[group].mean_failures() : 0);
    }
    return judge_.cost() + copy_count * draws * Effort::draw_cost;
  }

  void book(const std::vector<Count>& counts, Trials done) {
    spent_ += done.count / copy_count * search_cost(counts);
    trials_ += done.count;
  }

  /// Only the searches that end before the cutoff count.
  [[nodiscard]] Trials inject(const std::vector<Count>& counts, std::size_t searches,
                              StreamKey key) const {
    const TimeLimit limit = effort_.hard_limit();
    const double cost_of_copy = search_cost(counts) / copy_count;
    Random random(key);
    std::vector<Copies> down;
    Trials trials;
    in_time([&] {
      limit.check();
      Judge judge = judge_;
      for (std::size_t search = 0; search < searches; ++search) {
        down = dead_;
        for (std::size_t group = 0; group < groups_.size(); ++group) {
          for (std::size_t copy = 0; copy < copy_count; ++copy) {
            limit.spend(cost_of_copy);
            groups_[group].draw(counts[group], random, network::copy_bit(copy), down);
          }
        }
        judge.draw_goals(random);
        trials += {copy_count, static_cast<double>(std::popcount(judge.broken(down)))};
      }
    });
    return trials;
  }

  [[nodiscard]] Census census_of(const FaultStratum& stratum) const {
    Census census;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      census.pools.push_back({groups_[group].members(), stratum.counts[group].least});
    }
    return census;
  }

  void take_census(FaultStratum& stratum, const TimeLimit& limit) {
    double log_base = -std::log(stratum.weight);
    for (const FaultGroup& group : groups_) {
      log_base += group.log_whole();
    }
    double share = 0;
    const Census census = census_of(stratum);
    const auto add_share = [&](std::span<const Component> set, double loss) {
      double log_share = log_base;
      for (const Component component : set) {
        log_share += std::log(chances_[component].down / chances_[component].up);
      }
      share += loss * std::exp(log_share);
    };
    census.take(judge_, dead_, add_share, limit);
    stratum.known = share;
    spent_ += census.cost(judge_);
    trials_ += census.size();
  }

  /// By stratum, of so many searches in all.
  [[nodiscard]] std::vector<double> allocation(double searches) const {
    double claims = 0;
    for (const FaultStratum& stratum : strata_) {
      claims += stratum.claim();
    }
    std::vector<double> shares;
    for (const FaultStratum& stratum : strata_) {
      shares.push_back(stratum.known ? 0 : std::floor(1 + searches * (stratum.claim() / claims)));
    }
    return shares;
  }

  /// Settles the strata with scarce hits that would take nearly as many trials as they have cases.
  void take_censuses(double searches) {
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
        const double cost = census_of(stratum).cost(judge_);
        if (cost <= dearer * shares[index] * search_cost(stratum.counts) &&
            spent_ + cost <= effort_.budget) {
          if (effort_.overdue() || !in_time([&] { take_census(stratum, effort_.soft_limit()); })) {
            return;
          }
          changed = true;
        }
      }
    }
  }

  void run_round(double searches) {
    constexpr double unit_work = 2e6;
    const std::vector<double> shares = allocation(searches);
    Round round{effort_.key / streams_++, {}, [&] { return effort_.overdue(); }};
    std::vector<double> sizes;
    for (std::size_t index = 0; index < strata_.size(); ++index) {
      sizes.push_back(std::floor(1 + unit_work / search_cost(strata_[index].counts)));
      round.units.push_back(std::llround(std::ceil(shares[index] / sizes.back())));
    }
    const std::vector<Trials> found = effort_.workers.run(round, [&](Unit unit) {
      const double left = shares[unit.kind] - static_cast<double>(unit.number) * sizes[unit.kind];
      return inject(strata_[unit.kind].counts,
                    static_cast<std::size_t>(std::min(left, sizes[unit.kind])),
                    round.name / unit.kind / unit.number);
    });
    for (std::size_t index = 0; index < strata_.size(); ++index) {
      Trials& trials = strata_[index].trials;
      // A round that was cut short may know less than the one before.
      if (!effort_.overdue() || found.at(index).count >= trials.count) {
        trials = found.at(index);
      }
      book(strata_[index].counts, found[index]);
    }
  }

  [[nodiscard]] Estimate estimate(Probability confidence) const {
    double known = 0;
    std::vector<WeightedTrials> sampled;
    for (const FaultStratum& stratum : strata_) {
      if (stratum.known) {
        known += stratum.unreliability();
      } else {
        sampled.push_back({stratum.weight, stratum.trials});
      }
    }
    return weighted_proportion(known, sampled, confidence);
  }

  /// It never draws goals, and so asks for all of them.
  Judge judge_;
  Chances chances_;
  const Effort& effort_;
  std::vector<FaultGroup> groups_;
  bool monotone_;
  /// The components that are down in every case.
  std::vector<Copies> dead_;
  std::vector<FaultStratum> strata_;
  std::size_t streams_ = 0;
  double spent_ = 0;
  double trials_ = 0;
};

}  // namespace

Simulated simulate_unreliability(const Judge& judge, Chances chances, const Effort& effort) {
  return Snapshots(judge, chances, effort).run();
}

}  // namespace fddisim::reliability
