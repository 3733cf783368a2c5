#include "analysis/splitting/importance.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/statistics/linear_system.hpp"

namespace fddisim {
namespace {

using Cell = ImportanceFunction::Cell;

constexpr std::size_t feature_count = Forecast::features;
/// More cells follow the importance more closely, and leave each fewer cuts to fit its slopes.
constexpr std::size_t cuts_per_cell = 4000;
constexpr std::size_t most_cells_per_regime = 24;
/// Rounds of the fit, each of which takes one Newton step in every cell.
constexpr int sweeps = 4;
/// How much of a cut's target comes from what its copies went on to score, and not from the fit.
constexpr double trace_decay = 0.85;
/// Slopes are drawn toward 0 as if by so many independent cuts.
constexpr double prior_cuts = 0.5;
/// No cut counts for more than so many average ones.
constexpr double most_influence = 4;

/// Divides a regime into cells by hot level, with equally many cuts in each.
std::vector<Cell> cells_for(std::span<const Cut> cuts, const ImportanceFunction& importance,
                            std::size_t regime) {
  constexpr std::size_t thinning = 4;
  std::vector<float> levels;
  std::size_t count = 0;
  for (const Cut& cut : cuts) {
    if (importance.regime_of(cut.features, cut.stage) == regime && count++ % thinning == 0) {
      levels.push_back(cut.features[Forecast::hot_level]);
    }
  }
  std::ranges::sort(levels);
  const std::size_t slices =
      regime == 0 ? 1 : std::clamp<std::size_t>(count / cuts_per_cell, 1, most_cells_per_regime);
  std::vector<Cell> cells;
  for (std::size_t slice = 0; slice < slices && count > 0; ++slice) {
    const float from = levels[slice * levels.size() / slices];
    if (cells.empty() || from > cells.back().from) {
      cells.push_back({.from = from});
    }
  }
  return cells;
}

class Fit {
 public:
  Fit(std::span<const Cut> cuts, float goal, const ImportanceFunction& earlier)
      : cuts_(cuts), place_(cuts.size()), shape_(cuts.size()), target_(cuts.size()) {
    const std::size_t stages =
        cuts.empty() ? 0U : 1U + std::ranges::max(cuts, {}, &Cut::stage).stage;
    std::vector<std::size_t> first(ImportanceFunction::regimes_of_a_stage * stages);
    fitted_.goal = goal;
    fitted_.cells.resize(first.size());
    for (std::size_t regime = 0; regime < first.size(); ++regime) {
      fitted_.cells[regime] = cells_for(cuts, fitted_, regime);
      first[regime] = cells_.size();
      for (Cell& cell : fitted_.cells[regime]) {
        cells_.push_back({&cell, regime});
      }
    }
    for (std::size_t at = 0; at < cuts.size(); ++at) {
      const Cut& cut = cuts[at];
      const std::size_t regime = fitted_.regime_of(cut.features, cut.stage);
      const Cell* cell = fitted_.cell_of(cut.features, regime);
      place_[at] = first[regime] + static_cast<std::size_t>(cell - fitted_.cells[regime].data());
      cells_[place_[at]].members.push_back(at);
    }
    for (Members& own : cells_) {
      standardise(own);
      if (const Cell* before = earlier.cell_of(own.cell->centre, own.regime)) {
        own.cell->slopes = before->slopes;
      }
    }
  }

  ImportanceFunction run() {
    for (int sweep = 0; balance_flows() && sweep < sweeps; ++sweep) {
      find_targets();
      for (const Members& own : cells_) {
        improve_slopes(own);
      }
    }
    return std::move(fitted_);
  }

 private:
  struct Members {
    Cell* cell;
    std::size_t regime;
    std::vector<std::size_t> members = {};
    /// One over each feature's standard deviation; 0 for one that does not vary.
    std::array<double, feature_count> scale{};
  };

  void standardise(Members& own) const {
    const auto count = static_cast<double>(own.members.size());
    std::array<double, feature_count> sums{};
    std::array<double, feature_count> squares{};
    for (const std::size_t at : own.members) {
      for (std::size_t feature = 0; feature < feature_count; ++feature) {
        const double value = cuts_[at].features[feature];
        sums[feature] += value / count;
        squares[feature] += value * value / count;
      }
    }
    for (std::size_t feature = 0; feature < feature_count; ++feature) {
      // A feature that hardly varies must not get a steep slope from the few cuts where it does.
      constexpr double least_spread = 0.3;
      const double variance = squares[feature] - sums[feature] * sums[feature];
      own.cell->centre[feature] = static_cast<float>(sums[feature]);
      own.scale[feature] = 1 / std::sqrt(std::max(variance, 0.0) + least_spread * least_spread);
    }
  }

  [[nodiscard]] double value(std::size_t at) const {
    return cells_[place_[at]].cell->factor * shape_[at];
  }

  /// Sets each cell's factor so that the importance that flows into it equals what is scored there
  /// plus what flows on. Tells whether anything is scored at all.
  bool balance_flows() {
    constexpr float widest_range = 20;
    const std::size_t count = cells_.size();
    std::vector<double> inflow(count);
    LinearSystem flows(count);
    std::vector<double>& total = flows.right;
    for (const Members& own : cells_) {
      own.cell->lowest = own.cell->highest = 0;
    }
    for (std::size_t at = 0; at < cuts_.size(); ++at) {
      const Cut& cut = cuts_[at];
      Cell& cell = *cells_[place_[at]].cell;
      const float linear = std::clamp(cell.linear_part(cut.features), -widest_range, widest_range);
      cell.lowest = std::min(cell.lowest, linear);
      cell.highest = std::max(cell.highest, linear);
      shape_[at] = std::exp(linear);
      inflow[place_[at]] += cut.arrived * shape_[at];
      total[place_[at]] += cut.score;
      if (cut.previous >= 0) {
        flows.left(place_[static_cast<std::size_t>(cut.previous)], place_[at]) +=
            cut.arrived * shape_[at];
      }
    }
    for (std::size_t from = 0; from < count; ++from) {
      for (std::size_t to = 0; to < count; ++to) {
        flows.left(from, to) =
            (from == to ? 1 : 0) - (inflow[to] > 0 ? flows.left(from, to) / inflow[to] : 0);
      }
    }
    const bool solved = flows.solve() && total[0] > 0;
    const auto excursions = static_cast<double>(solved ? cells_.front().members.size() : 0);
    unit_ = solved ? total[0] / excursions : 0;
    for (std::size_t index = 0; index < count; ++index) {
      cells_[index].cell->factor =
          solved && inflow[index] > 0 ? std::max(total[index], 0.0) / inflow[index] / unit_ : 0;
    }
    return solved;
  }

  /// For each cut, its departed weight times the importance that what followed suggests.
  void find_targets() {
    for (std::size_t at = 0; at < cuts_.size(); ++at) {
      target_[at] = cuts_[at].score / unit_;
    }
    for (std::size_t at = cuts_.size(); at-- > 0;) {
      if (const Cut& cut = cuts_[at]; cut.previous >= 0) {
        const double seen = cut.departed > 0 ? target_[at] / cut.departed : value(at);
        target_[static_cast<std::size_t>(cut.previous)] +=
            cut.arrived * (trace_decay * seen + (1 - trace_decay) * value(at));
      }
    }
  }

  /// One Newton step of a Poisson regression with a ridge.
  void improve_slopes(const Members& own) const {
    double mean_flow = 0;
    for (const std::size_t at : own.members) {
      mean_flow += cuts_[at].departed * value(at) / static_cast<double>(own.members.size());
    }
    using Row = std::array<double, feature_count>;
    std::array<Row, feature_count> products{};
    Row fitted{};
    Row seen{};
    double fitted_sum = 0;
    double seen_sum = 0;
    double seen_squares = 0;
    for (const std::size_t at : own.members) {
      const double flow = cuts_[at].departed * value(at);
      if (!(flow > 0)) {
        continue;
      }
      const double influence = std::min(1.0, most_influence * mean_flow / flow) / mean_flow;
      Row standard{};
      for (std::size_t feature = 0; feature < feature_count; ++feature) {
        standard[feature] =
            own.scale[feature] * (cuts_[at].features[feature] - own.cell->centre[feature]);
      }
      for (std::size_t feature = 0; feature < feature_count; ++feature) {
        fitted[feature] += influence * flow * standard[feature];
        seen[feature] += influence * target_[at] * standard[feature];
        for (std::size_t other = 0; other < feature_count; ++other) {
          products[feature][other] += influence * flow * standard[feature] * standard[other];
        }
      }
      fitted_sum += influence * flow;
      seen_sum += influence * target_[at];
      seen_squares += influence * target_[at] * influence * target_[at];
    }
    if (!(seen_sum > 0)) {
      return;
    }
    // Successive cuts of a path have nearly the same targets.
    const double independent = (1 - trace_decay) * seen_sum * seen_sum / seen_squares;
    const double ridge = prior_cuts / independent + 1e-3;
    LinearSystem newton(feature_count);
    std::vector<double>& change = newton.right;
    for (std::size_t row = 0; row < feature_count; ++row) {
      for (std::size_t column = 0; column < feature_count; ++column) {
        newton.left(row, column) = products[row][column] / fitted_sum -
                                   fitted[row] * fitted[column] / (fitted_sum * fitted_sum) +
                                   (row == column ? ridge : 0);
      }
      change[row] = seen[row] / seen_sum - fitted[row] / fitted_sum -
                    ridge * own.cell->slopes[row] / own.scale[row];
    }
    const std::vector<double> gradient = change;
    if (newton.solve()) {
      // The step changes the linear part by a standard deviation of 1 at the most.
      const double step_damping =
          1 / std::max(1.0, std::sqrt(std::inner_product(gradient.begin(), gradient.end(),
                                                         change.begin(), 0.0)));
      for (std::size_t feature = 0; feature < feature_count; ++feature) {
        own.cell->slopes[feature] +=
            static_cast<float>(step_damping * change[feature] * own.scale[feature]);
      }
    }
  }

  std::span<const Cut> cuts_;
  ImportanceFunction fitted_;
  std::vector<Members> cells_;
  /// For each cut: its cell, the exponential of its linear part, and its target from
  /// `find_targets`.
  std::vector<std::size_t> place_;
  std::vector<double> shape_;
  std::vector<double> target_;
  /// The mean score of an excursion.
  double unit_ = 0;
};

}  // namespace

Stage ImportanceFunction::stage_of(const Forecast& forecast, int losses, bool first) {
  return static_cast<Stage>(first ? 0
                                  : 2 * layer_of(forecast, losses) + (forecast.recovering ? 1 : 2));
}

float ImportanceFunction::Cell::linear_part(const Features& features) const {
  float sum = 0;
  for (std::size_t feature = 0; feature < features.size(); ++feature) {
    sum += slopes[feature] * (features[feature] - centre[feature]);
  }
  return sum;
}

ImportanceFunction ImportanceFunction::fit(std::span<const Cut> cuts, float goal,
                                           const ImportanceFunction& earlier) {
  return Fit(cuts, goal, earlier).run();
}

const ImportanceFunction::Cell* ImportanceFunction::cell_of(const Features& features,
                                                            std::size_t regime) const {
  if (regime >= cells.size()) {
    return nullptr;
  }
  const std::vector<Cell>& own = cells[regime];
  const auto above = std::ranges::upper_bound(own, features[Forecast::hot_level], {}, &Cell::from);
  return own.empty() ? nullptr : &*(above == own.begin() ? above : above - 1);
}

double ImportanceFunction::at(const Features& features, Stage stage) const {
  const Cell* cell = cell_of(features, regime_of(features, stage));
  return cell != nullptr
             ? cell->factor *
                   std::exp(std::clamp(cell->linear_part(features), cell->lowest, cell->highest))
             : 0;
}

}  // namespace fddisim
