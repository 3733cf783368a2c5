#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "models/tally.hpp"
#include "sim/random.hpp"

namespace fddisim {

/// A number of token passes.
using Passes = std::int64_t;

/// Whether a ring loses tokens by itself, or only when told to.
enum class Losses { random, forced_only };

/// A running ring of any protocol, as a value.
template <class R>
concept Ring = std::copyable<R> &&
    requires(R ring, Passes passes, TallyRow row, StreamKey key, Probability rarity) {
  // Runs so many token passes, and adds what happened to the row.
  ring.advance(passes, row);
  // Loses the token where it is, at most once between advances. The next advance tallies the
  // outage, whose length is the one exceeded with the chance `rarity`.
  ring.lose_token(rarity);
  // Draws again what has not happened yet, so that a copy goes its own way.
  ring.redraw_future(key);
};

/// Independent rings that run together. Estimators use this interface for both engines.
template <class B>
concept RingBlock = requires(B block, std::span<const Passes> passes, Tally& tally,
                             std::size_t ring, Probability rarity) {
  { block.size() } -> std::same_as<std::size_t>;
  // Runs each ring for its own number of passes.
  block.advance(passes, tally);
  block.lose_token(ring, rarity);
  // Replaces a ring by a copy, with a future of its own, of one in this block or a like one.
  block.clone(ring, block, ring);
};

/// Enough rings for one block to have a variance of its own.
inline constexpr std::size_t rings_side_by_side = 16;

/// Makes a block of single rings, which take turns.
template <Ring R>
class SideBySide {
 public:
  static constexpr std::size_t width = rings_side_by_side;

  template <class Model>
  SideBySide(const Model& model, StreamKey key, Losses losses)
      : SideBySide(key, [&](StreamKey own) { return R(model, own, losses); }) {}

  template <std::invocable<StreamKey> Make>
  SideBySide(StreamKey key, const Make& make) : clones_(key / width) {
    for (std::size_t ring = 0; ring < width; ++ring) {
      rings_.push_back(make(key / ring));
    }
  }

  [[nodiscard]] std::size_t size() const { return width; }

  void advance(std::span<const Passes> passes, Tally& tally) {
    for (std::size_t ring = 0; ring < width; ++ring) {
      rings_[ring].advance(passes[ring], TallyRow(tally, ring));
    }
  }

  void lose_token(std::size_t ring, Probability rarity) { rings_[ring].lose_token(rarity); }

  void clone(std::size_t ring, const SideBySide& from, std::size_t original) {
    rings_[ring] = from.rings_[original];
    rings_[ring].redraw_future(StreamKey(clones_()));
  }

 private:
  std::vector<R> rings_;
  Random clones_;
};

/// Any RingBlock, so that estimators are compiled once for all protocols and engines.
class Rings {
 public:
  template <RingBlock B>
  static Rings of(B block) {
    return Rings(std::make_unique<Holder<B>>(std::move(block)));
  }

  [[nodiscard]] std::size_t size() const { return block_->size(); }

  void advance(std::span<const Passes> passes, Tally& tally) { block_->advance(passes, tally); }

  void lose_token(std::size_t ring, Probability rarity) { block_->lose_token(ring, rarity); }

  /// `from` must hold the same kind of block.
  void clone(std::size_t ring, const Rings& from, std::size_t original) {
    block_->clone(ring, *from.block_, original);
  }

 private:
  struct Block {
    virtual ~Block() = default;
    [[nodiscard]] virtual std::size_t size() const = 0;
    virtual void advance(std::span<const Passes> passes, Tally& tally) = 0;
    virtual void lose_token(std::size_t ring, Probability rarity) = 0;
    virtual void clone(std::size_t ring, const Block& from, std::size_t original) = 0;
  };

  template <class B>
  struct Holder final : Block {
    explicit Holder(B&& held) : block(std::move(held)) {}
    [[nodiscard]] std::size_t size() const override { return block.size(); }
    void advance(std::span<const Passes> passes, Tally& tally) override {
      block.advance(passes, tally);
    }
    void lose_token(std::size_t ring, Probability rarity) override {
      block.lose_token(ring, rarity);
    }
    void clone(std::size_t ring, const Block& from, std::size_t original) override {
      block.clone(ring, static_cast<const Holder&>(from).block, original);
    }
    B block;
  };

  explicit Rings(std::unique_ptr<Block> block) : block_(std::move(block)) {}

  std::unique_ptr<Block> block_;
};

}  // namespace fddisim
