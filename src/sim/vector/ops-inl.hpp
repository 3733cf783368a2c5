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

/// For each mask of `Count` lanes: which of the packed values each lane takes.
template <class T, std::size_t Count>
inline constexpr auto expand_table = [] {
  std::array<std::array<T, Count>, std::size_t{1} << Count> table{};
  for (std::size_t mask = 0; mask < table.size(); ++mask) {
    for (std::size_t lane = 1; lane < Count; ++lane) {
      table[mask][lane] = table[mask][lane - 1] + static_cast<T>((mask >> (lane - 1)) & 1U);
    }
  }
  return table;
}();

/// Hands the next values at `supply` to the lanes of `mask`, in order, and zero to the others.
/// Moves `supply` past the values used. A whole register must be readable there.
template <class D, class T = hn::TFromD<D>>
HWY_INLINE hn::Vec<D> deal(D tag, hn::Mask<D> mask, const T*& supply) {
  const hn::Vec<D> packed = hn::LoadU(tag, supply);
#if HWY_TARGET == HWY_AVX3
  supply += hn::CountTrue(tag, mask);
  if constexpr (sizeof(T) == 4) {
    return {_mm512_maskz_expand_epi32(mask.raw, packed.raw)};
  } else {
    return {_mm512_maskz_expand_epi64(mask.raw, packed.raw)};
  }
#elif HWY_TARGET == HWY_SCALAR
  supply += hn::CountTrue(tag, mask);
  return hn::IfThenElseZero(mask, packed);
#else
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(tag, mask, bits.data());
  supply += hwy::PopCount(bits[0]);
  const auto& order = expand_table<T, hn::MaxLanes(D{})>[bits[0]];
  return hn::IfThenElseZero(mask,
                            hn::TableLookupLanes(packed, hn::SetTableIndices(tag, order.data())));
#endif
}

/// `sum + term` in the lanes of `mask`, and `sum` in the others.
template <class V, class M>
HWY_INLINE V add_where(M mask, V sum, V term) {
#if HWY_TARGET == HWY_AVX3
  return hn::IfThenElse(mask, hn::Add(sum, term), sum);
#else
  return hn::Add(sum, hn::IfThenElseZero(mask, term));
#endif
}

/// The nearest integers to floats that are known to fit. Highway's version also guards the range.
template <class V>
HWY_INLINE auto nearest_in_range(V value) {
#if HWY_TARGET == HWY_AVX3
  return hn::Vec512<std::int32_t>{_mm512_cvtps_epi32(value.raw)};
#else
  return hn::NearestInt(value);
#endif
}

}  // namespace fddisim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
