#include "config/replay/time_text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>

#include "config/field.hpp"

namespace fddisim::config {
namespace {

bool is_time_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// Takes up to `most` digits off the text; -1 if it starts with none.
int take_time_digits(std::string_view& text, std::size_t most) {
  int number = -1;
  for (; most > 0 && !text.empty() && is_time_digit(text.front()); --most, text.remove_prefix(1)) {
    number = 10 * std::max(number, 0) + (text.front() - '0');
  }
  return number;
}

bool take_time_mark(std::string_view& text, std::string_view mark) {
  const bool found = text.starts_with(mark);
  text.remove_prefix(found ? mark.size() : 0);
  return found;
}

/// The whole numbers of a date, in their order. A month's name gives its number, and goes first.
struct DateParts {
  std::array<int, 3> numbers{};
  std::size_t count = 0;
  bool named_month = false;
};

std::optional<DateParts> date_parts(std::string_view text) {
  constexpr std::string_view months = "jan feb mar apr may jun jul aug sep oct nov dec ";
  DateParts parts;
  while (!text.empty()) {
    if (std::string_view("-/., ").find(text.front()) != std::string_view::npos) {
      text.remove_prefix(1);
      continue;
    }
    if (parts.count == parts.numbers.size()) {
      return {};
    }
    if (is_time_digit(text.front())) {
      parts.numbers.at(parts.count++) = take_time_digits(text, 4);
    } else if (const std::size_t at = months.find(lower_case(text.substr(0, 3)) + ' ');
               at % 4 == 0 && !parts.named_month) {
      parts = {{static_cast<int>(at / 4) + 1, parts.numbers[0], parts.numbers[1]},
               parts.count + 1,
               true};
      text.remove_prefix(std::min(text.find_first_of("-/., "), text.size()));
    } else {
      return {};
    }
  }
  return parts;
}

/// Adds the date to a time of day. False if it is no date.
bool add_date(std::string_view text, ClockTime& clock) {
  const std::optional<DateParts> parts = date_parts(text);
  if (!parts || parts->count < 2) {
    return false;
  }
  const auto [first, second, third] = parts->numbers;
  const auto add = [&](int year, int month, int day, int later_days = 0) {
    if (year < 1000 || month > 12 || day > 31) {
      return false;
    }
    const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
    clock.time +=
        (std::chrono::sys_days(date).time_since_epoch().count() + later_days) * instant_day;
    return clock.dated = date.ok();
  };
  if (parts->count == 2) {  // a year and its day
    return second >= 1 && second <= 366 && add(first, 1, 1, second - 1);
  }
  if (parts->named_month) {
    return second > 31 ? add(second, first, third) : add(third, first, second);
  }
  if (first > 31) {
    return add(first, second, third);
  }
  if (third >= 1000 && text.find('.') != std::string_view::npos) {
    return add(third, second, first);
  }
  clock.unclear_date = text;
  return true;
}

/// Applies what follows the seconds: AM or PM, and a zone. False if it is something else.
bool add_zone(std::string_view text, int hour, ClockTime& clock) {
  constexpr Instant minute = 60 * instant_second;
  text = trimmed(text);
  if (const std::string half = lower_case(text.substr(0, 3));
      half == "am" || half == "pm" || half == "am " || half == "pm ") {
    clock.time += 60 * minute * (hour % 12 + (half[0] == 'p' ? 12 : 0) - hour);
    text = trimmed(text.substr(2));
  }
  const bool universal = take_time_mark(text, "Z") || take_time_mark(text, "UTC");
  const bool west = take_time_mark(text, "-");
  if (!west && !take_time_mark(text, "+")) {
    clock.zone = universal ? "UTC" : text;
    return text.empty() || (!universal && text.front() >= 'A' && text.front() <= 'Z' &&
                            std::ranges::none_of(text, is_time_digit));
  }
  const int hours = take_time_digits(text, 2);
  take_time_mark(text, ":");
  const int minutes = std::max(take_time_digits(text, 2), 0);
  clock.time += minute * (west ? 1 : -1) * (60 * hours + minutes);
  clock.zone = "UTC";
  return text.empty() && hours >= 0 && hours < 24 && minutes < 60;
}

/// Reads a number such as 1.5e-3 again, now that its exponent has shown.
std::optional<SplitNumber> with_exponent(std::string_view text, SplitNumber number) {
  std::string plain(text);
  std::ranges::replace(plain, ',', '.');
  long double value = 0;
  const auto [end, error] = std::from_chars(plain.data(), plain.data() + plain.size(), value);
  if (error != std::errc{} || value >= 9e18L) {
    return {};
  }
  number.whole = static_cast<Instant>(value);
  number.fraction = static_cast<double>(value - std::floor(value));
  number.decimals = 0;
  number.rest = text.substr(static_cast<std::size_t>(end - plain.data()));
  return number;
}

}  // namespace

Instant SplitNumber::times(Instant unit) const {
  const auto part = static_cast<Instant>(std::round(fraction * static_cast<double>(unit)));
  // A product beyond this is far outside any limit, and would overflow later sums.
  constexpr double most = 1e33;
  const bool huge = static_cast<double>(whole) * static_cast<double>(unit) > most;
  return (negative ? -1 : 1) * (huge ? static_cast<Instant>(most) : whole * unit + part);
}

std::optional<SplitNumber> split_number(std::string_view text) {
  SplitNumber number{take_time_mark(text, "-"), 0, 0, 0, '\0', {}};
  if (!number.negative) {
    take_time_mark(text, "+");
  }
  std::size_t at = 0;
  for (; at < text.size() && is_time_digit(text[at]); ++at) {
    if ((number.whole = 10 * number.whole + (text[at] - '0')) >= 9'000'000'000'000'000'000) {
      return {};
    }
  }
  const bool has_whole = at > 0;
  if (at < text.size() && (text[at] == '.' || text[at] == ',')) {
    number.mark = text[at];
    // Up to 15 digits are exact in a double, and the rest hardly count.
    double scale = 1;
    for (++at; at < text.size() && is_time_digit(text[at]); ++at) {
      if (++number.decimals < 30) {
        number.fraction = 10 * number.fraction + (text[at] - '0');
        scale *= 10;
      }
    }
    number.fraction /= scale;
  }
  if (!has_whole && number.decimals == 0) {
    return {};
  }
  number.rest = text.substr(at);
  return number.rest.starts_with('e') || number.rest.starts_with('E') ? with_exponent(text, number)
                                                                      : number;
}

std::optional<ClockTime> clock_time(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos || colon == 0) {
    return {};
  }
  const std::size_t start = colon - (colon > 1 && is_time_digit(text[colon - 2]) ? 2 : 1);
  std::string_view date = text.substr(0, start);
  text.remove_prefix(start);
  const int hour = take_time_digits(text, 2);
  const int minute = take_time_mark(text, ":") ? take_time_digits(text, 2) : -1;
  const std::optional<SplitNumber> second =
      take_time_mark(text, ":") ? split_number(text) : std::nullopt;
  if (hour < 0 || hour > 23 || minute < 0 || minute > 59 || !second || second->negative ||
      second->whole > 60) {
    return {};
  }
  ClockTime clock{
      (60 * hour + minute) * (60 * instant_second) + second->times(instant_second), false, {}, {}};
  if (!date.empty()) {
    const bool parted = date.ends_with('T') || date.ends_with(' ');
    date.remove_suffix(1);
    if (!parted || !add_date(date, clock)) {
      return {};
    }
  }
  return second->rest.empty() || add_zone(second->rest, hour, clock) ? std::optional(clock)
                                                                     : std::nullopt;
}

}  // namespace fddisim::config
