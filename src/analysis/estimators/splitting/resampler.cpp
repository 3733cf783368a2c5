#include "analysis/estimators/splitting/resampler.hpp"

#include <algorithm>

namespace fddisim {

void Resampler::resample(std::span<Member> members, int per_bin, Random& random) {
  std::ranges::fill(bins_, Bin{});
  for (const Member& member : members) {
    if (member.bin >= bins_.size()) {
      bins_.resize(member.bin + 1);
    }
    bins_[member.bin].weight += member.weight;
  }
  for (Bin& bin : bins_) {
    if (bin.weight > 0) {
      bin.share = bin.weight / per_bin;
      bin.next_offspring = random.uniform();
    }
  }
  for (Member& member : members) {
    Bin& bin = bins_[member.bin];
    const double reach = member.weight / bin.share - bin.next_offspring;
    member.offspring = static_cast<int>(reach + 1);
    member.weight = bin.share;
    bin.next_offspring = member.offspring - reach;
  }
}

}  // namespace fddisim
