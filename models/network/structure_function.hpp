#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "models/network/structure.hpp"
#include "sim/random.hpp"

namespace fddisim::network {

/// One bit for each of 64 copies of a network, which are evaluated in parallel.
using Copies = std::uint64_t;
inline constexpr std::size_t copy_count = 64;
inline constexpr Copies all_copies = ~Copies{0};

constexpr Copies copy_bit(std::size_t copy) { return Copies{1} << copy; }

/// The structure function, usually written phi: whether the network works, given which components
/// are down. It searches the graph for 64 copies of the network at once. Each thread needs its own
/// StructureFunction, and the Structure must outlive them all.
class StructureFunction {
 public:
  explicit StructureFunction(const Structure& structure);

  [[nodiscard]] const Structure& structure() const { return *structure_; }

  /// Gives each copy one goal, at random by weight. Until then, every copy has them all.
  void draw_goals(Random& random);

  /// The copies that miss their goal. `down` has the copies in which each component is down.
  Copies broken(std::span<const Copies> down);
  /// The total weight, from 0 to 1, of the goals that a copy missed in the last call of `broken`.
  [[nodiscard]] double loss(std::size_t copy) const;

  /// The vertices that copy 0 reaches from `start`, over the arcs that were open in the last call
  /// of `broken`. `backward` gives those that reach `start` instead.
  std::vector<bool> reach_of(Vertex start, bool backward = false);

  /// About how many arcs and components one call of `broken` looks at.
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
  /// By goal: the copies that have it, and the copies that meet it.
  std::vector<Copies> pursuing_;
  std::vector<Copies> met_;
  std::vector<Copies> open_;
  std::vector<Copies> reached_;
  std::vector<std::uint32_t> queue_;
  std::vector<std::uint8_t> queued_;
};

}  // namespace fddisim::network
