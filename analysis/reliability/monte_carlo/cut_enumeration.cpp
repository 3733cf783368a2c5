#include "analysis/reliability/monte_carlo/cut_enumeration.hpp"

#include <bit>

namespace fddisim::reliability {
namespace {

using network::Copies;
using network::copy_count;

class CutEnumerator {
 public:
  CutEnumerator(const CutEnumeration& cuts, network::StructureFunction phi,
                std::vector<Copies> down, const CutEnumeration::OnFatal& on_fatal,
                const TimeLimit& limit)
      : pools_(cuts.pools),
        phi_(std::move(phi)),
        always_down_(std::move(down)),
        down_(always_down_),
        on_fatal_(on_fatal),
        limit_(limit) {}

  void run() {
    choose(0, 0, 0);
    flush();
  }

 private:
  /// Completes the set in every way, with `taken` from this pool so far, all before `from`.
  void choose(std::size_t pool, std::size_t taken, std::size_t from) {
    if (pool == pools_.size()) {
      inject();
    } else if (taken == pools_[pool].taken) {
      choose(pool + 1, 0, 0);
    } else {
      const auto& [members, wanted] = pools_[pool];
      for (std::size_t at = from; at + wanted - taken <= members.size(); ++at) {
        set_.push_back(members[at]);
        choose(pool, taken + 1, at + 1);
        set_.pop_back();
      }
    }
  }

  void inject() {
    for (const Component component : set_) {
      down_[component] |= network::copy_bit(copies_);
      batch_.push_back(component);
    }
    if (++copies_ == copy_count) {
      limit_.spend(phi_.cost());
      flush();
    }
  }

  void flush() {
    const std::size_t length = copies_ > 0 ? batch_.size() / copies_ : 0;
    for (Copies rest = phi_.broken(down_); rest != 0; rest &= rest - 1) {
      if (const auto copy = static_cast<std::size_t>(std::countr_zero(rest)); copy < copies_) {
        on_fatal_(std::span(batch_).subspan(copy * length, length), phi_.loss(copy));
      }
    }
    down_ = always_down_;
    batch_.clear();
    copies_ = 0;
  }

  const std::vector<CutEnumeration::Pool>& pools_;
  network::StructureFunction phi_;
  std::vector<Copies> always_down_;
  std::vector<Copies> down_;
  const CutEnumeration::OnFatal& on_fatal_;
  const TimeLimit& limit_;
  std::vector<Component> set_;
  /// The sets of the copies so far, end to end.
  std::vector<Component> batch_;
  std::size_t copies_ = 0;
};

}  // namespace

double CutEnumeration::size() const {
  double sets = 1;
  for (const auto& [members, taken] : pools) {
    for (std::size_t index = 0; index < taken; ++index) {
      sets = sets * static_cast<double>(members.size() - index) / static_cast<double>(index + 1);
    }
  }
  return sets;
}

double CutEnumeration::cost(const network::StructureFunction& phi) const {
  // The work of marking a set's components, beside its share of a search.
  constexpr double for_each_set = 4;
  return phi.cost() + size() * (phi.cost() / copy_count + for_each_set);
}

void CutEnumeration::take(network::StructureFunction phi, std::vector<Copies> down,
                          const OnFatal& on_fatal, const TimeLimit& limit) const {
  CutEnumerator(*this, std::move(phi), std::move(down), on_fatal, limit).run();
}

}  // namespace fddisim::reliability
