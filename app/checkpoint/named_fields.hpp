#pragma once

#include <algorithm>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <vector>

#include "analysis/metrics.hpp"
#include "sim/work/bytes.hpp"

// Values as JSON with named fields, and back. It works for numbers, texts, probabilities, durations
// (as their count), optionals, vectors, settings, and the types that have names below. Metrics are
// not stored, since they are worked out again.

namespace fddisim::app::stored {

using Json = nlohmann::json;

template <class Struct, class Member>
struct NamedField {
  constexpr NamedField(std::string_view own_name, Member Struct::*own_member)
      : name(own_name), member(own_member) {}

  std::string_view name;
  Member Struct::*member;
};

/// For a struct, a tuple with a NamedField for each member. For an enumeration, an array with the
/// name of each enumerator, in order.
template <class T>
inline constexpr std::nullptr_t names = nullptr;

template <>
inline constexpr auto names<Value::Entry> =
    std::tuple{NamedField("key", &Value::Entry::key), NamedField("value", &Value::Entry::value)};

namespace detail {

template <class T>
concept Duration = std::is_same_v<T, std::chrono::duration<typename T::rep, typename T::period>>;
template <class T>
concept Vector = std::is_same_v<T, std::vector<typename T::value_type>>;
template <class T>
concept Text = std::is_same_v<T, std::string> || std::is_same_v<T, std::string_view>;

/// Whether two fields share their name or their member.
template <class One, class Other>
constexpr bool clash(const One& one, const Other& other) {
  if constexpr (std::is_same_v<One, Other>) {
    return one.name == other.name || one.member == other.member;
  } else {
    return one.name == other.name;
  }
}

template <class... Fields>
constexpr bool distinct(const std::tuple<Fields...>& all) {
  return std::apply(
      [](const auto&... fields) {
        const auto alone = [&](const auto& one) { return (int{clash(one, fields)} + ...) == 1; };
        return (alone(fields) && ...);
      },
      all);
}

template <class T>
constexpr const auto& checked_names() {
  using Names = std::remove_const_t<decltype(names<T>)>;
  static_assert(!std::is_null_pointer_v<Names>, "give this type its names in result_fields.hpp");
  if constexpr (!std::is_enum_v<T>) {
    static_assert(std::tuple_size_v<Names> == field_count<T>,
                  "name every member of this struct in result_fields.hpp");
    static_assert(distinct(names<T>), "result_fields.hpp has a name or a member twice");
  }
  return names<T>;
}

inline void require(bool fits) {
  if (!fits) {
    throw FormatMismatch();
  }
}

}  // namespace detail

/// An empty optional is written as null, so a field is missing only if its writer did not know it.
template <class T>
Json encode(const T& value) {
  if constexpr (std::is_arithmetic_v<T> || detail::Text<T>) {
    return value;
  } else if constexpr (std::is_enum_v<T>) {
    return detail::checked_names<T>().at(static_cast<std::size_t>(value));
  } else if constexpr (std::is_same_v<T, std::monostate> || std::is_same_v<T, Metrics>) {
    return nullptr;
  } else if constexpr (std::is_same_v<T, Probability>) {
    return value.value();
  } else if constexpr (detail::Duration<T>) {
    return value.count();
  } else if constexpr (bytes_detail::Optional<T>) {
    return value ? encode(*value) : Json();
  } else if constexpr (detail::Vector<T>) {
    Json items = Json::array();
    for (const auto& item : value) {
      items.push_back(encode(item));
    }
    return items;
  } else if constexpr (std::is_same_v<T, Value>) {
    Json content = std::visit([](const auto& held) { return encode(held); }, value.content);
    // A map is a list of entries, because their order matters.
    return std::holds_alternative<Value::Map>(value.content) ? Json{{"entries", content}} : content;
  } else {
    Json object = Json::object();
    const auto put = [&](std::string_view name, Json own) { object.emplace(name, std::move(own)); };
    std::apply([&](const auto&... field) { (put(field.name, encode(value.*field.member)), ...); },
               detail::checked_names<T>());
    return object;
  }
}

/// A missing field keeps the default of its member, and an unknown one is ignored. A value of the
/// wrong type or range throws FormatMismatch, Json::exception or std::invalid_argument.
template <class T>
T decode(const Json& json);

template <>
inline Value decode<Value>(const Json& json);

namespace detail {

template <class Struct, class Member>
void decode_field(const Json& object, const NamedField<Struct, Member>& field, Struct& whole) {
  if (const auto found = object.find(std::string(field.name)); found != object.end()) {
    whole.*field.member = decode<Member>(*found);
  }
}

}  // namespace detail

template <class T>
T decode(const Json& json) {
  if constexpr (std::is_arithmetic_v<T> || std::is_same_v<T, std::string>) {
    detail::require(std::is_floating_point_v<T> || !json.is_number_float());
    return json.get<T>();
  } else if constexpr (std::is_same_v<T, std::string_view>) {
    return interned(json.get<std::string>());
  } else if constexpr (std::is_enum_v<T>) {
    const auto& all = detail::checked_names<T>();
    const auto found = std::ranges::find(all, json.get<std::string>());
    detail::require(found != all.end());
    return static_cast<T>(found - all.begin());
  } else if constexpr (std::is_same_v<T, Probability>) {
    return T(decode<double>(json));
  } else if constexpr (std::is_same_v<T, Metrics>) {
    return {};
  } else if constexpr (detail::Duration<T>) {
    return T(decode<typename T::rep>(json));
  } else if constexpr (bytes_detail::Optional<T>) {
    return json.is_null() ? T() : T(decode<typename T::value_type>(json));
  } else if constexpr (detail::Vector<T>) {
    T items;
    for (const Json& item : json.get_ref<const Json::array_t&>()) {
      items.push_back(decode<typename T::value_type>(item));
    }
    return items;
  } else {
    detail::require(json.is_object());
    T whole{};
    std::apply([&](const auto&... field) { (detail::decode_field(json, field, whole), ...); },
               detail::checked_names<T>());
    return whole;
  }
}

template <>
inline Value decode<Value>(const Json& json) {
  switch (json.type()) {
    case Json::value_t::null:
      return {};
    case Json::value_t::boolean:
      return {json.get<bool>()};
    case Json::value_t::number_unsigned:
      return {json.get<std::uint64_t>()};
    case Json::value_t::string:
      return {json.get<std::string>()};
    case Json::value_t::array:
      return {decode<Value::List>(json)};
    case Json::value_t::object:
      return {decode<Value::Map>(json.at("entries"))};
    default:
      return {json.get<double>()};
  }
}

}  // namespace fddisim::app::stored
