#include "config/units.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "analysis/wording.hpp"
#include "config/limits.hpp"

namespace fddisim::config {
namespace {

struct Unit {
  /// In lower case, except where case tells bits from bytes.
  std::string_view name;
  double size;
};

struct Dimension {
  std::string_view name;
  std::string_view usual_units;
  std::string_view likely_unit;
  std::span<const Unit> units;
};

constexpr auto time_units = std::to_array<Unit>({{"ns", 1e-9},
                                                 {"us", 1e-6},
                                                 {"\u00b5s", 1e-6},
                                                 {"\u03bcs", 1e-6},
                                                 {"ms", 1e-3},
                                                 {"s", 1},
                                                 {"sec", 1},
                                                 {"min", 60},
                                                 {"h", 3600},
                                                 {"hour", 3600},
                                                 {"hours", 3600},
                                                 {"d", 86400},
                                                 {"day", 86400},
                                                 {"days", 86400},
                                                 {"year", 365.25 * 86400},
                                                 {"years", 365.25 * 86400},
                                                 {"y", 365.25 * 86400}});
constexpr auto size_units = std::to_array<Unit>({{"bit", 1},
                                                 {"bits", 1},
                                                 {"kbit", 1e3},
                                                 {"byte", 8},
                                                 {"bytes", 8},
                                                 {"B", 8},
                                                 {"octet", 8},
                                                 {"octets", 8},
                                                 {"kbyte", 8e3}});
constexpr auto length_units = std::to_array<Unit>({{"m", 1}, {"km", 1e3}});
constexpr auto memory_units =
    std::to_array<Unit>({{"kb", 1e3}, {"mb", 1e6}, {"gb", 1e9}, {"mib", 0x1p20}, {"gib", 0x1p30}});
constexpr auto rate_units = std::to_array<Unit>({{"bit/s", 1},
                                                 {"kbit/s", 1e3},
                                                 {"mbit/s", 1e6},
                                                 {"gbit/s", 1e9},
                                                 {"bps", 1},
                                                 {"kbps", 1e3},
                                                 {"mbps", 1e6},
                                                 {"gbps", 1e9},
                                                 {"mb/s", 1e6},
                                                 {"gb/s", 1e9}});

constexpr Dimension duration{"a duration", "ns, us, ms, s, min, h, d, y, ttrt", "us", time_units};
constexpr Dimension size{"a size", "bit, kbit, byte, kbyte", "bit", size_units};
constexpr Dimension length{"a length", "m, km", "km", length_units};
constexpr Dimension rate{"a line rate", "bit/s, kbit/s, Mbit/s, Gbit/s", "Mbit/s", rate_units};
constexpr Dimension memory{"an amount of memory", "kB, MB, GB", "MB", memory_units};
constexpr Dimension lifetime{"a duration", "s, min, h, d, y", "h", time_units};
constexpr Dimension frequency{"a rate", "/s, /min, /h, /d, /y, FIT", "/h", {}};

Leading read_amount(const Field& field, const Dimension& dimension) {
  const std::string what = fmt::format("{}: a finite number and a unit", dimension.name);
  const std::optional<Leading> amount = leading_number(field.text(what));
  if (!amount || amount->rest.starts_with(',')) {
    field.expected(what);
  }
  if (amount->rest.empty()) {
    field.fail(fmt::format("{} needs a unit ({}); write, for example, '{} {}'",
                           quoted(field.text()), dimension.usual_units, field.text(),
                           dimension.likely_unit));
  }
  if (amount->number < 0) {
    field.expected(fmt::format("{} that is not negative", dimension.name));
  }
  return *amount;
}

double read_quantity(const Field& field, const Dimension& dimension) {
  const auto [number, unit] = read_amount(field, dimension);
  // MB/s and MBps would be bytes.
  const bool maybe_bytes = unit.ends_with("B/s") || unit.ends_with("Bps");
  for (const Unit& known : dimension.units) {
    if (!maybe_bytes && (known.name == unit || known.name == lower_case(unit))) {
      return number * known.size;
    }
  }
  field.fail(fmt::format("{} is not a unit of {}; use one of {}", quoted(unit), dimension.name,
                         dimension.usual_units));
}

void check_mean(const Field& field, Seconds mean) {
  if (mean < limits::shortest_time * (1 - 1e-9)) {
    field.expected(fmt::format("at least {} of simulated time, on average",
                               duration_text(limits::shortest_time)));
  }
}

Distribution::Bin read_range(const Field& field, const Field& low, const Field& high,
                             const TimeReader& read) {
  const Distribution::Bin bin{read_span(low, read), read_span(high, read), 1};
  if (bin.low > bin.high) {
    field.fail(fmt::format("the range runs backward; write [{}, {}]", high.text(), low.text()));
  }
  return bin;
}

Distribution::Bin read_bin(const Field& entry, bool keyed, const TimeReader& read) {
  const std::vector<Node>& cells = entry.node().children;
  const Node key{Node::Kind::scalar, entry.node().key_place, entry.node().key};
  if (!keyed && !(entry.is_list() && (cells.size() == 2 || cells.size() == 3))) {
    entry.fail("a histogram's bin is [value, weight] or [from, to, weight]");
  }
  const Field low = entry.part(keyed ? key : cells.front());
  const Field high = entry.part(keyed ? key : cells[cells.size() - 2]);
  Distribution::Bin bin = read_range(entry, low, high, read);
  const Field weight = keyed ? entry : entry.part(cells.back());
  bin.weight = weight.number();
  if (bin.weight < 0 || bin.weight > 1e100) {
    weight.fail(fmt::format("the weight {} is out of range; use a share or a count",
                            quoted(weight.text())));
  }
  return bin;
}

Distribution read_histogram(const Field& field, const TimeReader& read) {
  std::vector<Distribution::Bin> bins;
  for (const Node& entry : field.node().children) {
    bins.push_back(read_bin(field.part(entry), field.is_map(), read));
  }
  if (std::ranges::none_of(bins, [](const Distribution::Bin& bin) { return bin.weight > 0; })) {
    field.fail("a histogram needs a bin with a positive weight; write [[value, weight], ...]");
  }
  return Distribution::histogram(std::move(bins));
}

Distribution read_shape(const Field& field, const TimeReader& read) {
  const std::vector<Node>& entries = field.node().children;
  const std::string shape = entries.size() == 1 ? lower_case(entries.front().key) : "";
  if (shape == "constant") {
    return Distribution::constant(read_span(field.part(entries.front()), read));
  }
  if (shape == "exponential") {
    return Distribution::exponential(read_span(field.part(entries.front()), read));
  }
  if (shape == "histogram") {
    return read_histogram(field.part(entries.front()), read);
  }
  if (shape != "uniform") {
    field.fail(fmt::format(
        "{}; write one of {{uniform: [a, b]}}, {{exponential: mean}}, {{histogram: [[value, "
        "weight], ...]}}",
        shape.empty() ? "a distribution has one key" : "unknown distribution " + quoted(shape)));
  }
  const std::vector<Node>& ends = entries.front().children;
  if (entries.front().kind != Node::Kind::list || ends.size() != 2) {
    field.fail("a uniform distribution needs its two ends; write {uniform: [a, b]}");
  }
  const Distribution::Bin range = read_range(field, field.part(ends[0]), field.part(ends[1]), read);
  return Distribution::uniform(range.low, range.high);
}

}  // namespace

Seconds read_duration(const Field& field, std::optional<Ticks> ttrt) {
  const Leading amount = read_amount(field, duration);
  if (lower_case(amount.rest) != "ttrt") {
    return Seconds(read_quantity(field, duration));
  }
  if (!ttrt) {
    field.fail("the unit ttrt has no value here; use a unit of time, such as ms");
  }
  return amount.number * *ttrt;
}

Seconds read_long_duration(const Field& field) { return Seconds(read_quantity(field, lifetime)); }

double read_per_second(const Field& field) {
  const auto [number, given] = read_amount(field, frequency);
  const std::string unit = lower_case(given);
  if (unit == "fit") {
    return number / (1e9 * 3600);  // failures in a billion hours
  }
  for (const std::string_view per : {"/", "1/", "per "}) {
    for (const Unit& known : time_units) {
      if (unit.starts_with(per) &&
          trimmed(std::string_view(unit).substr(per.size())) == known.name) {
        return number / known.size;
      }
    }
  }
  field.fail(fmt::format("{} is not a unit of a rate; use one of {}", quoted(given),
                         frequency.usual_units));
}

double read_bytes_of_memory(const Field& field) { return read_quantity(field, memory); }

double read_bits(const Field& field) { return read_quantity(field, size); }

double read_metres(const Field& field) { return read_quantity(field, length); }

double read_bits_per_second(const Field& field) {
  const double value = read_quantity(field, rate);
  if (value < 1 || value > 1e13) {
    field.expected("a line rate from 1 bit/s to 10000 Gbit/s");
  }
  return value;
}

TimeReader durations(std::optional<Ticks> ttrt) {
  return [ttrt](const Field& field) { return read_duration(field, ttrt); };
}

TimeReader frame_sizes(double bits_per_second) {
  return [=](const Field& field) { return Seconds(read_bits(field) / bits_per_second); };
}

Ticks read_span(const Field& field, const TimeReader& read) {
  const Seconds time = read(field);
  if (!(time <= limits::longest_time)) {
    field.expected(
        fmt::format("at most {} of simulated time", duration_text(limits::longest_time)));
  }
  return nearest_tick(time);
}

Ticks read_time(const Field& field, const TimeReader& read) {
  const Ticks time = read_span(field, read);
  check_mean(field, time);
  return time;
}

Distribution read_distribution(const Field& field, const TimeReader& read) {
  Distribution result =
      field.is_map() ? read_shape(field, read) : Distribution::constant(read_span(field, read));
  check_mean(field, result.mean());
  return result;
}

}  // namespace fddisim::config
