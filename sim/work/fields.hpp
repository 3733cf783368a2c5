#pragma once

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

// The members of a struct one by one. Boost.PFR does this from version 1.75 on.

namespace fddisim {
namespace fields_detail {

/// `visit_fields` fails to compile for a struct with more members than this.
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

#define FDDISIM_VISIT(size, ...)                                                              \
  template <class T, class Visit>                                                             \
  void visit_all(T& whole, Visit& visit, std::integral_constant<std::size_t, (size)> /*n*/) { \
    auto& [__VA_ARGS__] = whole;                                                              \
    visit(__VA_ARGS__);                                                                       \
  }
FDDISIM_VISIT(1, a)
FDDISIM_VISIT(2, a, b)
FDDISIM_VISIT(3, a, b, c)
FDDISIM_VISIT(4, a, b, c, d)
FDDISIM_VISIT(5, a, b, c, d, e)
FDDISIM_VISIT(6, a, b, c, d, e, f)
FDDISIM_VISIT(7, a, b, c, d, e, f, g)
FDDISIM_VISIT(8, a, b, c, d, e, f, g, h)
FDDISIM_VISIT(9, a, b, c, d, e, f, g, h, i)
FDDISIM_VISIT(10, a, b, c, d, e, f, g, h, i, j)
FDDISIM_VISIT(11, a, b, c, d, e, f, g, h, i, j, k)
FDDISIM_VISIT(12, a, b, c, d, e, f, g, h, i, j, k, l)
FDDISIM_VISIT(13, a, b, c, d, e, f, g, h, i, j, k, l, m)
FDDISIM_VISIT(14, a, b, c, d, e, f, g, h, i, j, k, l, m, n)
FDDISIM_VISIT(15, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
FDDISIM_VISIT(16, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p)
FDDISIM_VISIT(17, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q)
FDDISIM_VISIT(18, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r)
FDDISIM_VISIT(19, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s)
FDDISIM_VISIT(20, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t)
FDDISIM_VISIT(21, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u)
FDDISIM_VISIT(22, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v)
FDDISIM_VISIT(23, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w)
FDDISIM_VISIT(24, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x)
FDDISIM_VISIT(25, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y)
FDDISIM_VISIT(26, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z)
FDDISIM_VISIT(27, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z, aa)
FDDISIM_VISIT(28, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z, aa,
              ab)
FDDISIM_VISIT(29, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z, aa,
              ab, ac)
FDDISIM_VISIT(30, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z, aa,
              ab, ac, ad)
FDDISIM_VISIT(31, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z, aa,
              ab, ac, ad, ae)
FDDISIM_VISIT(32, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z, aa,
              ab, ac, ad, ae, af)
#undef FDDISIM_VISIT

}  // namespace fields_detail

/// The number of members of a plain struct.
template <class T>
inline constexpr std::size_t field_count = fields_detail::count<std::remove_const_t<T>>(
    std::make_index_sequence<fields_detail::most_fields>{});

/// Calls `visit` once, with all members of a plain struct, so that none can be forgotten. A class
/// with private members ties them in `static auto fields(auto& self)`. Plain structs go without a
/// tuple, since long ones are slow to compile.
template <class T, class Visit>
void visit_fields(T& whole, Visit visit) {
  if constexpr (std::is_aggregate_v<T>) {
    fields_detail::visit_all(whole, visit, std::integral_constant<std::size_t, field_count<T>>{});
  } else {
    std::apply(visit, T::fields(whole));
  }
}

}  // namespace fddisim
