#include "config/scales.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <memory>

#include "config/unit_names.hpp"
#include "config/units.hpp"

namespace fddisim::config {
namespace {

constexpr std::array<Scale, 7> scales{{
    {&dimension::duration, "s",
     [](const Field& field, Ticks ttrt) { return in_seconds(read_duration(field, ttrt)); }},
    {&dimension::lifetime, "s",
     [](const Field& field, Ticks /*ttrt*/) { return in_seconds(read_long_duration(field)); }},
    {&dimension::size, "bit", [](const Field& field, Ticks /*ttrt*/) { return read_bits(field); }},
    {&dimension::length, "m",
     [](const Field& field, Ticks /*ttrt*/) { return read_metres(field); }},
    {&dimension::rate, "bit/s",
     [](const Field& field, Ticks /*ttrt*/) { return read_bits_per_second(field); }},
    {&dimension::frequency, "/s",
     [](const Field& field, Ticks /*ttrt*/) { return read_per_second(field); }},
    {&dimension::memory, "byte",
     [](const Field& field, Ticks /*ttrt*/) { return read_bytes_of_memory(field); }},
}};

}  // namespace

const Key* entry_for(std::string_view path) {
  const std::size_t dot = path.find('.');
  const std::size_t second = dot == std::string_view::npos ? dot : path.find('.', dot + 1);
  std::vector<std::string> forms{std::string(path)};
  if (second != std::string_view::npos && may_be_list(path.substr(0, dot))) {
    forms.push_back(fmt::format("{}{}", path.substr(0, dot), path.substr(second)));
  }
  for (std::string form : forms) {
    for (; !form.empty(); form.resize(form.find('.') == std::string::npos ? 0 : form.rfind('.'))) {
      if (const Key* key = key_at(form); key != nullptr && keys_in(form).empty()) {
        return key;
      }
    }
  }
  return key_at(path);
}

const Scale* scale_for(const Key& key, std::string_view text) {
  const std::optional<LeadingNumber> amount = leading_number(text);
  const auto* own = std::ranges::find_if(scales, [&](const Scale& scale) {
    if (key.takes.dimension != nullptr || name_in(key.path) != "components" || !amount) {
      return scale.dimension == key.takes.dimension;
    }
    return scale.dimension == &dimension::frequency
               ? seconds_of_rate_unit(amount->rest).has_value()
               : size_of_unit(amount->rest, *scale.dimension).has_value();
  });
  return own != scales.end() ? own : nullptr;
}

std::optional<BaseNumber> in_base_units(std::string_view path, const Value& value, Ticks ttrt) {
  if (const auto* whole = std::get_if<std::uint64_t>(&value.content)) {
    return BaseNumber{static_cast<double>(*whole), ""};
  }
  if (const auto* real = std::get_if<double>(&value.content)) {
    return BaseNumber{*real, ""};
  }
  const auto* text = std::get_if<std::string>(&value.content);
  const Key* key = entry_for(path);
  if (text == nullptr || key == nullptr || holds_names(name_in(key->path))) {
    return {};
  }
  const Place place{std::make_shared<const std::string>(path)};
  const Node node{Node::Kind::scalar, place, *text};
  const Field field(node, "", std::string(key->path));
  const Scale* scale = scale_for(*key, field.text());
  try {
    return scale != nullptr ? BaseNumber{scale->read(field, ttrt), scale->base_unit}
                            : BaseNumber{field.number(), ""};
  } catch (const InputError&) {
    return {};  // the point has been read, so this is a word such as auto
  }
}

}  // namespace fddisim::config
