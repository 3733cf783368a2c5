#include "config/replay/source_stations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <numeric>
#include <set>

namespace fddisim::config {
namespace {

/// The number that a source's name is. In an FDDI trace, it may also be the end of one of the
/// addresses that `trace` gives to stations.
std::optional<int> number_of_source(std::string name, bool fddi) {
  constexpr std::string_view own_addresses = "02:00:00:00:";
  const bool own = fddi && name.starts_with(own_addresses);
  if (own) {
    name.erase(0, own_addresses.size());
    std::erase(name, ':');
  }
  int number = 0;
  const char* const last = name.data() + name.size();
  const auto [end, error] = std::from_chars(name.data(), last, number, own ? 16 : 10);
  return error == std::errc{} && end == last && number >= 0 ? std::optional(number) : std::nullopt;
}

/// Empty unless every source is a number.
std::vector<int> numbers_of_sources(const ArrivalLog& log) {
  std::vector<int> numbers;
  for (const std::string& source : log.sources) {
    const std::optional<int> number = number_of_source(source, log.fddi);
    if (!number) {
      return {};
    }
    numbers.push_back(*number);
  }
  return numbers;
}

}  // namespace

std::vector<int> stations_of_sources(ArrivalLog& log, const Stations& ring,
                                     const std::vector<int>& chosen) {
  const std::vector<int> numbers = numbers_of_sources(log);
  std::vector<int> named;
  std::ranges::transform(numbers, std::back_inserter(named),
                         [&](int number) { return ring.numbered(number).value_or(-1); });
  const std::set<int> allowed(chosen.begin(), chosen.end());
  if (log.naming == ArrivalLog::Naming::stations ||
      (!numbers.empty() &&
       std::ranges::all_of(named, [&](int station) { return allowed.contains(station); }))) {
    return named;
  }
  std::vector<std::size_t> order(log.sources.size());
  std::iota(order.begin(), order.end(), 0);
  if (!numbers.empty()) {
    std::ranges::stable_sort(order, {}, [&](std::size_t source) { return numbers[source]; });
  }
  std::vector<int> stations(order.size());
  for (std::size_t place = 0; place < order.size(); ++place) {
    stations[order[place]] = chosen[place % chosen.size()];
  }
  if (chosen.size() == 1) {
    return stations;
  }
  if (stations.size() > chosen.size()) {
    log.warn(
        fmt::format("its {} sources share the flow's {} stations in turn, as check shows; to "
                    "keep them apart, give the ring and the flow {} stations",
                    stations.size(), chosen.size(), stations.size()));
  } else if (!numbers.empty()) {
    log.warn(
        "not every source's number is a station of the flow, so the sources take its stations in "
        "rising order; to place them yourself, use a column named station");
  }
  const auto is_number = [](const std::string& name) {
    return number_of_source(name, false).has_value();
  };
  if (numbers.empty() && std::ranges::any_of(log.sources, is_number)) {
    log.warn(
        "only some sources are numbers, so all are read as names, and take the stations in "
        "the order of their first frames; if they are stations, mend the other cells");
  } else if (std::ranges::count(log.sources, "") > 0) {
    log.warn(
        "some frames have no source address, and count as one more source; export an address that "
        "every frame has, such as eth.src, or filter those frames out");
  }
  return stations;
}

}  // namespace fddisim::config
