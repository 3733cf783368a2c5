#pragma once

#include <chrono>
#include <cstdint>
#include <cstring>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>

#include "sim/probability.hpp"
#include "sim/work/fields.hpp"

// Values as bytes and back, bit for bit, for journals and for other processes. It works for
// numbers, enumerations, durations, the standard containers and wrappers, and structs of them. A
// string_view must be one of a few fixed names, since each that is read is kept for good.

namespace fddisim {

using Bytes = std::string;

/// CRC-32.
std::uint32_t checksum_of(std::string_view bytes);

/// A copy of `name` that lasts as long as the program.
std::string_view interned(std::string_view name);

/// Bytes, or a record of work, that do not fit what this program expects there.
class FormatMismatch : public std::runtime_error {
 public:
  FormatMismatch()
      : std::runtime_error("the recorded work does not fit this study and this build") {}
};

namespace bytes_detail {

template <class T>
concept Plain = std::is_arithmetic_v<T> || std::is_enum_v<T> || std::is_same_v<T, Probability> ||
    std::is_same_v<T, std::chrono::duration<typename T::rep, typename T::period>>;
template <class T>
concept Optional = std::is_same_v<T, std::optional<typename T::value_type>>;
template <class T>
concept Tuple = requires {
  std::tuple_size<T>::value;
};
template <class T>
concept Variant = requires {
  std::variant_size<T>::value;
};
template <class T>
concept Container = requires(T container) {
  container.clear(), container.begin();
};
template <class T>
concept Map = requires {
  typename T::mapped_type;
};

template <class T>
void write(const T& value, Bytes& out) {
  if constexpr (Plain<T>) {
    out.append(reinterpret_cast<const char*>(&value), sizeof value);
  } else if constexpr (Optional<T>) {
    write(value.has_value(), out);
    if (value) {
      write(*value, out);
    }
  } else if constexpr (Tuple<T>) {
    std::apply([&](const auto&... parts) { (write(parts, out), ...); }, value);
  } else if constexpr (Variant<T>) {
    write(value.index(), out);
    std::visit([&](const auto& held) { write(held, out); }, value);
  } else if constexpr (std::is_same_v<T, std::string> || std::is_same_v<T, std::string_view>) {
    write(std::uint64_t{value.size()}, out);
    out += value;
  } else if constexpr (Container<T>) {
    write(std::uint64_t{value.size()}, out);
    for (const auto& item : value) {
      write(item, out);
    }
  } else if constexpr (!std::is_empty_v<T>) {
    visit_fields(value, [&](const auto&... parts) { (write(parts, out), ...); });
  }
}

/// Removes `count` bytes from the front of `in` and returns them. Throws FormatMismatch if there
/// are too few.
std::string_view take(std::uint64_t count, std::string_view& in);

template <class T>
void read(T& value, std::string_view& in);

template <class T>
T next(std::string_view& in) {
  T value{};
  read(value, in);
  return value;
}

template <class T, std::size_t Index = 0>
T next_variant(std::size_t index, std::string_view& in) {
  if constexpr (Index < std::variant_size_v<T>) {
    return index == Index ? T(next<std::variant_alternative_t<Index, T>>(in))
                          : next_variant<T, Index + 1>(index, in);
  } else {
    throw FormatMismatch();
  }
}

template <class T>
void read(T& value, std::string_view& in) {
  if constexpr (std::is_same_v<T, bool>) {
    value = take(1, in).front() != 0;
  } else if constexpr (Plain<T>) {
    std::memcpy(static_cast<void*>(&value), take(sizeof value, in).data(), sizeof value);
  } else if constexpr (Optional<T>) {
    value = next<bool>(in) ? T(next<typename T::value_type>(in)) : T();
  } else if constexpr (Tuple<T>) {
    std::apply([&](auto&... parts) { (read(parts, in), ...); }, value);
  } else if constexpr (Variant<T>) {
    value = next_variant<T>(next<std::size_t>(in), in);
  } else if constexpr (std::is_same_v<T, std::string>) {
    value = take(next<std::uint64_t>(in), in);
  } else if constexpr (std::is_same_v<T, std::string_view>) {
    value = interned(next<std::string>(in));
  } else if constexpr (Container<T>) {
    value.clear();
    // Item by item, so that a false count runs out of bytes before it runs out of memory.
    for (auto left = next<std::uint64_t>(in); left > 0; --left) {
      if constexpr (Map<T>) {
        value.insert(next<std::pair<typename T::key_type, typename T::mapped_type>>(in));
      } else {
        value.push_back(next<typename T::value_type>(in));
      }
    }
  } else if constexpr (!std::is_empty_v<T>) {
    visit_fields(value, [&](auto&... parts) { (read(parts, in), ...); });
  }
}

}  // namespace bytes_detail

template <class T>
Bytes to_bytes(const T& value) {
  Bytes bytes;
  bytes_detail::write(value, bytes);
  return bytes;
}

/// Throws FormatMismatch if there are too few bytes, or too many.
template <class T>
T from_bytes(std::string_view bytes) {
  T value = bytes_detail::next<T>(bytes);
  if (!bytes.empty()) {
    throw FormatMismatch();
  }
  return value;
}

}  // namespace fddisim
