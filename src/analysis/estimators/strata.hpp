#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "analysis/estimators/findings.hpp"
#include "analysis/estimators/splitting/splitting.hpp"

namespace fddisim {

/// How the life of a ring is divided for sampling.
struct Design {
  /// Episodes are told apart by their losses; otherwise rings run free, as in direct simulation.
  bool by_losses;
  Passes affected_passes;
  /// The study's own chance of token loss, and then those to extrapolate to.
  std::vector<Probability> rates;
  /// For each of Measures::misses: splitting takes over the strata with up to so many losses.
  /// Empty where it takes over none.
  std::vector<std::optional<int>> split;

  /// The law by which episodes are drawn: that of the highest rate.
  [[nodiscard]] EpisodeLaw law() const;
  /// The stratum of so many losses or more.
  [[nodiscard]] int last_stratum() const;
  /// What splitting has to do for a flow; its misses may be empty.
  [[nodiscard]] SplittingTask task(const Measures& measures, std::size_t flow) const;
};

/// The streams of a design, and the estimates that they give together.
///
/// Plain streams come first: the free-running one, or one for each number of losses. They supply
/// everything but the miss counts that splitting has taken over. Those come from a stream of
/// ensembles for each flow concerned.
class Strata {
 public:
  Strata(Job& job, Design design);

  [[nodiscard]] const Design& design() const { return design_; }
  [[nodiscard]] const std::vector<Stream*>& streams() const { return streams_; }
  [[nodiscard]] std::size_t plain_count() const { return plain_.size(); }
  /// Splitting can take over a plain stream by going up to this many losses.
  [[nodiscard]] int losses_of(std::size_t plain) const;
  [[nodiscard]] Passes passes() const;
  /// False while some flow has too few ensembles for an interval.
  [[nodiscard]] bool splitting_has_told() const;

  void order_first_round();

  /// At one of the design's rates. The parts are in the order of `streams`.
  [[nodiscard]] Ratio estimate(MeasureId id, std::size_t rate, Probability confidence) const;
  [[nodiscard]] Findings findings() const;

 private:
  struct Ensembles {
    SplittingTask task;
    std::unique_ptr<Stream> stream;
    std::int64_t length;
  };

  [[nodiscard]] std::vector<Column> muted_in(std::size_t plain) const;
  [[nodiscard]] std::vector<double> most_hits_in(std::size_t plain) const;
  [[nodiscard]] double most_hits(std::size_t plain, MeasureId id) const;
  [[nodiscard]] bool supplies(std::size_t plain, MeasureId id) const {
    return most_hits(plain, id) > 0;
  }
  [[nodiscard]] Stratum plain_stratum(std::size_t plain, MeasureId id, std::size_t rate) const;
  [[nodiscard]] Stratum split_stratum(const Ensembles& split, MeasureId id, std::size_t part,
                                      int losses) const;
  [[nodiscard]] std::vector<Cause> causes(MeasureId id) const;
  [[nodiscard]] Finding finding(MeasureId id) const;
  [[nodiscard]] StrataReport report() const;

  Job* job_;
  const Subject* subject_;
  Design design_;
  std::vector<std::unique_ptr<Stream>> plain_;
  std::vector<std::vector<double>> most_hits_;
  std::vector<Ensembles> split_;
  std::vector<Stream*> streams_;
};

}  // namespace fddisim
