#include "config/stations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

#include "config/separators.hpp"
#include "config/typography.hpp"

namespace fddisim::config {
namespace {

/// The stations and ranges in a text such as "1, 3-5; 7 to 9", each range with a hyphen.
std::vector<std::string> station_ranges(const Field& item, int stations) {
  if (item.is("all")) {
    return {fmt::format("1-{}", stations)};
  }
  const std::string_view typed = item.text("a station or a range");
  if (const Separators found = separators_in(typed); found.kind == Separators::Kind::ambiguous) {
    if (const std::optional<LeadingNumber> one = leading_number(found.as_thousands);
        one && one->number <= stations) {
      item.fail(fmt::format("{} has two readings; write {} or [{}], as you mean it", quoted(typed),
                            found.as_thousands, typography::replaced(typed, ",", ", ")));
    }
  }
  constexpr auto range_marks = std::to_array<std::string_view>({"...", "..", "…", "to", "--"});
  const std::string text = typography::replaced(typed, range_marks, "-");
  std::vector<std::string> ranges;
  for (std::size_t from = 0; from <= text.size();) {
    const std::size_t end = std::min(text.find_first_of(",;", from), text.size());
    ranges.emplace_back(trimmed(std::string_view(text).substr(from, end - from)));
    from = end + 1;
  }
  return ranges;
}

/// The first and last station of a range, counted from 0.
std::pair<std::size_t, std::size_t> station_span(const Field& item, const std::string& range,
                                                 std::size_t stations) {
  const std::size_t dash = range.find('-', 1);
  const auto number = [&](const std::string& digits) {
    const Node node{Node::Kind::scalar, item.node().place, digits};
    return item.part(node).whole(1, stations) - 1;
  };
  const std::size_t first = number(range.substr(0, dash));
  const std::size_t last = dash == std::string::npos ? first : number(range.substr(dash + 1));
  if (last < first) {
    item.fail(fmt::format("the range runs backward; write {}-{}", last + 1, first + 1));
  }
  return {first, last};
}

}  // namespace

std::vector<int> read_stations(const Field& field, int stations) {
  std::vector<int> chosen;
  std::vector<bool> taken(static_cast<std::size_t>(stations));
  for (const Field& item : field.items()) {
    for (const std::string& range : station_ranges(item, stations)) {
      const auto [first, last] = station_span(item, range, taken.size());
      for (std::size_t station = first; station <= last; ++station) {
        if (taken[station]) {
          item.fail(fmt::format("station {} is named twice; name it once", station + 1));
        }
        taken[station] = true;
        chosen.push_back(static_cast<int>(station));
      }
    }
  }
  return chosen;
}

std::vector<std::optional<Field>> for_each_station(const Field& field, int stations) {
  std::vector<std::optional<Field>> values(static_cast<std::size_t>(stations));
  if (field.is_map()) {
    for (const Node& entry : field.node().children) {
      const Node key{Node::Kind::scalar, entry.key_place, entry.key};
      for (const int station : read_stations(field.part(key), stations)) {
        std::optional<Field>& value = values[static_cast<std::size_t>(station)];
        if (value) {
          field.part(key).fail(fmt::format("station {} is named twice; name it once", station + 1));
        }
        value = field.part(entry);
      }
    }
    return values;
  }
  const std::vector<Field> items = field.items();
  if (field.is_list() && items.size() != values.size()) {
    field.fail(
        fmt::format("the list has {} entries for {} stations; give one for each, or a map such as "
                    "{{1-2: ...}}. To try several values, use sweep",
                    items.size(), stations));
  }
  for (std::size_t station = 0; station < values.size(); ++station) {
    values[station] = items[field.is_list() ? station : 0];
  }
  return values;
}

}  // namespace fddisim::config
