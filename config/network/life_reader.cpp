#include "config/network/life_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "config/network_limits.hpp"
#include "config/units.hpp"

namespace fddisim::config {
namespace {

/// 1 minus a number above 0.5 and up to 1, from its text.
double decimal_complement(std::string_view text) {
  std::string digits;
  for (const char letter : text.substr(0, text.find_first_of("eE"))) {
    if ((letter > '0' && letter <= '9') || (letter == '0' && !digits.empty())) {
      digits += letter;
    }
  }
  if (digits.front() == '1') {
    return 0;
  }
  digits.erase(digits.find_last_not_of('0') + 1);
  for (char& digit : digits) {
    digit = static_cast<char>('9' - digit + '0');
  }
  ++digits.back();
  const std::string complement = "0." + digits;
  const std::optional<LeadingNumber> read = leading_number(complement);
  return read ? read->number : 0;
}

std::string found_in(const Field& field) {
  return field.node().kind == Node::Kind::scalar ? quoted(field.text()) : "no number";
}

bool within_limits(double hours) {
  return hours >= limits::least_hours && hours <= limits::most_hours;
}

}  // namespace

network::Chance read_up_and_down(const Field& field) {
  const std::optional<LeadingNumber> read =
      field.is_list() || field.is_map() ? std::nullopt : leading_number(trimmed(field.node().text));
  const double most = read && read->rest == "%" ? 100 : 1;
  if (!read || !(read->rest.empty() || read->rest == "%") || read->number < 0 ||
      read->number > most) {
    field.fail(
        fmt::format("expected a chance from 0 to 1, but found {}; write, for example, 0.99 or 99 %",
                    found_in(field)));
  }
  const double up = read->number / most;
  return {up, up > 0.5 ? decimal_complement(field.text()) : 1 - up};
}

network::Rate read_rate(const Field& field) {
  const network::Rate rate{read_per_second(field) * in_seconds(network::Hours(1))};
  if (rate.per_hour > 0 && !within_limits(1 / rate.per_hour)) {
    field.fail(fmt::format("the rate is out of range; keep it from {:g} /h to {:g} /h",
                           1 / limits::most_hours, 1 / limits::least_hours));
  }
  return rate;
}

network::Life read_life(std::string_view figure, const Field& value) {
  // The key table has no examples for these, since the kinds of component are not keys.
  if (figure == "failure_rate" || figure == "mtbf") {
    const std::string& text = value.node().text;
    const std::optional<LeadingNumber> amount = leading_number(trimmed(text));
    if (!amount || amount->number < 0 || amount->rest.starts_with(',')) {
      value.fail(fmt::format(
          "expected a number that is not negative and has no commas, but found {}; write, for "
          "example, '{}'",
          found_in(value), figure == "mtbf" ? "1250.5 h" : "0.001 /h"));
    }
  }
  if (figure == "failure_rate") {
    return {network::certain, read_rate(value)};
  }
  if (figure == "mtbf") {
    const network::Hours mean = read_long_duration(value);
    if (!within_limits(mean.count())) {
      value.fail(fmt::format("the time is out of range; keep it from {:g} h to {:g} h",
                             limits::least_hours, limits::most_hours));
    }
    return {network::certain, {1 / mean.count()}};
  }
  const network::Chance chance = read_up_and_down(value);
  return {figure == "reliability" ? chance : network::Chance{chance.down, chance.up}};
}

std::vector<network::Life> read_lives(const Field& field, const network::Kind& kind) {
  const Node* figure = nullptr;
  for (const Node& entry : field.node().children) {
    const Node key{Node::Kind::scalar, entry.key_place};
    if (field.is_map() && std::ranges::count(figure_names, entry.key) == 0) {
      field.part(key).fail(fmt::format("unknown key {}; use one of {}", quoted(entry.key),
                                       fmt::join(figure_names, ", ")));
    }
    if (field.is_map() && !entry.removed && std::exchange(figure, &entry) != nullptr) {
      field.part(key).fail(
          fmt::format("{} is a second figure for these components; keep one", quoted(entry.key)));
    }
  }
  if (figure == nullptr) {
    field.fail(
        "expected one figure, such as {failure_rate: 0.001 /h}, {mtbf: 1000 h} or {reliability: "
        "0.93}");
  }
  const Field values = field[figure->key];
  if (values.is_list() && figure->children.size() != kind.count) {
    values.fail(
        fmt::format("the list has {} values, but the network has {} of the kind {}; give one for "
                    "each, or a single value for all",
                    figure->children.size(), kind.count, kind.name));
  }
  std::vector<network::Life> lives;
  for (const Field& value : values.items()) {
    lives.push_back(read_life(figure->key, value));
  }
  return lives;
}

std::map<std::string, Field> figures_in(const std::optional<Field>& components) {
  std::map<std::string, Field> figures;
  if (components && !components->is_map()) {
    components->expected("kinds of component, each with its figure");
  }
  for (const Node& entry :
       components ? std::span(components->node().children) : std::span<const Node>{}) {
    if (!entry.removed) {
      figures.emplace(entry.key, (*components)[entry.key]);
    }
  }
  return figures;
}

std::string unknown_kind(const std::string& name, const std::set<std::string_view>& kinds) {
  return fmt::format("unknown kind of component {}; the kinds here are {}", quoted(name),
                     fmt::join(kinds, ", "));
}

}  // namespace fddisim::config
