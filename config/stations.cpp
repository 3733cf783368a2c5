#include "config/stations.hpp"

#include <fmt/core.h>

#include <string>

namespace fddisim::config {

std::vector<int> read_stations(const Field& field, int stations) {
  std::vector<int> chosen;
  std::vector<bool> taken(static_cast<std::size_t>(stations));
  for (const Field& item : field.items()) {
    const std::string text = item.is("all") ? fmt::format("1-{}", stations)
                                            : std::string(item.text("a station or a range"));
    const std::size_t dash = text.find('-', 1);
    const auto number = [&](const std::string& digits) {
      const Node node{Node::Kind::scalar, item.node().place, digits};
      return item.part(node).whole(1, taken.size()) - 1;
    };
    const std::size_t first = number(text.substr(0, dash));
    const std::size_t last = dash == std::string::npos ? first : number(text.substr(dash + 1));
    if (last < first) {
      item.fail(fmt::format("the range runs backward; write {}-{}", last + 1, first + 1));
    }
    for (std::size_t station = first; station <= last; ++station) {
      if (taken[station]) {
        item.fail(fmt::format("station {} is named twice; name it once", station + 1));
      }
      taken[station] = true;
      chosen.push_back(static_cast<int>(station));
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
