#include "config/replay/cell_reader.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "config/limits.hpp"
#include "config/units.hpp"

namespace fddisim::config {
namespace {

constexpr std::string_view plain_number =
    "a number that is not negative, without separators for thousands";

/// The number of a cell, with nothing after it but a unit.
std::optional<SplitNumber> quantity_in_cell(std::string_view text) {
  std::optional<SplitNumber> number = split_number(text);
  if (!number || number->rest.empty()) {
    return number;
  }
  number->rest = trimmed(number->rest);
  return number->rest.find_first_of("0123456789.,:") == std::string_view::npos ? number
                                                                               : std::nullopt;
}

}  // namespace

void ArrivalCellReader::refuse(const CsvTable::Cell& cell, std::string_view wanted) const {
  throw InputError(table_->place_of(cell), fmt::format("expected {}, but found {}", wanted,
                                                       quoted(table_->node_of(cell).text)));
}

double ArrivalCellReader::worth_of(std::string_view unit, const CsvTable::Cell& cell,
                                   bool of_time) {
  auto& known = of_time ? time_units_ : size_units_;
  if (const auto found = known.find(unit); found != known.end()) {
    return found->second;
  }
  const Node node = table_->node_of({fmt::format("1 {}", unit), cell.line, cell.column});
  const Field one(node, "", "");
  return known[std::string(unit)] = of_time ? in_seconds(read_duration(one, {})) : read_bits(one);
}

/// Only a Unix time shows its unit, since those of 1998 to 2096 differ by less than a factor of 5.
std::string_view ArrivalCellReader::unit_of_bare_time(const CsvTable::Cell& cell,
                                                      const SplitNumber& number) {
  Instant seconds = number.whole;
  for (const std::string_view unit : {"s", "ms", "us", "ns"}) {
    if (first_ && !columns_->gaps && seconds >= 900'000'000 && seconds < 4'000'000'000) {
      epoch_unit_ = unit;
      log_->warn(
          fmt::format("the column {} has no unit, and is read as Unix time in {}; to confirm "
                      "that, name it time_{}",
                      quoted(printable_text(columns_->time->heading)), unit, unit));
    }
    seconds /= 1000;
  }
  if (epoch_unit_.empty()) {
    throw InputError(
        table_->place_of(cell),
        fmt::format(
            "{0} in the column {1} needs a unit; name the column {2}_s if it is in seconds, "
            "{2}_ms if in milliseconds, and so on",
            quoted(cell.text), quoted(printable_text(columns_->time->heading)),
            columns_->gaps ? "gap" : "time"));
  }
  return epoch_unit_;
}

Instant ArrivalCellReader::counted_time(const CsvTable::Cell& cell) {
  const std::optional<SplitNumber> number = quantity_in_cell(cell.text);
  // An analyser counts from the first packet of the file, which need not be the earliest.
  if (!number ||
      (number->negative && columns_->exporter.empty() && number->times(instant_day) < 0)) {
    refuse(cell, plain_number);
  }
  // Where both marks occur, one of them would be a separator for thousands.
  decimal_mark_ = decimal_mark_ == '\0' ? number->mark : decimal_mark_;
  if (number->mark != '\0' && number->mark != decimal_mark_) {
    refuse(cell,
           fmt::format("a time with '{}' as its decimal mark, like those above", decimal_mark_));
  }
  std::string_view unit = number->rest.empty() ? columns_->time->unit : number->rest;
  unit = unit.empty() ? unit_of_bare_time(cell, *number) : unit;
  return number->times(static_cast<Instant>(std::round(1e12 * worth_of(unit, cell, true))));
}

Instant ArrivalCellReader::clock_time_in(const CsvTable::Cell& cell, std::string_view date) {
  const std::string joined = date.empty() ? "" : fmt::format("{} {}", date, cell.text);
  const std::optional<ClockTime> clock = clock_time(date.empty() ? cell.text : joined);
  if (!clock) {
    refuse(
        {date.empty() ? cell.text : joined, cell.line, cell.column},
        "a time with hours, minutes and seconds, such as 10:15:00.25 or 2024-03-05T10:15:00.25Z");
  }
  if (!clock_form_) {
    clock_form_ = {clock->dated, std::string(clock->unclear_date), std::string(clock->zone)};
  }
  if (clock->dated != clock_form_->dated || clock->zone != clock_form_->zone) {
    refuse(cell, "a time with a date and a zone like those above, or all times in UTC");
  }
  if (clock->unclear_date != clock_form_->unclear_date) {
    throw InputError(table_->place_of(cell),
                     fmt::format("the date changes to {}, which may have the day or the month "
                                 "first; write dates as in 2024-03-05",
                                 quoted(printable_text(clock->unclear_date))));
  }
  if (first_ || clock->dated || !clock->unclear_date.empty() || columns_->gaps) {
    return clock->time;
  }
  const Instant step = clock->time + midnights_ * instant_day - previous_;
  if (step < -instant_day / 2) {
    ++midnights_;
    if (!std::exchange(warned_of_midnight_, true)) {
      log_->warn(
          fmt::format("the time in line {} is read as that of the next day; if it is not, "
                      "sort the rows by time, or add dates",
                      cell.line));
    }
  } else if (midnights_ > 0 && step > instant_day * 23 / 24) {
    --midnights_;  // a row from just before midnight, out of order
  }
  return clock->time + midnights_ * instant_day;
}

Instant ArrivalCellReader::time_in(const CsvTable::Cell& cell, std::string_view date) {
  const bool by_clock = first_ ? cell.text.find(':') != std::string::npos : clock_form_.has_value();
  const Instant time = by_clock ? clock_time_in(cell, date) : counted_time(cell);
  log_->by_clock = by_clock && !columns_->gaps;
  first_ = false;
  // Rows without data may add up gaps that no limit has looked at.
  if (columns_->gaps && (time > instant_day || time < -instant_day)) {
    refuse(cell, "a gap of less than a day");
  }
  return previous_ = columns_->gaps ? previous_ + time : time;
}

double ArrivalCellReader::bits_in(const CsvTable::Cell& cell, double bits_per_second) {
  const std::optional<SplitNumber> number = quantity_in_cell(cell.text);
  if (!number || number->negative) {
    refuse(cell, plain_number);
  }
  const std::string_view unit = number->rest.empty() ? columns_->size->unit : number->rest;
  if (unit.empty()) {
    throw InputError(
        table_->place_of(cell),
        fmt::format("{} in the column {} needs a unit; name the column size_bytes or "
                    "size_bits, as you mean it",
                    quoted(cell.text), quoted(printable_text(columns_->size->heading))));
  }
  const double bits = static_cast<double>(number->whole) * worth_of(unit, cell, false);
  const Seconds length(bits / bits_per_second);
  // 1.000 may stand for 1000.
  if (number->fraction > 0 || number->decimals == 3 || length < limits::shortest_time ||
      length > limits::longest_time) {
    refuse(cell,
           "a size that is a whole number above 0 without separators, and takes at most an hour to "
           "send");
  }
  return bits;
}

}  // namespace fddisim::config
