#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "analysis/estimators/splitting/importance.hpp"
#include "analysis/estimators/splitting/resampler.hpp"
#include "analysis/estimators/splitting/steering.hpp"
#include "analysis/statistics/outage_sampler.hpp"

namespace fddisim {

/// A weighted ensemble: many copies of a ring whose weights add up to 1, and which together stand
/// for one ring in its steady state.
///
/// After every few passes the copies are sorted into bins, and each bin is refilled to the same
/// number of copies. Rare states thus get as much attention as common ones, at weights that keep
/// every expected value right. A loss is not waited for either: in each step a copy branches into
/// one that loses the token and one that does not.
class Ensemble {
 public:
  struct Copy {
    double weight = 0;  // 0 for a vacant slot
    Episode episode;
    /// At its last gauging.
    int backlogged = 0;
    Cell cell = Cells::ignored;
    /// Its part of the weight that its parent had at the start of the step.
    double share = 1;
  };

  /// Shown the row of a copy that has missed in a step. The copy's episode is that of its passes,
  /// as far as it is known after them.
  using OnMiss = std::function<void(const Copy&, const Tally&, std::size_t ring)>;

  /// Starts from rings that have run `warmup` passes without a loss.
  Ensemble(const Subject& subject, Steering steering, StreamKey key, Passes warmup);

  /// Runs one step and resamples. Returns the weighted mean of the passes that the copies made.
  double step(const OnMiss& on_miss, Observations* moves = nullptr);

  /// The greatest weight of a copy in the highest level reached since `forget_summit`.
  [[nodiscard]] double summit_weight() const { return summit_weight_; }
  void forget_summit();

  /// All passes made, and all steps of single copies.
  [[nodiscard]] Passes passes() const { return passes_; }
  [[nodiscard]] std::int64_t moves() const { return moves_; }

 private:
  /// What a copy does in this step.
  struct Move {
    Passes passes = 0;
    bool loses_token = false;
    Probability rarity = {};
  };

  std::size_t clone(std::size_t slot);
  const EpisodeLaw& step_of(int backlogged);
  void plan_moves();
  double run_block(std::size_t block, const OnMiss& on_miss);
  void gauge_block(std::size_t block, Observations* moves);
  void resample();

  const Subject* subject_;
  Steering steering_;
  StreamKey key_;
  Random random_;
  OutageSampler outages_;
  /// By the number of waiting sources: the passes of a step, and the law of a loss among them.
  std::vector<EpisodeLaw> steps_;

  std::vector<Rings> blocks_;
  // For each slot: ring by ring, and block by block.
  std::vector<Copy> copies_;
  std::vector<Move> planned_;
  /// No slot before this one is vacant.
  std::size_t first_vacant_ = 0;

  Resampler resampler_;
  std::vector<Resampler::Member> members_;
  std::vector<std::size_t> member_slots_;
  std::vector<Passes> block_passes_;
  std::vector<Gauge> block_gauges_;
  Tally block_tally_;

  Cell summit_ = 0;
  double summit_weight_ = 0;
  Passes passes_ = 0;
  std::int64_t moves_ = 0;
};

}  // namespace fddisim
