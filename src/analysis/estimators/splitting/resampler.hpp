#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/random.hpp"

namespace fddisim {

/// The resampling step of a weighted ensemble. The members of each bin are replaced by a set number
/// of equally weighted offspring that keep the bin's total weight. Each member's expected share of
/// that weight is unchanged, so no estimate gains a bias.
class Resampler {
 public:
  struct Member {
    /// Small numbers; they index a table.
    std::uint32_t bin;
    /// Positive before, and afterwards that of each of its offspring.
    double weight;
    /// Set by `resample`.
    int offspring;
  };

  /// Sets the offspring and weight of each member.
  void resample(std::span<Member> members, int per_bin, Random& random);

 private:
  struct Bin {
    double weight = 0;
    /// Systematic sampling: offspring fall at equal distances along the members' weights.
    double share = 0;
    double next_offspring = 0;
  };

  std::vector<Bin> bins_;
};

}  // namespace fddisim
