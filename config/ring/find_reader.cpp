#include "config/ring/find_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "config/field.hpp"
#include "config/keys.hpp"
#include "config/overrides.hpp"
#include "config/scales.hpp"

namespace fddisim::config {
namespace {

/// Whether the key is a number that describes the ring, or what counts as a miss on it.
bool is_searchable(const Key& key, std::string_view path) {
  if (key.path == "components") {
    return std::ranges::count(path, '.') == 2;
  }
  const std::optional<LeadingNumber> example = leading_number(key.example);
  const bool number =
      key.takes.dimension != nullptr || key.takes.range || (example && example->rest.empty());
  constexpr std::array<std::string_view, 3> questions = {"requirement", "target", "seed"};
  return number && std::ranges::count(questions, name_in(key.path)) == 0 &&
         !key.path.starts_with("estimator") && !key.path.starts_with("faults.script");
}

/// Builds the points of one search.
struct PointMaker {
  Node root;
  std::string key;
  Place place;
  Point (*read)(const Node&);

  [[nodiscard]] Node settings_with(std::string text) const {
    Node settings = root;
    set_path(settings, key, {Node::Kind::scalar, place, std::move(text)}, place);
    return settings;
  }

  [[nodiscard]] Point point_with(std::string text) const {
    Node settings = settings_with(std::move(text));
    check_keys(settings);
    add_defaults(settings);
    return read(settings);
  }
};

bool has_text(const Node& node, std::string_view text) {
  return node.text == text || std::ranges::any_of(node.children, [&](const Node& child) {
           return has_text(child, text);
         });
}

/// One key has several spellings, as a flow goes by name or by number. So this marks the value, and
/// looks whether a swept key overwrites the mark.
void refuse_if_swept(const PointMaker& maker, const Value::Map& parameters, const Field& key) {
  const std::string mark = "\1";
  for (const auto& [axis, value] : parameters) {
    Node settings = maker.settings_with(mark);
    set_path(settings, axis, {Node::Kind::scalar, maker.place, "0"}, maker.place);
    if (!has_text(settings, mark) && entry_for(axis) == entry_for(maker.key)) {
      key.fail(fmt::format("{} is also in the sweep; take it out of one of the two", quoted(axis)));
    }
  }
}

/// The point at the first of these values that gives a ring; otherwise throws the first refusal.
Point first_readable(const PointMaker& maker, const std::vector<std::string>& texts) {
  std::optional<InputError> refusal;
  for (const std::string& text : texts) {
    try {
      return maker.point_with(text);
    } catch (const InputError& error) {
      refusal = refusal.value_or(error);
    }
  }
  throw InputError(refusal.value());
}

Field read_searched_key(const Field& section, Search& search) {
  const std::optional<Field> largest = section.find("largest");
  const std::optional<Field> smallest = section.find("smallest");
  if (largest.has_value() == smallest.has_value()) {
    section.fail(
        fmt::format("name one key, with either largest or smallest; write, for example: {}",
                    example_of("find")));
  }
  Field field = largest ? *largest : *smallest;
  search.largest = largest.has_value();
  search.key = field.text("a dotted key");
  return field;
}

void read_range_of(const Key& key, const std::vector<Field>& ends, Ticks ttrt, Search& search) {
  const Scale* scale = scale_for(key, ends.front().text("a number"));
  const std::optional<Takes::Range>& range = key.takes.range;
  search.unit = scale != nullptr ? scale->base_unit : "";
  search.whole = range ? range->whole
                       : scale == nullptr && key.path != "components" &&
                             key.example.find('.') == std::string_view::npos;
  search.chance = range && range->most < 1;
  const auto value_in = [&](const Field& end) {
    if (scale != nullptr) {
      return scale->read(end, ttrt);
    }
    const double value = range ? end.number(range->least, range->most, range->text)
                               : end.number(0, HUGE_VAL, "that is not negative");
    if (search.whole && value != std::floor(value)) {
      end.fail(fmt::format("{} is a whole number, and {} is not", search.key, quoted(end.text())));
    }
    return value;
  };
  search.least = value_in(ends.front());
  search.most = value_in(ends.back());
  if (search.least >= search.most) {
    ends.front().fail(fmt::format(
        "the range from {} to {} is empty; give the least value first, and then a larger one",
        quoted(ends.front().text()), quoted(ends.back().text())));
  }
  constexpr std::array<std::string_view, 4> monotonic_keys = {"load", "deadline", "in_a_row",
                                                              "recovery"};
  search.monotonic = search.chance || key.path == "components" ||
                     std::ranges::count(monotonic_keys, name_in(key.path)) > 0;
}

}  // namespace

Point read_point_with_search(const StudyFile::Settings& settings, Point (*read)(const Node&)) {
  const Field root(settings.root, "", "");
  const Field section = root["find"];
  const auto search = std::make_shared<Search>();
  const Field key_field = read_searched_key(section, *search);
  const Field between = section["between"];
  PointMaker maker{settings.root, search->key, key_field.node().place, read};
  maker.root.erase("find");
  const Key* key = entry_for(search->key);
  if (key == nullptr) {
    check_keys(maker.settings_with("1"));  // names the nearest key that there is
  }
  if (key == nullptr || !is_searchable(*key, search->key)) {
    key_field.fail(
        fmt::format("{} is not a number that describes the ring; name one such as traffic.load, "
                    "ring.stations or ring.ttrt",
                    quoted(search->key)));
  }
  refuse_if_swept(maker, settings.parameters, key_field);
  if (!between.is_list() || between.node().children.size() != 2) {
    between.expected("a list of two values, the least and the most");
  }
  maker.place = between.node().place;
  const std::vector<Field> ends = between.items();
  const auto text_of = [search = search.get()](double value) {
    return fmt::format("{} {}", value, search->unit);
  };
  std::vector<std::string> texts{std::string(ends.front().text()), std::string(ends.back().text())};
  // The unit ttrt is known only once a ring has been read.
  if (texts.front().ends_with("ttrt") || texts.back().ends_with("ttrt")) {
    read_range_of(*key, ends, first_readable(maker, texts).ttrt, *search);
  } else {
    read_range_of(*key, ends, Ticks{0}, *search);
  }
  const double middle = (search->least + search->most) / 2;
  texts.push_back(text_of(search->whole ? std::floor(middle) : middle));
  if (!search->largest || search->least == 0) {
    std::swap(texts[0], texts[search->largest ? 2 : 1]);
  }
  Point point = first_readable(maker, texts);
  if (!has_requirement(point.ring->flows())) {
    section.fail("the search needs a requirement to meet; add, for example: " +
                 example_of("requirement"));
  }
  if (point.settings.passes) {
    root["estimator"]["passes"].fail("find decides how long each of its trials runs; remove this");
  }
  search->point_at = [maker, text_of](double value) -> std::variant<Point, std::string> {
    try {
      return maker.point_with(text_of(value));
    } catch (const InputError& error) {
      return error.what();
    }
  };
  point.search = search;
  return point;
}

}  // namespace fddisim::config
