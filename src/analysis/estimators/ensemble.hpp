#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "analysis/estimators/episodes.hpp"
#include "analysis/estimators/resampler.hpp"
#include "analysis/estimators/subject.hpp"

namespace fddisim {

/// How an ensemble steers toward the misses of one flow.
struct Steering {
  std::size_t flow;
  /// Passes between two resamplings.
  Passes step;
  /// The ages of the flow's oldest frame at which a new level starts, in ascending order.
  std::vector<Seconds> levels;
  int copies_per_bin;
  /// Losses happen by this law.
  EpisodeLaw law;
  /// Copies whose episode has more losses than this are of no interest, and are hardly followed.
  int most_losses;
};

/// A weighted ensemble: many copies of a ring whose weights add up to 1, and which together stand
/// for one ring in its steady state.
///
/// After every few passes the copies are sorted into bins, by the age of the oldest frame, the
/// number of waiting sources and the recent losses. Each bin is then refilled to the same number of
/// copies. Rare states thus get as much attention as common ones, at weights that keep every
/// expected value right. A loss is not waited for either: in each step a copy branches into one
/// that loses the token and one that does not.
class Ensemble {
 public:
  struct Copy {
    double weight = 0;  // 0 for a vacant slot
    Episode episode;
  };

  /// Told what one ring of a block's tally did in a step. The copy's episode is that of its passes,
  /// as far as it is known after them.
  using Observer = std::function<void(const Copy&, const Tally&, std::size_t ring)>;

  /// Starts from rings that have run `warmup` passes without a loss. `watched` is a column of the
  /// tally: only copies that add to it are shown to an observer.
  Ensemble(const Subject& subject, Steering steering, Column watched, StreamKey key, Passes warmup);

  /// Runs one step and resamples. Returns the weighted mean of the passes that the copies made.
  double step(const Observer& observe);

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
  };

  std::size_t clone(std::size_t slot);
  void plan_moves();
  double run_block(std::size_t block, const Observer& observe);
  [[nodiscard]] std::uint32_t bin_of(const Copy& copy, const Gauge& gauge);
  void resample();

  const Subject* subject_;
  Steering steering_;
  Column watched_;
  StreamKey key_;
  Random random_;
  /// The losses of a whole step.
  EpisodeLaw step_law_;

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

  std::size_t summit_ = 0;
  double summit_weight_ = 0;
  Passes passes_ = 0;
  std::int64_t moves_ = 0;
};

}  // namespace fddisim
