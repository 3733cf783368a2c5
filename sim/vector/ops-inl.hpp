// Vector operations that Highway 1.0.3 lacks. Included once for each instruction set.
//
// An array of registers must be declared with braces: its default constructor would be compiled for
// no instruction set in particular, which fails on NEON.

#if defined(FDDISIM_OPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDDISIM_OPS_INL
#undef FDDISIM_OPS_INL
#else
#define FDDISIM_OPS_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <cstddef>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace fddisim::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// For each set of a register's lanes that are left out, how to hand packed values to the others.
/// Each block of 16 bytes is loaded and shuffled on its own, which is quicker than crossing blocks.
template <class T, std::size_t Count>
struct DealTable {
  static constexpr std::size_t sets = std::size_t{1} << Count;
  static constexpr std::size_t block_bytes = 16;
  static constexpr std::uint8_t zero_byte = 0x80;

  constexpr DealTable() {
    for (std::size_t left_out = 0; left_out < sets; ++left_out) {
      std::size_t used = 0;
      for (std::size_t byte = 0; byte < Count * sizeof(T); ++byte) {
        second_block[left_out] = byte == block_bytes ? used : second_block[left_out];
        const bool takes = ((left_out >> (byte / sizeof(T))) & 1U) == 0;
        order[left_out][byte] =
            takes ? static_cast<std::uint8_t>(used++ - second_block[left_out]) : zero_byte;
      }
      bytes[left_out] = used;
    }
  }

  alignas(64) std::array<std::array<std::uint8_t, Count * sizeof(T)>, sets> order{};
  /// Bytes of input consumed by the first block (`second_block` starts there), and by all blocks.
  std::array<std::size_t, sets> second_block{};
  std::array<std::size_t, sets> bytes{};
};

/// A mask of the lanes in which a register of integers is not negative.
template <class D>
class NotNegative {
 public:
  using T = hn::TFromD<D>;
  using V = hn::Vec<D>;

  explicit HWY_INLINE NotNegative(V key) : key_(key) {}

  [[nodiscard]] HWY_INLINE V choose(V yes, V no) const {
#if HWY_TARGET == HWY_AVX2
    if constexpr (sizeof(T) == 4) {  // the sign bits serve as the mask
      return {_mm256_castps_si256(_mm256_blendv_ps(floats(yes), floats(no), floats(key_)))};
    }
#endif
    return hn::IfThenElse(mask(), yes, no);
  }

  /// `count + 1` in these lanes, and `count` in the others.
  [[nodiscard]] HWY_INLINE V count(V count) const {
    return hn::Sub(count, hn::VecFromMask(D{}, mask()));
  }

  /// Hands the next values at `supply` to these lanes, in order, and zero to the others. Moves
  /// `supply` past the values used. A whole register must be readable there.
  HWY_INLINE V deal(const T*& supply) const {
#if HWY_TARGET == HWY_AVX3
    const V packed = hn::LoadU(D{}, supply);
    supply += hn::CountTrue(D{}, mask());
    if constexpr (sizeof(T) == 4) {
      return {_mm512_maskz_expand_epi32(mask().raw, packed.raw)};
    } else {
      return {_mm512_maskz_expand_epi64(mask().raw, packed.raw)};
    }
#elif HWY_TARGET == HWY_SCALAR
    const V packed = hn::LoadU(D{}, supply);
    supply += hn::CountTrue(D{}, mask());
    return hn::IfThenElseZero(mask(), packed);
#else
    static constexpr DealTable<T, hn::MaxLanes(D{})> table;
    const hn::Repartition<std::uint8_t, D> bytes;
    const auto* first = reinterpret_cast<const std::uint8_t*>(supply);
    const std::size_t left_out = sign_bits();
    supply = reinterpret_cast<const T*>(first + table.bytes[left_out]);
#if HWY_TARGET == HWY_AVX2
    const hn::Half<decltype(bytes)> block;
    const auto packed = hn::Combine(bytes, hn::LoadU(block, first + table.second_block[left_out]),
                                    hn::LoadU(block, first));
#else
    const auto packed = hn::LoadU(bytes, first);
#endif
    return hn::BitCast(
        D{}, hn::TableLookupBytesOr0(packed, hn::Load(bytes, table.order[left_out].data())));
#endif
  }

 private:
  [[nodiscard]] HWY_INLINE hn::Mask<D> mask() const { return hn::Gt(key_, hn::Set(D{}, -1)); }

  [[nodiscard]] HWY_INLINE std::size_t sign_bits() const {
#if HWY_TARGET == HWY_AVX2
    if constexpr (sizeof(T) == 4) {
      return static_cast<unsigned>(_mm256_movemask_ps(floats(key_)));
    }
#endif
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(D{}, hn::Lt(key_, hn::Zero(D{})), bits.data());
    return bits[0];
  }

#if HWY_TARGET == HWY_AVX2
  static HWY_INLINE __m256 floats(V value) { return _mm256_castsi256_ps(value.raw); }
#endif

  V key_;
};

/// The nearest integers to floats that are known to fit. Highway's version also guards the range.
template <class V, class Ints = hn::Vec<hn::RebindToSigned<hn::DFromV<V>>>>
HWY_INLINE Ints nearest_in_range(V value) {
#if HWY_TARGET == HWY_AVX3
  return {_mm512_cvtps_epi32(value.raw)};
#elif HWY_TARGET == HWY_AVX2
  return {_mm256_cvtps_epi32(value.raw)};
#else
  return hn::NearestInt(value);
#endif
}

}  // namespace fddisim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
