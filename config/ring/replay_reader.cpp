#include "config/ring/replay_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <utility>

#include "analysis/wording.hpp"
#include "config/csv_table.hpp"
#include "config/limits.hpp"
#include "config/stations.hpp"
#include "config/text_file.hpp"
#include "config/units.hpp"

namespace fddisim::config {
namespace {

/// A column of the file, and the unit that its heading gives to bare numbers.
struct Heading {
  std::size_t index;
  std::string unit;
};

struct Headings {
  std::optional<Heading> time;
  std::optional<Heading> station;
  std::optional<Heading> size;
  std::size_t columns = 0;
  std::size_t first_row = 0;
};

/// "Time (ms)", "time_ms" and "arrival time [ms]" all give {"time", "ms"}.
std::pair<std::string, std::string> split_heading(const std::string& text) {
  std::vector<std::string> words(1);
  for (const char letter : text) {
    if (std::string_view(" _()[]/").find(letter) == std::string_view::npos) {
      words.back() += letter;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  std::erase_if(words, [](const std::string& word) { return word.empty() || word == "in"; });
  const auto is_name = [](const std::string& word) {
    return word == "time" || word == "size" || word == "length";
  };
  if (words.size() > 1 && is_name(lower_case(words[1]))) {
    words.erase(words.begin());
  }
  if (words.empty() || words.size() > 2) {
    return {};
  }
  return {lower_case(words.front()), words.size() > 1 ? words.back() : ""};
}

Headings headings_in(const CsvTable& table, const CsvTable::Row& row) {
  Headings found{.time = {}, .station = {}, .size = {}, .columns = row.size()};
  for (std::size_t index = 0; index < row.size(); ++index) {
    auto [name, unit] = split_heading(row[index].text);
    std::optional<Heading>* column = nullptr;
    if (name == "time" || name == "arrival" || name == "timestamp") {
      column = &found.time;
    } else if (name == "station") {
      column = &found.station;
    } else if (name == "size" || name == "length" || name == "bytes" || name == "bits") {
      column = &found.size;
      unit = name.starts_with('b') ? name : unit;
    }
    if (column != nullptr && *column) {
      throw InputError(
          table.place_of(row[index]),
          fmt::format("the column {} says the same as an earlier one; keep one of them",
                      quoted(row[index].text)));
    }
    if (column != nullptr) {
      *column = Heading{index, unit};
    }
  }
  return found;
}

/// The header may follow a title.
Headings find_headings(const CsvTable& table) {
  constexpr std::size_t rows_to_search = 20;
  for (std::size_t row = 0; row < std::min(table.rows.size(), rows_to_search); ++row) {
    if (Headings found = headings_in(table, table.rows[row]); found.time) {
      found.first_row = row + 1;
      return found;
    }
  }
  throw InputError({table.file.source, 1, 1},
                   "the file needs a header that names its columns and their units, such as "
                   "time_ms,station,size_bytes; only the time is required");
}

struct Arrival {
  /// In seconds. A double would lose microseconds of a Unix time.
  long double time;
  std::optional<int> station;
  Ticks length;
  const CsvTable::Cell* cell;
};

class RowReader {
 public:
  RowReader(const CsvTable& table, const Medium& medium)
      : table_(&table), medium_(&medium), headings_(find_headings(table)) {}

  [[nodiscard]] const Headings& headings() const { return headings_; }

  Arrival read(const CsvTable::Row& row) {
    if (row.size() > headings_.columns) {
      throw InputError(
          table_->place_of(row[headings_.columns]),
          fmt::format("the row has {} cells, and the header only {}; if that is a decimal "
                      "comma, use a point",
                      row.size(), headings_.columns));
    }
    const CsvTable::Cell& time = cell_of(row, *headings_.time, "time");
    Arrival arrival{read_time_cell(time), {}, Ticks{0}, &time};
    if (headings_.station) {
      const CsvTable::Cell& cell = cell_of(row, *headings_.station, "station");
      const auto [number, rest] = split(cell, cell.text);
      if (!rest.empty() || number < 1 || number > medium_->stations ||
          number != std::floor(number)) {
        refuse(cell, fmt::format("a station from 1 to {}", medium_->stations));
      }
      arrival.station = static_cast<int>(number) - 1;
    }
    if (headings_.size) {
      arrival.length = read_size_cell(cell_of(row, *headings_.size, "size"));
    }
    return arrival;
  }

 private:
  [[noreturn]] void refuse(const CsvTable::Cell& cell, std::string_view wanted) const {
    throw InputError(table_->place_of(cell), fmt::format("expected {}, but found {}", wanted,
                                                         quoted(table_->node_of(cell).text)));
  }

  [[nodiscard]] const CsvTable::Cell& cell_of(const CsvTable::Row& row, const Heading& heading,
                                              std::string_view what) const {
    if (heading.index >= row.size() || row[heading.index].text.empty()) {
      throw InputError(table_->place_of(row.back()), fmt::format("the row has no {}", what));
    }
    return row[heading.index];
  }

  [[nodiscard]] std::pair<long double, std::string> split(const CsvTable::Cell& cell,
                                                          std::string_view text) const {
    long double number = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
    const std::string rest(trimmed({end, text.end()}));
    if (error != std::errc{} || !std::isfinite(number) || number < 0 ||
        rest.find_first_of("0123456789.,:") != std::string::npos) {
      refuse(cell, "a number that is not negative, without separators for thousands");
    }
    return {number, rest};
  }

  /// What one of a unit is worth, by the reader for such quantities.
  template <class Read>
  double unit_of(const CsvTable::Cell& cell, const std::string& own, const Heading& heading,
                 std::string_view example, const Read& read) {
    const std::string& unit = own.empty() ? heading.unit : own;
    if (unit.empty()) {
      throw InputError(table_->place_of(cell),
                       fmt::format("{} needs a unit; put it into the header, as in {}",
                                   quoted(cell.text), example));
    }
    const auto key = std::pair(heading.index, unit);
    if (!units_.contains(key)) {
      const Node node = table_->node_of({"1 " + unit, cell.line, cell.column});
      units_[key] = read(Field(node, "", ""));
    }
    return units_[key];
  }

  long double read_time_cell(const CsvTable::Cell& cell) {
    std::string text = cell.text;
    const std::size_t mark = text.find_first_of(".,");
    if (mark != std::string::npos) {
      // Where both occur, one of them would be a separator for thousands.
      if (decimal_mark_.value_or(text[mark]) != text[mark]) {
        refuse(cell, fmt::format("a time with '{}' as its decimal mark, like those above",
                                 *decimal_mark_));
      }
      decimal_mark_ = std::exchange(text[mark], '.');
    }
    const auto [number, unit] = split(cell, text);
    return number * unit_of(cell, unit, *headings_.time, "time_ms",
                            [](const Field& one) { return in_seconds(read_duration(one, {})); });
  }

  Ticks read_size_cell(const CsvTable::Cell& cell) {
    const auto [number, unit] = split(cell, cell.text);
    const double bits =
        static_cast<double>(number) * unit_of(cell, unit, *headings_.size, "size_bytes", read_bits);
    const Seconds length(bits / medium_->bits_per_second);
    // 1.500 may stand for 1500.
    const std::size_t point = cell.text.find('.');
    if ((point != std::string::npos && cell.text.find_last_of("0123456789") == point + 3) ||
        number != std::floor(number) || length < limits::shortest_time ||
        length > limits::longest_time) {
      refuse(cell, "a size that is a whole number above 0, and takes at most an hour to send");
    }
    return nearest_tick(length) + medium_->overhead;
  }

  const CsvTable* table_;
  const Medium* medium_;
  Headings headings_;
  std::optional<char> decimal_mark_;
  std::map<std::pair<std::size_t, std::string>, double> units_;
};

/// By default the first arrival comes again one mean gap after the last.
Ticks read_cycle(const Field& flow, Ticks span, std::size_t arrivals) {
  const std::optional<Field> repeat = flow.find("repeat");
  if (!repeat) {
    if (span < limits::shortest_time) {
      flow["replay"].fail(
          "all arrivals have one time, so say how often they come; add, for example: repeat: 10 "
          "ms");
    }
    return span + std::max(span / static_cast<std::int64_t>(arrivals - 1), Ticks{1});
  }
  const Seconds cycle = read_duration(*repeat, {});
  if (cycle > limits::longest_replay || cycle < limits::shortest_time ||
      nearest_tick(cycle) <= span) {
    repeat->expected(fmt::format("more than the {} that the file spans, and at most {}",
                                 duration_text(span), duration_text(limits::longest_replay)));
  }
  return nearest_tick(cycle);
}

}  // namespace

Recording read_recording(const Field& flow, const std::string& experiment, const Medium& medium) {
  const int stations = medium.stations;
  const Field name = flow["replay"];
  Recording recording{path_beside(experiment, name.text("the name of a CSV file")), {}, {}};
  const CsvTable table = load_csv(recording.path);
  RowReader reader(table, medium);
  std::vector<Arrival> arrivals;
  for (std::size_t row = reader.headings().first_row; row < table.rows.size(); ++row) {
    arrivals.push_back(reader.read(table.rows[row]));
  }
  if (arrivals.empty()) {
    throw InputError(table.place_of(table.rows.back().front()),
                     "the file has a header, but no arrivals");
  }
  std::ranges::stable_sort(arrivals, {}, &Arrival::time);
  const long double first = arrivals.front().time;
  const auto since_first = [&](const Arrival& arrival) {
    return Seconds(static_cast<double>(arrival.time - first));
  };
  if (since_first(arrivals.back()) >= limits::longest_replay / 2) {
    throw InputError(table.place_of(*arrivals.back().cell),
                     fmt::format("this arrival is {} or more after the first; replay less",
                                 duration_text(limits::longest_replay / 2)));
  }
  // A recording that starts late has the time of day, or a Unix time.
  const Seconds start(static_cast<double>(first));
  const Replay empty{{},
                     read_cycle(flow, nearest_tick(since_first(arrivals.back())), arrivals.size()),
                     start <= limits::longest_time ? nearest_tick(start) : Ticks{0}};

  const std::vector<int> chosen = read_stations(flow["stations"], stations);
  std::map<std::optional<int>, Replay> replays;
  for (const Arrival& arrival : arrivals) {
    replays.try_emplace(arrival.station, empty)
        .first->second.frames.push_back({nearest_tick(since_first(arrival)), arrival.length});
  }
  recording.replays.resize(static_cast<std::size_t>(stations));
  std::map<Ticks, double> lengths;
  for (auto& [station, own] : replays) {
    const auto replay = std::make_shared<const Replay>(std::move(own));
    const bool played = !station || std::ranges::count(chosen, *station) > 0;
    for (const int player : station ? std::vector{*station} : chosen) {
      recording.replays[static_cast<std::size_t>(player)] = played ? replay : nullptr;
    }
    for (const Frame& frame : replay->frames) {
      lengths[frame.length] += played ? 1 : 0;
    }
  }
  std::vector<Distribution::Bin> bins;
  bins.reserve(lengths.size());
  for (const auto& [length, count] : lengths) {
    bins.push_back({length, length, count});
  }
  if (std::ranges::none_of(bins, [](const Distribution::Bin& bin) { return bin.weight > 0; })) {
    flow["stations"].fail("the file has no arrivals at these stations");
  }
  if (reader.headings().size) {
    recording.lengths = Distribution::histogram(std::move(bins));
  }
  return recording;
}

}  // namespace fddisim::config
