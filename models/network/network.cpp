#include "models/network/network.hpp"

namespace fddisim::network {

std::vector<Life> Network::lives() const {
  const std::vector<Kind> kinds = kinds_of(topology);
  std::vector<Life> all;
  for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
    const std::vector<Life>& own = figures.at(kind);
    for (std::size_t index = 0; index < kinds[kind].count; ++index) {
      all.push_back(own.at(own.size() == 1 ? 0 : index));
    }
  }
  if (const auto* ring = std::get_if<BypassRing>(&topology)) {
    all.insert(all.end(), ring->nodes, Life{ring->coverage});
  }
  return all;
}

bool Network::uniform() const {
  return std::ranges::all_of(figures, [](const std::vector<Life>& own) {
    return std::ranges::adjacent_find(own, std::not_equal_to<>{}) == own.end();
  });
}

std::vector<Chance> chances_at(std::span<const Life> lives, Hours time) {
  std::vector<Chance> chances(lives.size());
  for (std::size_t index = 0; index < lives.size(); ++index) {
    const bool like_last = index > 0 && lives[index] == lives[index - 1];
    chances[index] = like_last ? chances[index - 1] : lives[index].at(time);
  }
  return chances;
}

}  // namespace fddisim::network
