#pragma once

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

// The members of a struct as a tuple. Boost.PFR does this from version 1.75 on.

namespace fddisim {
namespace fields_detail {

/// `fields_of` fails to compile for a struct with more members than this.
constexpr std::size_t most_fields = 32;

template <std::size_t>
struct Anything {
  template <class T>
  operator T&&() const;  // NOLINT(*-explicit-*)
};

template <class T, std::size_t... Index>
constexpr std::size_t count(std::index_sequence<Index...> /*at_most*/) {
  if constexpr (requires { T{Anything<Index>{}...}; }) {
    return sizeof...(Index);
  } else {
    return count<T>(std::make_index_sequence<sizeof...(Index) - 1>{});
  }
}

#define FDDISIM_TIE(size, ...)                                                \
  template <class T>                                                          \
  auto tie(T& whole, std::integral_constant<std::size_t, (size)> /*count*/) { \
    auto& [__VA_ARGS__] = whole;                                              \
    return std::tie(__VA_ARGS__);                                             \
  }
FDDISIM_TIE(1, a)
FDDISIM_TIE(2, a, b)
FDDISIM_TIE(3, a, b, c)
FDDISIM_TIE(4, a, b, c, d)
FDDISIM_TIE(5, a, b, c, d, e)
FDDISIM_TIE(6, a, b, c, d, e, f)
FDDISIM_TIE(7, a, b, c, d, e, f, g)
FDDISIM_TIE(8, a, b, c, d, e, f, g, h)
FDDISIM_TIE(9, a, b, c, d, e, f, g, h, i)
FDDISIM_TIE(10, a, b, c, d, e, f, g, h, i, j)
FDDISIM_TIE(11, a, b, c, d, e, f, g, h, i, j, k)
FDDISIM_TIE(12, a, b, c, d, e, f, g, h, i, j, k, l)
FDDISIM_TIE(13, a, b, c, d, e, f, g, h, i, j, k, l, m)
FDDISIM_TIE(14, a, b, c, d, e, f, g, h, i, j, k, l, m, n)
FDDISIM_TIE(15, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
FDDISIM_TIE(16, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p)
FDDISIM_TIE(17, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q)
FDDISIM_TIE(18, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r)
FDDISIM_TIE(19, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s)
FDDISIM_TIE(20, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t)
FDDISIM_TIE(21, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u)
FDDISIM_TIE(22, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v)
FDDISIM_TIE(23, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w)
FDDISIM_TIE(24, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x)
FDDISIM_TIE(25, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y)
FDDISIM_TIE(26, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z)
FDDISIM_TIE(27, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z, aa)
FDDISIM_TIE(28, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z, aa,
            ab)
FDDISIM_TIE(29, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z, aa,
            ab, ac)
FDDISIM_TIE(30, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z, aa,
            ab, ac, ad)
FDDISIM_TIE(31, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z, aa,
            ab, ac, ad, ae)
FDDISIM_TIE(32, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z, aa,
            ab, ac, ad, ae, af)
#undef FDDISIM_TIE

}  // namespace fields_detail

/// References to all members of a plain struct, so that none can be forgotten. A class with
/// private members lists them in `static auto fields(auto& self)`.
template <class T>
auto fields_of(T& whole) {
  if constexpr (std::is_aggregate_v<T>) {
    constexpr std::size_t size = fields_detail::count<std::remove_const_t<T>>(
        std::make_index_sequence<fields_detail::most_fields>{});
    return fields_detail::tie(whole, std::integral_constant<std::size_t, size>{});
  } else {
    return T::fields(whole);
  }
}

}  // namespace fddisim
