#include "config/units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "analysis/wording.hpp"
#include "config/dimensions.hpp"
#include "config/limits.hpp"
#include "config/unit_names.hpp"

namespace fddisim::config {
namespace {

LeadingNumber read_amount(const Field& field, const Dimension& dimension) {
  const std::string what = fmt::format("{}: a finite number and a unit", dimension.name);
  const std::optional<LeadingNumber> amount = leading_number(field.text(what));
  if (!amount || amount->rest.find(',') != std::string_view::npos) {
    field.expected(what);
  }
  if (amount->rest.empty()) {
    field.fail(missing_unit_message(field.text(), amount->number, dimension));
  }
  if (amount->number < 0) {
    field.expected(fmt::format("{} that is not negative", dimension.name));
  }
  return *amount;
}

double read_quantity(const Field& field, const Dimension& dimension) {
  const LeadingNumber amount = read_amount(field, dimension);
  if (const std::string doubt = ambiguous_unit_message(amount, dimension); !doubt.empty()) {
    field.fail(doubt);
  }
  const std::optional<double> size = size_of_unit(amount.rest, dimension);
  if (!size) {
    field.fail(unknown_unit_message(amount.rest, dimension));
  }
  return amount.number * *size;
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
  const LeadingNumber amount = read_amount(field, dimension::duration);
  if (lower_case(amount.rest) != "ttrt") {
    return Seconds(read_quantity(field, dimension::duration));
  }
  if (!ttrt) {
    field.fail("the unit ttrt has no value here; use a unit of time, such as ms");
  }
  return amount.number * *ttrt;
}

Seconds read_long_duration(const Field& field) {
  return Seconds(read_quantity(field, dimension::lifetime));
}

double read_per_second(const Field& field) {
  const auto [number, unit] = read_amount(field, dimension::frequency);
  const std::optional<double> seconds = seconds_of_rate_unit(unit);
  if (!seconds) {
    field.fail(unknown_unit_message(unit, dimension::frequency));
  }
  return number / *seconds;
}

double read_bytes_of_memory(const Field& field) { return read_quantity(field, dimension::memory); }

double read_bits(const Field& field) { return read_quantity(field, dimension::size); }

double read_metres(const Field& field) { return read_quantity(field, dimension::length); }

double read_bits_per_second(const Field& field) {
  const double value = read_quantity(field, dimension::rate);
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

std::optional<Ticks> read_time_or_auto(const Field& field) {
  return field.is("auto") ? std::nullopt : std::optional(read_time(field, durations({})));
}

Distribution read_distribution(const Field& field, const TimeReader& read) {
  Distribution result =
      field.is_map() ? read_shape(field, read) : Distribution::constant(read_span(field, read));
  check_mean(field, result.mean());
  return result;
}

}  // namespace fddisim::config
