#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "models/network/structure.hpp"
#include "sim/random.hpp"

namespace fddisim::network {

/// A bit for each of 64 copies of a network.
using Copies = std::uint64_t;
inline constexpr std::size_t copy_count = 64;
inline constexpr Copies all_copies = ~Copies{0};

constexpr Copies copy_bit(std::size_t copy) { return Copies{1} << copy; }

/// Tells by graph search whether a damaged network works, for 64 copies of it at once. Each thread
/// needs its own copy of the judge. The structure must outlive them all.
class Judge {
 public:
  explicit Judge(const Structure& structure);

  [[nodiscard]] const Structure& structure() const { return *structure_; }

  /// Gives each copy one goal, at random by weight. Until then, every copy has them all.
  void draw_goals(Random& random);

  /// The copies that miss their goal. `down` has the copies in which each component is down.
  Copies broken(std::span<const Copies> down);
  /// The weight of all the goals that a copy missed in the last search.
  [[nodiscard]] double loss(std::size_t copy) const;

  /// The vertices that the first copy reached from a vertex, over the arcs that were open last.
  /// `backward` gives those that reach the vertex.
  std::vector<bool> reach_of(Vertex start, bool backward = false);

  /// About how many arcs and components a search looks at.
  [[nodiscard]] double cost() const;

 private:
  struct Tables;
  struct Adjacency;

  void open_arcs(std::span<const Copies> down);
  void search(const Adjacency& adjacency, Vertex start, Copies copies);
  [[nodiscard]] Copies reaching_all(const Structure::Goal& goal) const;
  void search_from_sources();
  [[nodiscard]] Copies short_of_quorum(std::span<const Copies> down) const;

  const Structure* structure_;
  std::shared_ptr<const Tables> tables_;
  /// These two are by goal.
  std::vector<Copies> pursuing_;
  std::vector<Copies> met_;
  std::vector<Copies> open_;
  std::vector<Copies> reached_;
  std::vector<std::uint32_t> queue_;
  std::vector<std::uint8_t> queued_;
};

}  // namespace fddisim::network
