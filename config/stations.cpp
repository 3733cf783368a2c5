#include "config/stations.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <limits>
#include <string>
#include <utility>

#include "config/separators.hpp"
#include "config/typography.hpp"

namespace fddisim::config {
namespace {

/// The stations and ranges in a text such as "1, 3-5; 7 to 9", each range with a hyphen.
std::vector<std::string> station_ranges(const Field& item, const Stations& stations) {
  if (item.is("all") && stations.all) {
    std::vector<std::string> each;
    for (const int station : *stations.all) {
      each.push_back(std::to_string(stations.number_of(station)));
    }
    return each;
  }
  const int highest = stations.number_of(stations.count - 1);
  if (item.is("all")) {
    return {fmt::format("{}-{}", stations.number_of(0), highest)};
  }
  const std::string_view typed = item.text("a station or a range");
  if (const Separators found = separators_in(typed); found.kind == Separators::Kind::ambiguous) {
    if (const std::optional<LeadingNumber> one = leading_number(found.as_thousands);
        one && one->number <= highest) {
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
                                                 const Stations& stations) {
  const std::size_t dash = range.find('-', 1);
  const auto number = [&](const std::string& digits) {
    const Node node{Node::Kind::scalar, item.node().place, digits};
    return static_cast<std::size_t>(read_station(item.part(node), stations));
  };
  const std::size_t first = number(range.substr(0, dash));
  const std::size_t last = dash == std::string::npos ? first : number(range.substr(dash + 1));
  if (last < first) {
    item.fail(fmt::format("the range runs backward; write {}-{}",
                          stations.number_of(static_cast<int>(last)),
                          stations.number_of(static_cast<int>(first))));
  }
  return {first, last};
}

}  // namespace

std::optional<int> Stations::numbered(int number) const {
  if (numbers.empty()) {
    return number >= 1 && number <= count ? std::optional(number - 1) : std::nullopt;
  }
  const auto found = std::ranges::find(numbers, number);
  return found != numbers.end() ? std::optional(static_cast<int>(found - numbers.begin()))
                                : std::nullopt;
}

std::string Stations::text() const {
  return numbers.empty() ? fmt::format("1-{}", count) : ranges_text(numbers);
}

std::string ranges_text(const std::vector<int>& numbers) {
  std::vector<std::string> ranges;
  for (std::size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
    while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) {
      ++last;
    }
    ranges.push_back(first == last ? std::to_string(numbers[first])
                                   : fmt::format("{}-{}", numbers[first], numbers[last]));
  }
  return fmt::format("{}", fmt::join(ranges, ", "));
}

int read_station(const Field& field, const Stations& stations) {
  if (stations.numbers.empty()) {
    return static_cast<int>(field.whole(1, static_cast<std::uint64_t>(stations.count))) - 1;
  }
  const auto number = static_cast<int>(field.whole(0, std::numeric_limits<int>::max()));
  const std::optional<int> station = stations.numbered(number);
  if (!station) {
    field.fail(fmt::format(fmt::runtime(stations.refusal), number, stations.text()));
  }
  return *station;
}

std::vector<int> read_stations(const Field& field, const Stations& stations) {
  std::vector<int> chosen;
  std::vector<bool> taken(static_cast<std::size_t>(stations.count));
  for (const Field& item : field.items()) {
    for (const std::string& range : station_ranges(item, stations)) {
      const auto [first, last] = station_span(item, range, stations);
      for (std::size_t station = first; station <= last; ++station) {
        if (taken[station]) {
          item.fail(fmt::format("station {} is named twice; name it once",
                                stations.number_of(static_cast<int>(station))));
        }
        taken[station] = true;
        chosen.push_back(static_cast<int>(station));
      }
    }
  }
  return chosen;
}

std::vector<std::optional<Field>> for_each_station(const Field& field, const Stations& stations) {
  std::vector<std::optional<Field>> values(static_cast<std::size_t>(stations.count));
  if (field.is_map()) {
    for (const Node& entry : field.node().children) {
      const Node key{Node::Kind::scalar, entry.key_place, entry.key};
      for (const int station : read_stations(field.part(key), stations)) {
        std::optional<Field>& value = values[static_cast<std::size_t>(station)];
        if (value) {
          field.part(key).fail(
              fmt::format("station {} is named twice; name it once", stations.number_of(station)));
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
                    items.size(), stations.count));
  }
  for (std::size_t station = 0; station < values.size(); ++station) {
    values[station] = items[field.is_list() ? station : 0];
  }
  return values;
}

}  // namespace fddisim::config
